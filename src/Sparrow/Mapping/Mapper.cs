using Sparrow.Cameras;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Robot;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>Owns the window. It takes tracked frames, and gives the tracker a new reference after each keyframe.</summary>
internal sealed class Mapper : IDepartures
{
    private readonly Pool<Frame> frames;
    private readonly Pool<FrameState> states = new Pool<FrameState>(() => new()).Filled(2 * Trajectory.Lag);
    private readonly Candidates candidates;
    private readonly WindowOptimizer optimizer;
    private readonly Marginalizer marginalizer;
    private readonly ReferenceBuilder builder;
    private readonly ScaleEstimator scales;
    private readonly Smoother smoother;
    private readonly MapOutput output;
    private TrackingReference? published;

    /// <summary>Where the newest keyframe was tracked on the one before.</summary>
    private Relative newestAsTracked;

    public Mapper(Pinhole camera, OdometerSettings settings, PhotometricCorrection correction, Pool<Frame> frames, IMapListener? listener)
    {
        this.frames = frames;
        Window = new(camera, settings, correction, frames);
        WindowLinearizer linearizer = new(Window);
        candidates = new(Window, linearizer, correction.ResponseSlopes());
        optimizer = new(Window, linearizer);
        marginalizer = new(Window, linearizer, this);
        builder = new(Window);
        scales = new(settings, Window);
        smoother = new(Window, states, Trajectory.Lag + Window.Capacity);
        output = new(Window, listener);
        Trajectory = new(smoother, scales, states, listener);
        References = new Pool<TrackingReference>(() => new(camera, Window.MaxPoints)).Filled(2);
    }

    public SlidingWindow Window { get; }

    public Trajectory Trajectory { get; }

    public Pool<TrackingReference> References { get; }

    public Pose BaseFromCamera { get; set; } = Pose.BodyFromOptical;

    /// <summary>Until a start has been verified, nothing of it reaches the listener.</summary>
    public bool IsVerified { get; set; }

    /// <summary>Of the points in view of the newest keyframe, the share that fit it.</summary>
    public double FittingShare { get; private set; }

    /// <summary>The reference of a keyframe that has been added since the last call. From any thread.</summary>
    public TrackingReference? TakeReference() => Interlocked.Exchange(ref published, null);

    public void ContinueFrom(Mapper earlier)
    {
        scales.ContinueFrom(earlier.scales);
        Trajectory.ContinueFrom(earlier.Trajectory);
    }

    /// <summary>Begins a map with its first keyframe, whose points have a mean inverse depth of 1.</summary>
    public void Begin(Frame first, PointSet points)
    {
        scales.BeginMap();
        Keyframe keyframe = Enter(first, Relative.Identity);
        for (int index = 0; index < Math.Min(points.Count, Window.WantedPoints); index++)
        {
            keyframe.Points.AddCopy(points, index);
        }

        candidates.Reset();
        candidates.SelectIn(keyframe);
        TrackingReference reference = References.Rent();
        builder.Build(reference);
        (reference.Scale, published) = (new(1, ScaleSource.None), reference);
    }

    /// <summary>Keeps what the start knew of its depths as a prior, for a map whose next keyframe may have no parallax.</summary>
    public void HoldFirstDepths()
    {
        foreach (ref PointBlock block in Window[0].Points.Blocks)
        {
            (block.PriorValue, block.PriorWeight) = (block.InverseDepth, block.Hessian);
        }
    }

    /// <summary>Says where in the odom frame a new map lies, by a frame whose pose on its first keyframe is known.</summary>
    public void Anchor(Pose odomFromCamera, Pose cameraFromKeyframe) => output.Anchor(odomFromCamera, cameraFromKeyframe);

    /// <param name="frame">A tracked frame, which now belongs to the mapper.</param>
    /// <param name="hurry">Whether more frames are waiting, so that this one should not be traced in unless it is a keyframe.</param>
    public void Add(Frame frame, bool hurry = false)
    {
        if (frame.KeyframeNumber != Window.Newest.Number)
        {
            // It was tracked while the newest keyframe was being made.
            frame.FromKeyframe *= newestAsTracked.Inverse();
        }

        if (frame.BecomesKeyframe || !hurry)
        {
            candidates.TraceIn(frame);
        }

        if (frame.BecomesKeyframe)
        {
            AddKeyframe(frame);
        }
        else
        {
            Trajectory.AddTracked(frame.Moment.Stamp, frame.FromKeyframe.Pose.Inverse(), frame.OdomFromCamera);
            frames.Return(frame);
        }

        if (IsVerified)
        {
            Trajectory.Flush();
        }
    }

    /// <summary>Ends the map. If it was verified, the listener gets all that remains of it.</summary>
    public void End()
    {
        if (IsVerified)
        {
            Trajectory.Flush(all: true);
        }

        foreach (Keyframe keyframe in Window)
        {
            PointsLeft(keyframe, keyframe.Points);
            keyframe.State.Release(states);
        }

        Trajectory.Clear();
        smoother.Clear();
        Window.Clear();
        IsVerified = false;
        if (TakeReference() is { } unused)
        {
            References.Return(unused);
        }
    }

    public void PointsLeft(Keyframe host, PointSet points)
    {
        if (IsVerified)
        {
            output.ReportFinished(host, points);
        }
    }

    public void KeyframeLeft(FrameState state, ReadOnlySpan<double> conditional) => smoother.Add(state, conditional);

    private void AddKeyframe(Frame frame)
    {
        Keyframe keyframe = Enter(frame, frame.FromKeyframe * Window.Newest.State.FromWorld);
        Trajectory.AddTracked(frame.Moment.Stamp, Pose.Identity, frame.OdomFromCamera);
        marginalizer.ChooseLeavers();
        candidates.Activate();
        FittingShare = optimizer.Refine();
        PublishReference();
        candidates.SelectIn(keyframe);
        marginalizer.Shrink();
        if (IsVerified)
        {
            output.ReportWindow();
        }
    }

    private Keyframe Enter(Frame frame, Relative frameFromWorld)
    {
        FrameState state = states.Rent();
        state.Reset(frameFromWorld.Pose, frameFromWorld.Brightness);
        state.Users = 1;
        Keyframe keyframe = Window.Add(frame, state);
        newestAsTracked = frame.FromKeyframe;
        Trajectory.AddKeyframe(keyframe, frame.FromKeyframe.Pose.Inverse());
        return keyframe;
    }

    private void PublishReference()
    {
        TrackingReference reference = References.Rent();
        builder.Build(reference);

        // Guesses are made from this value, so they must not feed back into it.
        Window.TypicalInverseDepth = reference.IsMostlyGuessed ? Window.TypicalInverseDepth : reference.TypicalInverseDepth;
        scales.Update(reference, BaseFromCamera, IsVerified);
        Trajectory.Describe(reference.TypicalInverseDepth);
        reference.Scale = scales.Current;
        reference.OdomFromKeyframe = output.Advance(scales.Current.Factor);
        Volatile.Write(ref published, reference);
    }
}
