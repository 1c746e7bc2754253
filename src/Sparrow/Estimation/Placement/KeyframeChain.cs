using System.Runtime.InteropServices;
using Sparrow.Geometry;
using Sparrow.Mapping;

namespace Sparrow.Estimation.Placement;

/// <summary>
/// The one way from a map to the odom frame. It hangs from the last frame whose pose is final, and leads from keyframe to keyframe,
/// each link at its own scale. The final trajectory and the points are read off it, and so is the published pose
/// of a camera alone. With other sensors that is the filter's, and the chain is bent to it.
/// </summary>
internal sealed class KeyframeChain(PlacementSettings settings, int smoothingLag)
{
    private readonly List<KeyframeRecord> records = new(2 * smoothingLag);

    /// <summary>The last final frame, on the oldest keyframe and in the odom frame.</summary>
    private Pose oldestFromAnchor = Pose.Identity;
    private Pose odomFromAnchor = Pose.Identity;

    /// <summary>
    /// The window holds its own size, so when it learns about its scale it resizes the old keyframes instead. This factor undoes
    /// that, so that an arbitrary unit stays the same along the path.
    /// </summary>
    private double resizing = 1;

    /// <summary>False until a new map's keyframes have been placed for the first time.</summary>
    private bool isLinked;

    public bool IsEmpty => records.Count == 0;

    public KeyframeRecord Newest => records[^1];

    /// <summary>In odom units: how far a typical point is from the newest keyframe.</summary>
    public double SceneDepth => Newest.LinkScale / Newest.InverseDepth;

    /// <summary>Whether no pose on this map is final yet, so that all of it may still be turned and resized.</summary>
    public bool IsLoose { get; set; }

    private Span<KeyframeRecord> Records => CollectionsMarshal.AsSpan(records);

    public void Clear()
    {
        records.Clear();
        resizing = 1;
        IsLoose = true;
        isLinked = false;
    }

    /// <summary>Adds a keyframe, and takes the older ones' new poses. <see cref="Relink"/> must follow.</summary>
    public void Add(KeyframeReport report)
    {
        // Links that are still in the window change for other reasons than its size.
        bool measuresSize = records.Count > 2 * settings.SizeLinks;
        double sizeBefore = measuresSize ? Length(0, asTracked: false) : 1;
        records.Add(new(report.Number, Pose.Identity, report.PreviousFromTracked, report.TypicalInverseDepth, default));
        foreach (KeyframePose pose in report.Poses)
        {
            if (pose.Number >= records[0].Number)
            {
                Records[IndexOf(pose.Number)].WorldFromCamera = pose.WorldFromCamera;
            }
        }

        resizing *= measuresSize ? sizeBefore / Length(0, asTracked: false) : 1;
    }

    /// <summary>Gives the newest keyframe its scale, and the older ones what has been measured since they were new.</summary>
    public void Rescale(ScaleEstimator scales)
    {
        Records[^1].Scale = scales.Current;
        foreach (ref KeyframeRecord record in Records[..^1])
        {
            // A keyframe from before there were metres keeps its unit, or what has been published would move far away.
            record.Scale = scales.IsSettling ? scales.Current
                : record.Scale.IsMetric ? scales.Measured(record.Number) ?? record.Scale
                : record.Scale;
        }
    }

    /// <summary>Hangs the chain from a frame, and lets go of the keyframes before that frame's.</summary>
    public void Anchor(int keyframe, Pose keyframeFromFrame, Pose odomFromFrame)
    {
        records.RemoveRange(0, IndexOf(keyframe));
        oldestFromAnchor = Corrected(0, keyframeFromFrame).Scaled(1 / records[0].LinkScale);
        odomFromAnchor = odomFromFrame;
    }

    /// <summary>Places every keyframe anew, from the anchor on.</summary>
    public void Relink(Vector3d turnPerLink = default)
    {
        isLinked = true;
        for (int index = 0; index < records.Count; index++)
        {
            ref KeyframeRecord record = ref Records[index];
            record.LinkScale = record.Scale.Factor * (record.Scale.IsMeasured ? ResizingSinceNew(index) : resizing);
            record.OdomFromCamera = index == 0
                ? odomFromAnchor * oldestFromAnchor.Scaled(record.LinkScale).Inverse()
                : records[index - 1].OdomFromCamera * Link(index - 1).Scaled(records[index - 1].LinkScale);
            Rotation turned = Rotation.Exp(index == 0 ? default : turnPerLink) * record.OdomFromCamera.Rotation;
            record.OdomFromCamera = record.OdomFromCamera with { Rotation = turned };
        }
    }

    /// <summary>
    /// Leads the chain to where the filter has its newest keyframe, as a surveyor closes a traverse: each link takes an equal share of
    /// the misclosure. The links are more precise than the filter over a short way, so a small misclosure is left as it is.
    /// </summary>
    public void Close(Pose odomFromNewest, bool knowsPosition)
    {
        Vector3d turn = (odomFromNewest.Rotation * Newest.OdomFromCamera.Rotation.Inverse()).Log();
        int links = records.Count - 1;

        // Without the scale the filter's heading drifts more than the map's, so a loose chain is only levelled.
        turn = IsLoose && !knowsPosition ? turn with { Z = 0 } : turn;
        if (IsLoose || links == 0)
        {
            odomFromAnchor = odomFromAnchor with { Rotation = Rotation.Exp(IsLoose ? turn : default) * odomFromAnchor.Rotation };
            Relink();
        }
        else
        {
            Relink(turnPerLink: 1.0 / links * (turn - turn.LimitedTo(settings.ToleratedTurn)));
        }

        Vector3d gap = knowsPosition ? odomFromNewest.Translation - Newest.OdomFromCamera.Translation : default;
        Vector3d excess = gap - gap.LimitedTo(Math.Max(settings.ToleratedGap * SceneDepth, settings.LeastToleratedGap));
        for (int index = 1; index <= links; index++)
        {
            Records[index].OdomFromCamera = new Pose(Rotation.Identity, (double)index / links * excess) * records[index].OdomFromCamera;
        }
    }

    /// <summary>The pose of a frame that was tracked on a keyframe.</summary>
    public Pose OdomFromFrame(int keyframe, Pose keyframeFromFrame)
    {
        int index = IndexOf(keyframe);
        return records[index].OdomFromCamera * Corrected(index, keyframeFromFrame);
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
        for (int index = first; index < Math.Min(first + settings.SizeLinks, records.Count - 1); index++)
        {
            Pose link = asTracked ? records[index + 1].PreviousFromTracked : Link(index);
            length += link.Translation.Length + settings.LeastLinkLength / records[index + 1].InverseDepth;
        }

        return length;
    }

    /// <summary>What restores the map around a keyframe to the size that it had when its scale was measured.</summary>
    private double ResizingSinceNew(int index) =>
        index + settings.SizeLinks < records.Count ? Length(index, asTracked: true) / Length(index, asTracked: false) : 1;

    /// <summary>
    /// A frame's pose on its keyframe, in odom units. The next keyframe shows how wrong tracking was by then, and a frame on the way
    /// gets its share of that correction.
    /// </summary>
    private Pose Corrected(int index, Pose keyframeFromFrame)
    {
        KeyframeRecord record = records[index];
        if (index == records.Count - 1 || !isLinked)
        {
            return keyframeFromFrame.Scaled(record.LinkScale);
        }

        double Dot(Twist a, Twist b) => a.Linear.Dot(b.Linear) * record.InverseDepth * record.InverseDepth + a.Angular.Dot(b.Angular);

        KeyframeRecord next = records[index + 1];
        Twist whole = next.PreviousFromTracked.Log();
        double share = Dot(whole, whole) > 0 ? Math.Clamp(Dot(keyframeFromFrame.Log(), whole) / Dot(whole, whole), 0, 1) : 0;
        Pose correction = (record.OdomFromCamera * next.PreviousFromTracked.Scaled(record.LinkScale)).Inverse() * next.OdomFromCamera;
        return keyframeFromFrame.Scaled(record.LinkScale) * Pose.Exp(share * correction.Log());
    }
}
