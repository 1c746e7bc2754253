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
    private const int NoKeyframe = -1;
    private static readonly float Spread = Tune.Get("SPREAD", 1), Smooth = Tune.Get("SMOOTH", 1);

    private readonly Queue<Entry> entries = new(MostFrames + 64);
    private readonly List<Node> nodes = new(2 * Lag);

    /// <summary>The finished pose of the oldest keyframe in <see cref="nodes"/>, once a frame on it has been finished.</summary>
    private Pose? odomFromOldest;

    /// <summary>How far the finished poses had parted from the published ones, at the last tracked frame.</summary>
    private Pose finishedFromPublished = Pose.Identity;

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
        for (int index = nodes.Count - 2; scales.HasJustSettled && index >= 0 && nodes[index].Number >= scales.Stretch; index--)
        {
            nodes[index] = nodes[index] with { Scale = scales.Current.Factor };
        }
    }

    /// <summary>Adds a frame whose pose on the newest keyframe is known.</summary>
    public void AddTracked(long stamp, Pose keyframeFromFrame, Pose published) => entries.Enqueue(new(stamp, nodes[^1].Number, keyframeFromFrame, published));

    /// <summary>Adds a frame that only the wheels placed.</summary>
    public void AddBridged(long stamp, Pose published) => entries.Enqueue(new(stamp, NoKeyframe, Pose.Identity, published));

    /// <summary>Finishes the frames that have waited long enough, or all.</summary>
    public void Flush(bool all = false)
    {
        for (bool smoothed = false; entries.TryPeek(out Entry entry); entries.Dequeue(), smoothed = true)
        {
            if (!all && entries.Count <= MostFrames && entry.Keyframe != NoKeyframe && entry.Keyframe > nodes[^1].Number - Lag)
            {
                return;
            }

            if (!smoothed && Smooth > 0)
            {
                smoother.Update();
            }

            Pose finished = entry.Keyframe == NoKeyframe ? finishedFromPublished * entry.Published : Finish(entry);
            listener?.PoseFinished(entry.Stamp, finished);
        }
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
        odomFromOldest = null;
    }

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

    private double Scale() => scales.Measured(nodes[0].Number)?.Factor ?? nodes[0].Scale;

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
        return keyframeFromFrame * Pose.Exp(Spread * share * (nodes[1].TrackedInPrevious.Inverse() * NextInOldest()).Log());
    }

    private readonly record struct Entry(long Stamp, int Keyframe, Pose KeyframeFromFrame, Pose Published);

    private readonly record struct Node(int Number, FrameState State, Pose TrackedInPrevious, double Scale, double InverseDepth);
}
