using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Robot;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>
/// Holds the poses of recent frames relative to their keyframes, and hands each to the listener once later keyframes and
/// measurements of scale have had their say.
/// </summary>
internal sealed class Trajectory(Smoother smoother, ScaleEstimator scales, Pool<FrameState> states, IMapListener? listener)
{
    /// <summary>How many keyframes a pose waits; and how many frames at most, for a robot that stands and makes none.</summary>
    public const int Lag = ScaleHistory.Span, MostFrames = 4096;
    private const int NoKeyframe = -1, YardstickKeyframes = Lag / 4;

    private readonly Queue<Entry> entries = new(MostFrames + 64);
    private readonly List<Node> nodes = new(2 * Lag);

    /// <summary>The finished pose of the oldest keyframe in <see cref="nodes"/>, once a frame on it has been finished.</summary>
    private Pose? odomFromOldest;

    /// <summary>How far the finished poses had parted from the published ones, at the last tracked frame.</summary>
    private Pose finishedFromPublished = Pose.Identity;

    /// <summary>How many of the oldest keyframes were measured when poses were last finished, and the way through them then.</summary>
    private (int Keyframes, double Length) yardstick;
    private double unstretch = 1;

    /// <summary>The stamp of the last finished frame.</summary>
    public long FinishedUntil { get; set; } = long.MinValue;

    public void ContinueFrom(Trajectory earlier) => finishedFromPublished = earlier.finishedFromPublished;

    /// <summary>Adds the next keyframe, with the pose on the previous one that it was tracked at.</summary>
    public void AddKeyframe(Keyframe keyframe, Pose trackedInPrevious)
    {
        keyframe.State.Users++;
        nodes.Add(new(keyframe.Number, keyframe.State, trackedInPrevious, scales.Current.Factor, 1));
    }

    /// <summary>Notes the scale and the depth of the scene at the newest keyframe, now that it has been optimised.</summary>
    public void Describe(double inverseDepth)
    {
        nodes[^1] = nodes[^1] with { Scale = scales.Current.Factor, InverseDepth = inverseDepth };
        for (int index = nodes.Count - 2; scales.IsSettling && index >= 0; index--)
        {
            nodes[index] = nodes[index] with { Scale = scales.Current.Factor };
        }
    }

    /// <summary>Adds a frame whose pose on the newest keyframe is known.</summary>
    public void AddTracked(long stamp, Pose keyframeFromFrame, Pose published) =>
        entries.Enqueue(new(stamp, nodes[^1].Number, keyframeFromFrame, published));

    /// <summary>Adds a frame that keeps the pose that was published for it.</summary>
    public void AddBridged(long stamp, Pose published) => entries.Enqueue(new(stamp, NoKeyframe, Pose.Identity, published));

    /// <summary>Takes back the frames from a stamp on, which the next map will place.</summary>
    public void Withdraw(long from)
    {
        for (int left = entries.Count; left > 0; left--)
        {
            if (entries.Dequeue() is var entry && entry.Stamp < from)
            {
                entries.Enqueue(entry);
            }
        }
    }

    /// <summary>Finishes the frames that have waited long enough, or all.</summary>
    public void Flush(bool all = false)
    {
        if (!IsDue(all))
        {
            return;
        }

        // The window holds its own size, so news about the scale stretches the old keyframes instead. That is undone here.
        smoother.Update();
        unstretch = yardstick.Keyframes > 1 ? unstretch * yardstick.Length / LengthOfOldest(yardstick.Keyframes) : UnstretchSinceTracked();
        while (IsDue(all))
        {
            Entry entry = entries.Dequeue();
            Pose finished = entry.Keyframe == NoKeyframe ? finishedFromPublished * entry.Published : Finish(entry);

            // A map that takes over without a gap places some frames again.
            if (entry.Stamp > FinishedUntil)
            {
                listener?.PoseFinished(FinishedUntil = entry.Stamp, finished);
            }
        }

        int keyframes = odomFromOldest is null ? 0 : Math.Min(nodes.Count, YardstickKeyframes);
        yardstick = (keyframes, LengthOfOldest(keyframes));
    }

    /// <summary>Forgets the map, and any frames that have not been finished.</summary>
    public void Clear()
    {
        entries.Clear();
        foreach (Node node in nodes)
        {
            node.State.Release(states);
        }

        nodes.Clear();
        (odomFromOldest, yardstick, unstretch) = (null, default, 1);
    }

    private bool IsDue(bool all) =>
        entries.TryPeek(out Entry entry)
            && (all || entries.Count > MostFrames || entry.Keyframe == NoKeyframe || entry.Keyframe <= nodes[^1].Number - Lag);

    /// <summary>The way through the oldest keyframes, and a little more so that a turn on the spot has a length too.</summary>
    private double LengthOfOldest(int keyframes, bool asTracked = false)
    {
        double length = 0;
        for (int index = 1; index < keyframes; index++)
        {
            Pose step = asTracked
                ? nodes[index].TrackedInPrevious
                : nodes[index - 1].State.CameraFromWorld * nodes[index].State.WorldFromCamera;
            length += step.Translation.Length + 1e-3 / nodes[index].InverseDepth;
        }

        return length;
    }

    /// <summary>
    /// What restores the oldest keyframes to the size they had when they were new, which is when their scale was measured.
    /// </summary>
    private double UnstretchSinceTracked() =>
        Math.Min(nodes.Count, YardstickKeyframes) is > 1 and var keyframes
            ? LengthOfOldest(keyframes, asTracked: true) / LengthOfOldest(keyframes)
            : 1;

    private Pose Finish(Entry entry)
    {
        while (nodes[0].Number < entry.Keyframe)
        {
            odomFromOldest *= NextInOldest().Scaled(Scale());
            nodes[0].State.Release(states);
            nodes.RemoveAt(0);
        }

        Pose inKeyframe = Corrected(entry.KeyframeFromFrame).Scaled(Scale());

        // A map's first frame is where the pose stood when it was taken.
        odomFromOldest ??= finishedFromPublished * entry.Published * inKeyframe.Inverse();
        Pose finished = odomFromOldest.Value * inKeyframe;
        finishedFromPublished = finished * entry.Published.Inverse();
        return finished;
    }

    private double Scale() => scales.Measured(nodes[0].Number)?.Factor * UnstretchSinceTracked() ?? unstretch * nodes[0].Scale;

    private Pose NextInOldest() => nodes[0].State.CameraFromWorld * nodes[1].State.WorldFromCamera;

    /// <summary>The next keyframe shows how wrong tracking was by then. A frame on the way gets its share of that correction.</summary>
    private Pose Corrected(Pose keyframeFromFrame)
    {
        if (nodes.Count < 2)
        {
            return keyframeFromFrame;
        }

        (Twist done, Twist whole) = (keyframeFromFrame.Log(), nodes[1].TrackedInPrevious.Log());
        double Dot(Twist a, Twist b) => a.Linear.Dot(b.Linear) * nodes[0].InverseDepth * nodes[0].InverseDepth + a.Angular.Dot(b.Angular);
        double share = Math.Clamp(Dot(done, whole) / (Dot(whole, whole) + 1e-12), 0, 1);
        return keyframeFromFrame * Pose.Exp(share * (nodes[1].TrackedInPrevious.Inverse() * NextInOldest()).Log());
    }

    private readonly record struct Entry(long Stamp, int Keyframe, Pose KeyframeFromFrame, Pose Published);

    private readonly record struct Node(int Number, FrameState State, Pose TrackedInPrevious, double Scale, double InverseDepth);
}
