using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Tracking;

namespace Sparrow.Starting;

/// <summary>
/// Builds a map from a seed by running the waiting frames through the ordinary tracker and mapper. That verifies the
/// seed, and gives those frames their poses afterwards.
/// </summary>
/// <param name="seed">The proposed start.</param>
/// <param name="waiting">All waiting frames, oldest first.</param>
/// <param name="map">An empty map.</param>
/// <param name="frames">For copies of the images, which the next attempt will need if this one fails.</param>
/// <param name="settings">How well the frames must fit.</param>
internal sealed class Replay(Seed seed, List<WaitingFrame> waiting, Map map, Pool<Frame> frames, StartSettings settings)
{
    /// <summary>In radians a frame: spaces frames evenly when the image has not moved between them.</summary>
    private const double LeastMotion = 1e-9;

    /// <summary>The index of the seed's first frame, which becomes keyframe 0.</summary>
    private readonly int first = waiting.IndexOf(seed.First);

    /// <summary>The first keyframe fits itself perfectly.</summary>
    private Posed Origin => new(seed.First, Pose.Identity, new(RelativeState.Identity, new() { Agreement = 1 }, default));

    /// <returns>Null if the seed was wrong.</returns>
    public NewMap? Run()
    {
        List<PlacedFrame> placed = PlaceEarlierFrames();
        List<KeyframeReport> keyframes = [map.Begin(Copy(seed.First), seed.Points)];
        if (TrackForwards(placed, keyframes) is { } newest)
        {
            return new(map, keyframes, placed, newest);
        }

        keyframes.ForEach(map.Recycle);
        return null;
    }

    /// <summary>Another frame's pose from a keyframe, if the camera has only turned since a frame whose pose is known.</summary>
    private static Pose Turned(Posed known, WaitingFrame other) =>
        new Pose(other.Orientation * known.Waiting.Orientation.Inverse(), default) * known.FromKeyframe;

    /// <returns>The last frame, if every frame and keyframe fits well.</returns>
    private TrackedFrame? TrackForwards(List<PlacedFrame> placed, List<KeyframeReport> keyframes)
    {
        TrackedFrame? newest = null;
        int previous = first;
        for (int index = first + 1; index < waiting.Count; index++)
        {
            if (waiting[index].Frame is null)
            {
                continue;
            }

            Frame frame = Copy(waiting[index]);
            Pose before = map.LastFromKeyframe;
            Pose? hint = HintFromSeed(waiting[index], isFirstStep: previous == first);
            if (map.Track(frame, hint: hint) is not { } tracked || tracked.Alignment.Fit.Agreement < settings.LeastAgreement)
            {
                frames.Return(frame);
                return null;
            }

            Pose after = tracked.Alignment.FrameFromKeyframe.Pose;
            List<Posed> posed = [.. Between(previous, before, index, after), new(waiting[index], after, tracked.Alignment)];
            placed.AddRange(posed.Select(each => each.On(tracked.KeyframeNumber)));

            // The second keyframe is the seed's, which has the parallax to hold the depths. After it the usual rule applies.
            bool? becomesKeyframe = frame.Header.Stamp > seed.Second.Header.Stamp ? null : waiting[index] == seed.Second;
            newest = map.DecideKeyframe(tracked, becomesKeyframe);
            map.Add(frame, newest.Value);
            if (map.TakeKeyframe() is { } keyframe)
            {
                keyframes.Add(keyframe);
                if (keyframe.InlierShare < settings.LeastInlierShare)
                {
                    return null;
                }
            }

            previous = index;
        }

        return newest;
    }

    /// <summary>The seed knows its own second frame, and the first step has no velocity to go by.</summary>
    private Pose? HintFromSeed(WaitingFrame frame, bool isFirstStep)
    {
        bool isLongFirstStep = isFirstStep && frame.Motion - seed.First.Motion > settings.LongestUnhintedStep;
        double share = frame.Header.SecondsSince(seed.First.Header) / seed.Second.Header.SecondsSince(seed.First.Header);
        return frame == seed.Second || isLongFirstStep ? Pose.Exp(share * seed.SecondFromFirst.Log()) : null;
    }

    private Frame Copy(WaitingFrame frame) =>
        frames.Rent().CopyFrom(frame.Frame ?? throw new InvalidOperationException("The frame's image is gone."));

    /// <summary>The first keyframe and the frames before it, for as far back as corners linked them; oldest first.</summary>
    private List<PlacedFrame> PlaceEarlierFrames()
    {
        int earliest = first;
        while (earliest > 0 && waiting[earliest].IsLinked)
        {
            earliest--;
        }

        List<Posed> tracked = earliest < first ? TrackBackwards(earliest) : [Origin];
        List<PlacedFrame> placed = [.. tracked.Select(posed => posed.On(keyframe: 0))];

        // Where tracking failed, the corners still know how the camera turned.
        for (int index = first - tracked.Count; index >= earliest; index--)
        {
            Posed turned = new(waiting[index], Turned(tracked[^1], waiting[index]));
            placed.Add(turned.On(keyframe: 0) with { IsRotationOnly = true });
        }

        placed.Reverse();
        return placed;
    }

    /// <summary>Runs the odometry into the past, and empties the map again afterwards.</summary>
    /// <returns>Poses on the first keyframe, from its own backwards.</returns>
    private List<Posed> TrackBackwards(int earliest)
    {
        map.Recycle(map.Begin(Copy(seed.First), seed.Points, holdsDepths: true));
        List<Posed> posed = [Origin];
        Pose keyframeFromFirst = Pose.Identity;
        int previous = first;
        for (int index = first - 1; index >= earliest; index--)
        {
            if (waiting[index].Frame is null)
            {
                continue;
            }

            Frame frame = Copy(waiting[index]);
            Pose hint = Turned(new(waiting[previous], map.LastFromKeyframe), waiting[index]);
            if (map.Track(frame, hint: hint) is not { } tracked)
            {
                frames.Return(frame);
                break;
            }

            map.Add(frame, map.DecideKeyframe(tracked));
            if (map.TakeKeyframe() is { } keyframe)
            {
                keyframeFromFirst = keyframe.Poses[^1].WorldFromCamera.Inverse();
                map.Recycle(keyframe);
            }

            Pose fromFirst = map.LastFromKeyframe * keyframeFromFirst;
            if (map.HasGuessedDepths)
            {
                // Guessed depths hold the rotation alone, and come of a camera that stayed in one place.
                fromFirst = new Pose(fromFirst.Rotation * posed[^1].FromKeyframe.Rotation.Inverse(), default) * posed[^1].FromKeyframe;
            }

            posed.AddRange(
                [.. Between(previous, posed[^1].FromKeyframe, index, fromFirst), new(waiting[index], fromFirst, tracked.Alignment)]);
            previous = index;
        }

        map.Clear();
        return posed;
    }

    /// <summary>The frames strictly between two tracked ones, whose images were dropped: turned and spaced as their corners say.</summary>
    private List<Posed> Between(int from, Pose fromPose, int to, Pose toPose)
    {
        double MotionTo(int index) => waiting[index].Motion - waiting[from].Motion + LeastMotion * (index - from);

        Posed start = new(waiting[from], fromPose);
        Twist beyondRotation = (Turned(start, waiting[to]).Inverse() * toPose).Log();
        int direction = Math.Sign(to - from);
        List<Posed> between = [];
        for (int index = from + direction; index != to; index += direction)
        {
            double share = MotionTo(index) / MotionTo(to);
            between.Add(new(waiting[index], Turned(start, waiting[index]) * Pose.Exp(share * beyondRotation)));
        }

        return between;
    }

    private readonly record struct Posed(WaitingFrame Waiting, Pose FromKeyframe, Alignment? Alignment = null)
    {
        public PlacedFrame On(int keyframe) => new(Waiting.Header.Stamp, keyframe, FromKeyframe.Inverse(), Alignment);
    }
}
