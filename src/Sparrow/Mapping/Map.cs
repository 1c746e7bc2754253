using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Sensors;
using Sparrow.Shutter;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>
/// One unbroken run of DSO, in a frame and a unit of its own: a tracker, and the mapper that gives it keyframes. A start makes
/// and verifies a map beside the present one, which it replaces whole. Only <see cref="Add"/> may run on the mapping thread.
/// </summary>
internal sealed class Map(Mapper mapper, FaultLog faults, TrackingSettings settings)
{
    private readonly Tracker tracker = new(faults, settings);
    private readonly KeyframeRule keyframeRule = new(settings);

    /// <summary>Guards <see cref="finished"/>, the one thing that passes from the mapping thread to the tracking thread.</summary>
    private readonly Lock handover = new();
    private MappedKeyframe? finished;

    /// <summary>Where the keyframe that the mapper is working on was tracked. There is at most one.</summary>
    private RelativeState? awaited;
    private bool hasBegun;

    /// <summary>Whether the camera has at some time turned about its own centre for so long that the depths were guesses.</summary>
    public bool HasGuessedDepths { get; private set; }

    /// <summary>Whether the window has had to change the calibration's intrinsics by much.</summary>
    public bool HasMendedLens { get; private set; }

    /// <summary>How many points the newest keyframe has in view.</summary>
    public int PointsInView => tracker.Reference.Points.Count;

    /// <inheritdoc cref="KeyframeReport.Camera"/>
    public Pinhole Camera => tracker.Reference.Camera;

    /// <summary>Of the points that the newest keyframe has in view.</summary>
    public double TypicalInverseDepth => tracker.Reference.TypicalInverseDepth;

    /// <inheritdoc cref="Tracker.LastFromKeyframe"/>
    public Pose LastFromKeyframe => tracker.LastFromKeyframe;

    /// <inheritdoc cref="Mapper.Begin"/>
    /// <returns>The first keyframe's report, to be given to <see cref="Recycle"/> after use.</returns>
    public KeyframeReport Begin(Frame first, PointSet points, bool holdsDepths = false)
    {
        MappedKeyframe keyframe = mapper.Begin(first, points, holdsDepths);
        tracker.Begin(keyframe.Reference, first);
        keyframeRule.Reset();
        hasBegun = true;
        return keyframe.Report;
    }

    /// <inheritdoc cref="Tracker.Track"/>
    public TrackedFrame? Track(Frame frame, double? metresPerUnit = null, Pose? hint = null) => tracker.Track(frame, metresPerUnit, hint);

    /// <summary>Tracks the frame that a shutter has just unrolled, and has that shutter refine both its image and its pose.</summary>
    public TrackedFrame? Track(Frame frame, double? metresPerUnit, RollingShutter shutter)
    {
        TrackedFrame? tracked = tracker.Track(frame, metresPerUnit);
        return tracked is { } first && shutter.Refine(frame, tracker.Reference, first) is { } refined
            ? tracker.Amend(first.Alignment with { FrameFromKeyframe = refined })
            : tracked;
    }

    /// <inheritdoc cref="Tracker.Retract"/>
    public void Retract() => tracker.Retract();

    /// <summary>Decides whether a tracked frame becomes a keyframe. The result must then go to <see cref="Add"/>.</summary>
    /// <param name="tracked">The frame that was last tracked.</param>
    /// <param name="becomesKeyframe">Overrides the rule.</param>
    public TrackedFrame DecideKeyframe(in TrackedFrame tracked, bool? becomesKeyframe = null)
    {
        if (awaited is not null || !(becomesKeyframe ?? keyframeRule.IsDue(tracker.Reference, tracked.Alignment)))
        {
            return tracked;
        }

        awaited = tracked.Alignment.FrameFromKeyframe;
        return tracked with { BecomesKeyframe = true };
    }

    /// <summary>The mapping for a tracked frame, which now belongs to the map.</summary>
    public void Add(Frame frame, in TrackedFrame tracked, bool isBehind = false)
    {
        if (mapper.Add(frame, tracked, isBehind) is { } keyframe)
        {
            lock (handover)
            {
                finished = keyframe;
            }
        }
    }

    /// <summary>Moves the tracker on to the keyframe that the mapper has finished, if it has.</summary>
    /// <returns>That keyframe's report, to be given to <see cref="Recycle"/> after use.</returns>
    public KeyframeReport? TakeKeyframe()
    {
        lock (handover)
        {
            if (finished is not { } keyframe || awaited is not { } asTracked)
            {
                return null;
            }

            mapper.References.Return(tracker.Reference);
            tracker.ChangeKeyframe(keyframe.Reference, asTracked);
            HasGuessedDepths |= keyframe.Reference.HasGuessedDepths;
            HasMendedLens = keyframe.Report.HasMendedLens;
            finished = null;
            awaited = null;
            return keyframe.Report;
        }
    }

    public void Recycle(KeyframeReport report) => mapper.Reports.Return(report);

    /// <summary>Adds the points that the last tracked frame has in view.</summary>
    public void ProjectIntoLastFrame(List<SeenPoint> seen) => tracker.Reference.ProjectInto(tracker.LastFromKeyframe, seen);

    /// <summary>Empties the map, so that it can begin again. Its last keyframe must have been taken.</summary>
    public void Clear()
    {
        if (hasBegun)
        {
            mapper.References.Return(tracker.Reference);
        }

        mapper.Clear();
        hasBegun = false;
        HasGuessedDepths = false;
        HasMendedLens = false;
    }
}
