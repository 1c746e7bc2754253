using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Tracking;

namespace Sparrow.Starting;

/// <summary>
/// Builds a map from a seed by running the waiting frames through the ordinary tracker and mapper. That verifies the
/// seed, and gives those frames their poses afterwards.
/// </summary>
internal sealed class Replay(Backlog backlog, FrontEnd frontEnd, Mapper mapper, Pool<Frame> frames)
{
    private const double LeastAgreement = 0.5, LeastFittingShare = 0.5;

    /// <returns>The last frame's alignment, or null if the seed was wrong. The mapper must be idle and without a map.</returns>
    public Alignment? Run(Seed seed)
    {
        int first = backlog.Frames.IndexOf(seed.First);
        List<Placed> earlier = PlaceEarlierFrames(seed, first);
        BeginMap(seed);
        IEnumerable<WaitingFrame> unplaced = backlog.Frames.TakeWhile(waiting => waiting != earlier[0].Waiting);
        foreach (WaitingFrame waiting in unplaced.Where(waiting => waiting.IsBridged))
        {
            mapper.Trajectory.AddBridged(waiting.Moment.Stamp, waiting.OdomFromCamera);
        }

        mapper.Anchor(earlier[0].Waiting.OdomFromCamera, earlier[0].FromKeyframe);
        earlier.ForEach(AddToTrajectory);
        return TrackForwards(seed, first);
    }

    private Alignment? TrackForwards(Seed seed, int first)
    {
        Alignment? alignment = null;
        for (int index = first + 1, tracked = first; index < backlog.Frames.Count; index++)
        {
            WaitingFrame waiting = backlog.Frames[index];
            if (waiting.Frame is null)
            {
                continue;
            }

            Frame frame = Copy(waiting);
            Pose before = frontEnd.Tracker.LastFromKeyframe;
            double share = waiting.Moment.SecondsSince(seed.First.Moment) / seed.Second.Moment.SecondsSince(seed.First.Moment);

            // The second keyframe is the seed's, which has the parallax to hold the depths. After it the usual rule applies.
            bool? becomesKeyframe = share > 1 ? null : waiting == seed.Second;
            alignment = frontEnd.Track(frame, Hint(seed, waiting, tracked == first, share), becomesKeyframe);
            if (!(alignment?.Fit.Agreement >= LeastAgreement))
            {
                frames.Return(frame);
                return null;
            }

            Between(tracked, before, index, frame.FromKeyframe.Pose).ForEach(AddToTrajectory);
            mapper.Add(frame);
            frontEnd.TakeNewReference();
            tracked = index;
            if (frame.BecomesKeyframe && mapper.FittingShare < LeastFittingShare)
            {
                return null;
            }
        }

        return alignment;
    }

    /// <summary>The first step has no velocity to go by.</summary>
    private static Pose? Hint(Seed seed, WaitingFrame waiting, bool isFirstStep, double share) =>
        waiting == seed.Second || isFirstStep && waiting.Motion - seed.First.Motion > 0.01
            ? Pose.Exp(share * seed.SecondFromFirst.Log())
            : null;

    private Frame Copy(WaitingFrame waiting) =>
        frames.Rent().CopyFrom(waiting.Frame ?? throw new InvalidOperationException("The frame's image is gone."));

    private void AddToTrajectory(Placed placed) =>
        mapper.Trajectory.AddTracked(placed.Waiting.Moment.Stamp, placed.FromKeyframe.Inverse(), placed.Waiting.OdomFromCamera);

    private void BeginMap(Seed seed)
    {
        Frame keyframe = Copy(seed.First);
        mapper.Begin(keyframe, seed.Points);
        frontEnd.Begin(keyframe);
    }

    /// <summary>
    /// The poses of the first keyframe and of the frames before it, for as far back as corners linked them; oldest first.
    /// </summary>
    private List<Placed> PlaceEarlierFrames(Seed seed, int first)
    {
        int earliest = first;
        while (earliest > 0 && backlog.Frames[earliest].IsLinked)
        {
            earliest--;
        }

        List<Placed> placed = [new(seed.First, Pose.Identity)];
        if (earliest < first)
        {
            TrackBackwards(seed, first, earliest, placed);
        }

        // Where that failed, the corners still know how the camera turned. The wheels know better.
        Placed lastTracked = placed[^1];
        for (int index = first - placed.Count; index >= earliest && !backlog.Frames[index].IsBridged; index--)
        {
            placed.Add(new(backlog.Frames[index], Turned(lastTracked, backlog.Frames[index])));
        }

        placed.Reverse();
        return placed;
    }

    /// <summary>Runs the odometry into the past, on a map that is thrown away afterwards.</summary>
    private void TrackBackwards(Seed seed, int first, int earliest, List<Placed> placed)
    {
        BeginMap(seed);
        mapper.HoldFirstDepths();
        for (int index = first - 1, tracked = first; index >= earliest; index--)
        {
            WaitingFrame waiting = backlog.Frames[index];
            if (waiting.Frame is null)
            {
                continue;
            }

            Frame frame = Copy(waiting);
            if (frontEnd.Track(frame, Turned(placed[^1] with { FromKeyframe = frontEnd.Tracker.LastFromKeyframe }, waiting)) is null)
            {
                frames.Return(frame);
                break;
            }

            mapper.Add(frame);
            frontEnd.TakeNewReference();
            Pose fromFirst = frontEnd.Tracker.LastFromKeyframe * mapper.Window.Newest.State.CameraFromWorld;
            placed.AddRange([.. Between(tracked, placed[^1].FromKeyframe, index, fromFirst), new(waiting, fromFirst)]);
            tracked = index;
        }

        mapper.End();
        frontEnd.End();
    }

    private static Pose Turned(Placed known, WaitingFrame other) =>
        new Pose(other.Turn * known.Waiting.Turn.Inverse(), default) * known.FromKeyframe;

    /// <summary>
    /// The frames strictly between two tracked ones, whose images were dropped: turned as their corners say, and evenly spaced.
    /// </summary>
    private List<Placed> Between(int from, Pose fromPose, int to, Pose toPose)
    {
        (Placed start, WaitingFrame end) = (new(backlog.Frames[from], fromPose), backlog.Frames[to]);
        Twist beyondTurn = (Turned(start, end).Inverse() * toPose).Log();
        List<Placed> between = [];
        for (int step = Math.Sign(to - from), index = from + step; index != to; index += step)
        {
            WaitingFrame waiting = backlog.Frames[index];
            double share =
                (waiting.Motion - start.Waiting.Motion + 1e-9 * (index - from)) / (end.Motion - start.Waiting.Motion + 1e-9 * (to - from));
            between.Add(new(waiting, Turned(start, waiting) * Pose.Exp(share * beyondTurn)));
        }

        return between;
    }

    private readonly record struct Placed(WaitingFrame Waiting, Pose FromKeyframe);
}
