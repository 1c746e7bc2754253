using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>
/// What a keyframe yields: a reference for the tracker, and a report for the estimator. Both go back to the mapper's pools.
/// </summary>
internal readonly record struct MappedKeyframe(TrackingReference Reference, KeyframeReport Report);

/// <summary>The mapping half of DSO, which alone owns the window. It takes tracked frames, and makes keyframes of some.</summary>
internal sealed class Mapper : IMarginalizationListener
{
    /// <summary>The tracker works on one reference while the mapper fills the next.</summary>
    private const int KeyframesInFlight = 2;

    private readonly MappingSettings settings;
    private readonly Pool<Frame> frames;
    private readonly SlidingWindow window;
    private readonly Candidates candidates;
    private readonly PointActivator activator;
    private readonly WindowOptimizer optimizer;
    private readonly Marginalizer marginalizer;
    private readonly Smoother smoother;
    private readonly ReferenceBuilder referenceBuilder;

    /// <summary>The points that left the window with the present keyframe.</summary>
    private readonly List<ReportedPoint> marginalizedPoints;

    /// <summary>Where the newest keyframe was tracked on the one before.</summary>
    private RelativeState newestAsTracked;

    /// <param name="window">An empty window.</param>
    /// <param name="selector">Picks each keyframe's candidates.</param>
    /// <param name="frames">Where the frames go that become no keyframes.</param>
    /// <param name="levels">How many levels their pyramids have.</param>
    /// <param name="settings">How candidates become points, and when keyframes leave.</param>
    public Mapper(SlidingWindow window, PixelSelector selector, Pool<Frame> frames, int levels, MappingSettings settings)
    {
        this.frames = frames;
        this.window = window;
        this.settings = settings;
        WindowLinearizer linearizer = new(window);
        candidates = new(window, selector, settings);
        activator = new(window, linearizer, candidates, settings);
        optimizer = new(window, linearizer);
        marginalizer = new(window, linearizer, this);
        smoother = new(window, settings.SmoothingLag + window.Capacity);
        referenceBuilder = new(window, settings);
        marginalizedPoints = new(window.MaxPoints);
        Pinhole camera = window.Camera;
        References = new Pool<TrackingReference>(() => new(camera, levels, window.MaxPoints)).Filled(KeyframesInFlight);
        Reports = new Pool<KeyframeReport>(() => new(window.MaxPoints, settings)).Filled(KeyframesInFlight);
    }

    public Pool<TrackingReference> References { get; }

    public Pool<KeyframeReport> Reports { get; }

    /// <summary>Begins with a first keyframe.</summary>
    /// <param name="first">It now belongs to the mapper.</param>
    /// <param name="points">Its points, with a mean inverse depth of 1.</param>
    /// <param name="holdsDepths">
    /// Whether to keep what is known of those depths as a prior, if the next keyframe may add no parallax.
    /// </param>
    public MappedKeyframe Begin(Frame first, PointSet points, bool holdsDepths)
    {
        newestAsTracked = RelativeState.Identity;
        Keyframe keyframe = window.Add(first, smoother.NewState(RelativeState.Identity));
        for (int index = 0; index < Math.Min(points.Count, window.WantedPoints); index++)
        {
            keyframe.Points.AddCopy(points, index);
        }

        activator.Reset();
        candidates.Check.Clear();
        candidates.SelectIn(keyframe);
        TrackingReference reference = BuildReference();
        if (holdsDepths)
        {
            keyframe.Points.HoldDepths();
        }

        return new(reference, Report(reference, inlierShare: 1));
    }

    /// <param name="frame">It now belongs to the mapper.</param>
    /// <param name="tracked">Where it was tracked.</param>
    /// <param name="isBehind">Whether more frames are waiting, so that this one should not be traced in unless it is a keyframe.</param>
    /// <returns>The result, if the frame became a keyframe.</returns>
    public MappedKeyframe? Add(Frame frame, in TrackedFrame tracked, bool isBehind)
    {
        RelativeState frameFromNewest = tracked.Alignment.FrameFromKeyframe;
        if (tracked.KeyframeNumber != window.Newest.Number)
        {
            // It was tracked while the newest keyframe was being made.
            frameFromNewest *= newestAsTracked.Inverse();
        }

        RelativeState frameFromWorld = frameFromNewest * window.Newest.State.FromWorld;
        if (tracked.BecomesKeyframe)
        {
            newestAsTracked = frameFromNewest;
            return AddKeyframe(frame, frameFromWorld);
        }

        if (!isBehind)
        {
            candidates.TraceIn(frame, frameFromWorld, isKeyframe: false);
        }

        frames.Return(frame);
        return null;
    }

    /// <summary>Forgets all keyframes.</summary>
    public void Clear()
    {
        smoother.Clear();
        window.Clear();
    }

    void IMarginalizationListener.PointsLeft(Keyframe host, PointSet points) =>
        KeyframeReport.Collect(window, host, points, marginalizedPoints, settings);

    void IMarginalizationListener.KeyframeLeft(FrameState state, ReadOnlySpan<double> conditional) => smoother.Add(state, conditional);

    private MappedKeyframe AddKeyframe(Frame frame, RelativeState frameFromWorld)
    {
        candidates.TraceIn(frame, frameFromWorld, isKeyframe: true);
        Keyframe keyframe = window.Add(frame, smoother.NewState(frameFromWorld));
        KeyframeCulling.MarkLeaving(window, candidates, settings);
        activator.Activate();
        double inlierShare = optimizer.Optimize();
        TrackingReference reference = BuildReference();

        // Guesses are made from this value, so they must not feed back into it.
        window.TypicalInverseDepth = reference.HasGuessedDepths ? window.TypicalInverseDepth : reference.TypicalInverseDepth;
        candidates.SelectIn(keyframe);
        marginalizer.Marginalize();
        smoother.Update();
        return new(reference, Report(reference, inlierShare));
    }

    private TrackingReference BuildReference()
    {
        TrackingReference reference = References.Rent();
        referenceBuilder.Build(reference);
        return reference;
    }

    private KeyframeReport Report(TrackingReference reference, double inlierShare)
    {
        KeyframeReport report = Reports.Rent();
        report.Number = window.Newest.Number;
        report.Header = window.Newest.Frame.Header;
        report.PreviousFromTracked = newestAsTracked.Pose.Inverse();
        Keyframe previous = window[Math.Max(window.Count - 2, 0)];
        report.PreviousFromCamera = previous.State.CameraFromWorld * window.Newest.State.WorldFromCamera;
        report.Camera = reference.Camera;
        report.HasMendedLens = window.HasMendedLens;
        report.FocalChange = Math.Abs(window.Shared[0]) / reference.Camera.Fx;
        report.TypicalInverseDepth = reference.TypicalInverseDepth;
        report.HasGuessedDepths = reference.HasGuessedDepths;
        report.MissesCorners = candidates.Check.HasFailed;
        report.InlierShare = inlierShare;
        report.PointsInView.Clear();
        report.PointsInView.AddRange(reference.Points);
        report.MarginalizedPoints.Clear();
        report.MarginalizedPoints.AddRange(marginalizedPoints);
        marginalizedPoints.Clear();

        report.Poses.Clear();
        report.ActivePoints.Clear();
        for (int index = 0; index < smoother.Count; index++)
        {
            report.Poses.Add(new(smoother[index].Number, smoother[index].WorldFromCamera));
        }

        foreach (Keyframe keyframe in window)
        {
            report.Poses.Add(new(keyframe.Number, keyframe.State.WorldFromCamera));
            KeyframeReport.Collect(window, keyframe, keyframe.Points, report.ActivePoints, settings);
        }

        return report;
    }
}
