using System.Runtime.InteropServices;
using Sparrow.Geometry;
using Sparrow.Mapping;

namespace Sparrow.Fusion;

/// <summary>
/// The one way from a map to the odom frame. It hangs from the last frame whose pose is final, and leads from keyframe to keyframe,
/// each link at its own scale. The published pose, the final trajectory and the points are all read off it.
/// </summary>
internal sealed class KeyframeChain
{
    private static readonly ChainSettings Settings = ChainSettings.Default;

    private readonly List<KeyframeRecord> records = new(2 * MappingSettings.Default.SmoothingLag);

    /// <summary>The last final frame, on the oldest keyframe and in the odom frame.</summary>
    private Pose oldestFromAnchor = Pose.Identity;
    private Pose odomFromAnchor = Pose.Identity;

    /// <summary>
    /// The window holds its own size, so when it learns about its scale it resizes the old keyframes instead. This factor undoes
    /// that, so that an arbitrary unit stays the same along the path.
    /// </summary>
    private double resizing = 1;

    public bool IsEmpty => records.Count == 0;

    public KeyframeRecord Newest => records[^1];

    private Span<KeyframeRecord> Records => CollectionsMarshal.AsSpan(records);

    public void Clear()
    {
        records.Clear();
        resizing = 1;
    }

    /// <summary>Adds a keyframe, and takes the older ones' new poses. <see cref="Relink"/> must follow.</summary>
    /// <returns>The new keyframe from the one before, in the map's unit.</returns>
    public Pose Add(KeyframeReport report)
    {
        // Links that are still in the window change for other reasons than its size.
        bool measuresSize = records.Count > 2 * Settings.SizeLinks;
        double sizeBefore = measuresSize ? Length(0, asTracked: false) : 1;
        records.Add(new(report.Number, Pose.Identity, report.TrackedInPrevious, report.TypicalInverseDepth, default));
        foreach (KeyframePose pose in report.Poses)
        {
            if (pose.Number >= records[0].Number)
            {
                Records[IndexOf(pose.Number)].WorldFromCamera = pose.WorldFromCamera;
            }
        }

        resizing *= measuresSize ? sizeBefore / Length(0, asTracked: false) : 1;
        return records.Count > 1 ? Link(records.Count - 2).Inverse() : Pose.Identity;
    }

    /// <summary>Gives the newest keyframe its scale, and the older ones what has been measured since they were new.</summary>
    public void Rescale(ScaleEstimator scales)
    {
        bool isYoung = Newest.Number <= Settings.YoungKeyframes;
        Records[^1].Scale = scales.Current;
        foreach (ref KeyframeRecord record in Records[..^1])
        {
            MapScale revised = scales.IsSettling && (isYoung || !scales.Current.IsMeasured)
                ? scales.Current
                : scales.Measured(record.Number) ?? record.Scale;
            bool isSameUnit = Math.Abs(Math.Log(revised.Factor / record.Scale.Factor)) < Settings.LargestRevision;
            record.Scale = isSameUnit || isYoung || !revised.IsMeasured ? revised : record.Scale;
        }
    }

    /// <summary>Hangs the chain from a frame, and lets go of the keyframes before that frame's.</summary>
    public void Anchor(int keyframe, Pose keyframeFromFrame, Pose odomFromFrame)
    {
        records.RemoveRange(0, IndexOf(keyframe));
        oldestFromAnchor = Corrected(0, keyframeFromFrame);
        odomFromAnchor = odomFromFrame;
    }

    /// <summary>Places every keyframe anew, from the anchor on.</summary>
    public void Relink()
    {
        for (int index = 0; index < records.Count; index++)
        {
            ref KeyframeRecord record = ref Records[index];
            record.LinkScale = record.Scale.Factor * (record.Scale.IsMeasured ? ResizingSinceNew(index) : resizing);
            record.OdomFromCamera = index == 0
                ? odomFromAnchor * oldestFromAnchor.Scaled(record.LinkScale).Inverse()
                : records[index - 1].OdomFromCamera * Link(index - 1).Scaled(records[index - 1].LinkScale);
        }
    }

    /// <summary>The pose of a frame that was tracked on a keyframe.</summary>
    public Pose OdomFromFrame(int keyframe, Pose keyframeFromFrame)
    {
        int index = IndexOf(keyframe);
        return records[index].OdomFromCamera * Corrected(index, keyframeFromFrame).Scaled(records[index].LinkScale);
    }

    /// <summary>The position of a point near the newest keyframe, which is given in the map's own frame.</summary>
    public Vector3d OdomFromWorld(Vector3d point) =>
        Newest.OdomFromCamera * (Newest.LinkScale * (Newest.WorldFromCamera.Inverse() * point));

    private int IndexOf(int keyframe) => keyframe - records[0].Number;

    /// <summary>A keyframe from the next, in the map's unit.</summary>
    private Pose Link(int index) => records[index].WorldFromCamera.Inverse() * records[index + 1].WorldFromCamera;

    /// <summary>The length of the way through some keyframes, from one on.</summary>
    private double Length(int first, bool asTracked)
    {
        double length = 0;
        for (int index = first; index < Math.Min(first + Settings.SizeLinks, records.Count - 1); index++)
        {
            Pose link = asTracked ? records[index + 1].TrackedInPrevious : Link(index);
            length += link.Translation.Length + Settings.LeastLinkLength / records[index + 1].InverseDepth;
        }

        return length;
    }

    /// <summary>What restores the map around a keyframe to the size that it had when its scale was measured.</summary>
    private double ResizingSinceNew(int index) =>
        index + Settings.SizeLinks < records.Count ? Length(index, asTracked: true) / Length(index, asTracked: false) : 1;

    /// <summary>The next keyframe shows how wrong tracking was by then. A frame on the way gets its share of that correction.</summary>
    private Pose Corrected(int index, Pose keyframeFromFrame)
    {
        if (index == records.Count - 1)
        {
            return keyframeFromFrame;
        }

        double inverseDepth = records[index].InverseDepth;
        double Dot(Twist a, Twist b) => a.Linear.Dot(b.Linear) * inverseDepth * inverseDepth + a.Angular.Dot(b.Angular);

        Pose tracked = records[index + 1].TrackedInPrevious;
        Twist whole = tracked.Log();
        double share = Dot(whole, whole) > 0 ? Math.Clamp(Dot(keyframeFromFrame.Log(), whole) / Dot(whole, whole), 0, 1) : 0;
        return keyframeFromFrame * Pose.Exp(share * (tracked.Inverse() * Link(index)).Log());
    }
}
