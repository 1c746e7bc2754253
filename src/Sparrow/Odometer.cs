using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Robot;
using Sparrow.Starting;
using Sparrow.Tracking;

namespace Sparrow;

/// <summary>Counts and gauges for diagnostics.</summary>
/// <param name="Keyframes">Keyframes made so far.</param>
/// <param name="Restarts">How often a new map was started after the first.</param>
/// <param name="Points">Points in view of the newest keyframe.</param>
/// <param name="Error">The last frame's photometric error, in grey levels.</param>
/// <param name="Scale">Where metres come from now; <see cref="ScaleSource.None"/> while the scale is arbitrary.</param>
internal readonly record struct OdometerHealth(int Keyframes, int Restarts, int Points, double Error, ScaleSource Scale)
{
    public SolverFaults Faults { get; init; }
}

/// <summary>A point as a frame sees it.</summary>
internal readonly record struct SeenPoint(float X, float Y, float InverseDepth);

/// <summary>Direct sparse odometry for one camera. Call it from one thread, but for <see cref="AddWheelOdometry"/>.</summary>
public sealed class Odometer : IDisposable
{
    private readonly Rectifier rectifier;
    private readonly Pool<Frame> frames;
    private readonly WheelLog? wheels;
    private readonly FrontEnd frontEnd;
    private readonly MappingThread mapping;
    private readonly Backlog backlog;
    private readonly Starter starter;
    private readonly FaultLog faults;
    private readonly LivePose live = new();
    private Frame? lastFrame;
    private long? lastStamp;
    private int maps;
    private bool isLost;

    /// <summary>Whether the camera has turned about its own centre for so long that the map's depths are guesses.</summary>
    private bool isGuessing;

    /// <param name="calibration">The camera.</param>
    /// <param name="settings">How to run.</param>
    /// <param name="listener">Receives the points, and each frame's final pose.</param>
    /// <exception cref="ArgumentException">The calibration or a setting is invalid.</exception>
    public Odometer(CameraCalibration calibration, OdometerSettings settings, IMapListener? listener = null)
        : this(calibration, settings, listener, NullLogger.Instance)
    {
    }

    internal Odometer(CameraCalibration calibration, OdometerSettings settings, IMapListener? listener, ILogger logger)
    {
        faults = new(logger);
        ArgumentNullException.ThrowIfNull(calibration);
        ArgumentNullException.ThrowIfNull(settings);
        settings.Validate();
        WarmUp.Once();
        rectifier = new(calibration);
        if (Math.Min(WorkingCamera.Width, WorkingCamera.Height) < Pyramid.ShortestSide)
        {
            throw new ArgumentException($"Images must be at least {Pyramid.ShortestSide} pixels wide and high.", nameof(calibration));
        }

        frames = new Pool<Frame>(() => new(WorkingCamera)).Filled(settings.Keyframes + MappingThread.Capacity + 3);
        Mapper mapper = new(WorkingCamera, settings, rectifier.Correction, frames, listener);
        wheels = settings.ScaleSource is ScaleSource.Auto or ScaleSource.Wheels ? new() : null;
        (frontEnd, mapping, backlog) = (new(mapper), new(mapper, settings.Live), new(frames));
        starter = new(WorkingCamera, rectifier.Correction.ResponseSlopes(), settings.Points, backlog);
    }

    /// <summary>
    /// The mount: the optical frame's pose on the robot, in metres. By default the camera is the base, and looks forward.
    /// </summary>
    public Pose BaseFromCamera
    {
        get => live.BaseFromCamera;
        set
        {
            if (value == live.BaseFromCamera)
            {
                return;
            }

            if (maps == 0)
            {
                // Until images have placed the camera, it is the base that stays where it is.
                Pose oldFromNew = live.BaseFromCamera.Inverse() * value;
                backlog.Frames.ForEach(waiting => waiting.Remount(oldFromNew));
                live.Remount(oldFromNew);
            }

            live.BaseFromCamera = mapping.Idle().BaseFromCamera = value;
        }
    }

    /// <summary>The pinhole camera that images are resampled to.</summary>
    internal Pinhole WorkingCamera => rectifier.Camera;

    internal OdometerHealth Health { get => field with { Faults = faults.Counts }; private set; } = new(0, 0, 0, 0, ScaleSource.None);

    /// <summary>Tracks a frame. The image is not used after the call.</summary>
    /// <param name="image">Of the calibration's size.</param>
    /// <param name="stamp">Nanoseconds; later than the previous frame's.</param>
    /// <param name="exposure">Exposure time times gain in milliseconds, or 0 if it is not known.</param>
    /// <exception cref="ArgumentException">The image has another size, or the stamp is not later.</exception>
    public Estimate Track(GreyImage image, long stamp, double exposure = 0)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(stamp, lastStamp ?? long.MinValue);
        Frame frame = frames.Rent();
        rectifier.Apply(image, frame.Pyramid);
        frame.Moment = new(stamp, double.IsFinite(exposure) ? exposure : 0, wheels?.At(stamp) * BaseFromCamera);
        (lastFrame, lastStamp) = (frame, stamp);
        if (frontEnd.Track(frame) is not { } alignment)
        {
            return WithoutMap(frame);
        }

        ReleaseBacklog(isLost ? backlog.Frames.Count : 0);
        Estimate estimate = Tracked(frame, alignment);
        frame.OdomFromCamera = estimate.OdomFromCamera;
        isGuessing |= frontEnd.Tracker.Reference.IsMostlyGuessed;
        Frame? copy = isGuessing ? frames.Rent().CopyFrom(frame) : null;
        mapping.Submit(frame);
        if (copy is not null)
        {
            SeekSuccessor(copy);
        }

        return estimate;
    }

    /// <summary>
    /// Adds a reading of the wheels, in stamp order, from any thread. Readings may run up to a second ahead of the frames.
    /// </summary>
    public void AddWheelOdometry(long stamp, Pose wheelOdomFromBase) => wheels?.Add(stamp, wheelOdomFromBase);

    /// <summary>
    /// Hands every remaining pose and point to the listener. The next frame starts a new map where this one ended, at any stamp.
    /// </summary>
    public void Finish()
    {
        EndMap();
        ReleaseBacklog(backlog.Frames.Count);
        mapping.Idle().Trajectory.FinishedUntil = long.MinValue;
        live.Interrupt();
        (lastStamp, isLost) = (null, false);
    }

    /// <summary>Stops the mapping thread. What <see cref="Finish"/> has not handed over is lost.</summary>
    public void Dispose()
    {
        mapping.Dispose();
        starter.Dispose();
    }

    /// <summary>Carries on in the odom frame of another odometer, which has finished: for a camera whose calibration has changed.</summary>
    internal void ContinueFrom(Odometer earlier)
    {
        live.ContinueFrom(earlier.live);
        mapping.Idle().ContinueFrom(earlier.mapping.Mapper);
        (maps, Health) = (earlier.maps, earlier.Health);
    }

    /// <summary>Copies the last frame, at the size of <see cref="WorkingCamera"/>, and the points in it.</summary>
    internal void DescribeLastFrame(Span<byte> grey, List<SeenPoint> points)
    {
        points.Clear();
        if (lastFrame is not null)
        {
            ByteImage.Convert(lastFrame.Pyramid[0], ByteImage.LevellingGain(lastFrame.Pyramid), grey);
        }

        if (frontEnd.Tracker.HasMap && !isLost)
        {
            frontEnd.Tracker.Reference.ProjectInto(frontEnd.Tracker.LastFromKeyframe, points);
        }
    }

    private Estimate Tracked(Frame frame, in Alignment alignment)
    {
        TrackingReference reference = frontEnd.Tracker.Reference;
        Health = new(Health.Keyframes + (frame.BecomesKeyframe ? 1 : 0), maps - 1, reference.Points.Count, alignment.Fit.Error,
            reference.Scale.Source);
        isLost = false;
        return live.Tracked(frame.Moment, frontEnd.Tracker, alignment.Covariance, frame.BecomesKeyframe);
    }

    /// <summary>There is no map yet, or the frame does not fit it: the frame goes towards a new start.</summary>
    private Estimate WithoutMap(Frame frame)
    {
        ReleaseBacklog(frontEnd.Tracker.HasMap && !isLost ? backlog.Frames.Count : backlog.Surplus);
        isLost |= frontEnd.Tracker.HasMap;
        Pose? bridged = live.Bridge(frame.Moment);
        frame.OdomFromCamera = bridged ?? live.OdomFromCamera;
        if (starter.Add(frame, bridged is not null) is { } seed && Start(seed) is { } alignment)
        {
            return Tracked(frame, alignment);
        }

        Health = Health with { Points = 0, Scale = bridged is null ? Health.Scale : ScaleSource.Wheels };
        return live.Blind(frame.Moment, isLost ? TrackingState.Lost : TrackingState.Starting, backlog.Frames[^1].IsLinked);
    }

    /// <summary>Guessed depths hold the heading, but not a translation. As soon as there is one, a proper start takes over.</summary>
    private void SeekSuccessor(Frame tracked)
    {
        ReleaseBacklog(backlog.Surplus);
        if (starter.Add(lastFrame = tracked, isBridged: true) is { } seed)
        {
            isLost = Start(seed) is null;
        }
        else if (starter.First is { } first)
        {
            backlog.Release(backlog.Frames.IndexOf(first));
        }
    }

    private Alignment? Start(Seed seed)
    {
        Mapper mapper = mapping.Idle();
        mapper.Trajectory.Withdraw(from: backlog.Frames[0].Moment.Stamp);
        EndMap();
        if (new Replay(backlog, frontEnd, mapper, frames).Run(seed) is not { } alignment)
        {
            EndMap();
            return null;
        }

        (mapper.IsVerified, maps) = (true, maps + 1);
        Health = Health with { Keyframes = Health.Keyframes + mapper.Window.Newest.Number + 1 };
        live.Restart(frontEnd.Tracker.Reference);
        backlog.Release(backlog.Frames.Count);
        return alignment;
    }

    private void EndMap()
    {
        mapping.Idle().End();
        frontEnd.End();
        isGuessing = false;
    }

    /// <summary>Gives up on tracking the oldest waiting frames. Those that had a pose keep it.</summary>
    private void ReleaseBacklog(int count)
    {
        if (count == 0)
        {
            return;
        }

        Trajectory trajectory = mapping.Idle().Trajectory;
        foreach (WaitingFrame waiting in backlog.Release(count))
        {
            trajectory.AddBridged(waiting.Moment.Stamp, waiting.OdomFromCamera);
        }

        trajectory.Flush();
    }
}
