using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Sparrow.Cameras;
using Sparrow.Estimation.Placement;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Starting;

namespace Sparrow;

// How an odometer is made, fed and asked. The way of an image is in Odometer.cs.
public sealed partial class Odometer
{
    /// <param name="calibration">The camera.</param>
    /// <param name="settings">How to run.</param>
    /// <param name="listener">Receives the points, and each frame's final pose.</param>
    /// <exception cref="ArgumentException">The calibration or a setting is invalid.</exception>
    public Odometer(CameraCalibration calibration, OdometerSettings settings, IMapListener? listener = null)
        : this(calibration, settings, listener, NullLogger.Instance)
    {
    }

    internal Odometer(CameraCalibration calibration, OdometerSettings settings, IMapListener? listener, ILogger logger)
        : this(calibration, settings, listener, logger, new StageSettings())
    {
    }

    internal Odometer(
        CameraCalibration calibration, OdometerSettings settings, IMapListener? listener, ILogger logger, StageSettings stages)
    {
        ArgumentNullException.ThrowIfNull(calibration);
        ArgumentNullException.ThrowIfNull(settings);
        settings.Validate();
        WarmUp.Once();

        // Frames are in the window, new to it, in the queue, being prepared, or copied for a start.
        int framesInFlight = settings.Keyframes + 1 + stages.Mapping.QueueCapacity + 2;
        preprocessor = new(calibration, framesInFlight, stages.Rectification, stages.Images);
        shutter = new(preprocessor.Camera, new(calibration, preprocessor.Camera, stages.Rectification), stages.Shutter);
        faults = new(logger);
        MapSizes sizes = new(stages.Window.MaxPointsFor(settings), stages.Mapping.SmoothingLag);
        estimator = new(settings, stages.Estimation, sizes, listener, new(logger));
        Starter starter = new StageFactory(preprocessor, preprocessor.Frames, settings, stages, faults).NewStarter();
        starting = new(starter, preprocessor.Frames, settings.Live, stages.Start);
        viewCheck = new(preprocessor.Camera, stages.Images);
        warnings = new(logger);
        mapping = new(settings.Live, stages.Mapping);
    }

    /// <summary>
    /// The mount: the optical frame's pose on the robot, in metres. By default the camera is the base, and looks forward.
    /// </summary>
    public Pose BaseFromCamera
    {
        get => estimator.Rig.BaseFromCamera;
        set => estimator.Mount(Checked(value));
    }

    /// <summary>The IMU's pose on the robot, in metres. Until it is set, the IMU's readings are not used.</summary>
    public Pose? BaseFromImu
    {
        get => estimator.Rig.BaseFromImu;
        set => estimator.Rig.BaseFromImu = value is { } mount ? Checked(mount) : null;
    }

    /// <summary>The pinhole camera that images are resampled to.</summary>
    internal Pinhole WorkingCamera => preprocessor.Camera;

    /// <inheritdoc cref="StartingThread.IsIdle"/>
    internal bool IsStartIdle => starting.IsIdle;

    internal OdometerHealth Health =>
        new(estimator.Keyframes, Math.Max(estimator.Maps - 1, 0), TrackedMap?.PointsInView ?? 0, photometricError, estimator.ScaleSource)
        {
            Faults = faults.Counts + estimator.Faults.Counts,
            Calibration = estimator.Calibration,
            Readout = shutter.Readout,
            Warnings = warnings.Current,
            HasMendedLens = map?.HasMendedLens ?? false,
        };

    private TrackingState PublishedState => state switch
    {
        State.Starting => TrackingState.Starting,
        State.Lost => TrackingState.Lost,
        _ => TrackingState.Tracking,
    };

    private TrackingState StateWithoutImage => map is null ? TrackingState.Starting : TrackingState.Lost;

    private Map? TrackedMap => state == State.Lost ? null : map;

    /// <summary>
    /// Adds a reading of the wheels, in stamp order, from any thread. Readings may run up to a second ahead of the frames.
    /// </summary>
    public void AddWheelOdometry(long stamp, Pose wheelOdomFromBase) => estimator.Rig.Wheels.Add(stamp, wheelOdomFromBase);

    /// <summary>Adds a reading of the IMU, in stamp order, from any thread. Readings may run up to a second ahead of the frames.</summary>
    /// <param name="stamp">Nanoseconds, on the camera's clock.</param>
    /// <param name="angularVelocity">In radians a second, about the IMU's axes.</param>
    /// <param name="specificForce">In metres a square second, along those axes. At rest it is gravity's size, and points up.</param>
    public void AddImu(long stamp, Vector3d angularVelocity, Vector3d specificForce) =>
        estimator.Rig.Imu.Add(stamp, new(angularVelocity, specificForce));

    /// <summary>Stops its threads. What <see cref="Finish"/> has not handed over is lost.</summary>
    public void Dispose()
    {
        starting.Dispose();
        mapping.Dispose();
    }

    /// <summary>
    /// Takes over from another odometer with the same listener, which has finished: for a change of calibration or settings.
    /// The odom frame, the mount and the counts go on.
    /// </summary>
    internal void ContinueFrom(Odometer earlier)
    {
        earlier.estimator.Choices = estimator.Choices;
        estimator = earlier.estimator;
        faults.Add(earlier.faults.Counts);
    }

    /// <summary>Copies the last frame, at the size of <see cref="WorkingCamera"/>, and the points in it.</summary>
    internal void DescribeLastFrame(Span<byte> grey, List<SeenPoint> points)
    {
        preprocessor.CopyLastImage(grey);
        points.Clear();
        TrackedMap?.ProjectIntoLastFrame(points);
    }

    private static Pose Checked(Pose mount)
    {
        Pose unit = mount with { Rotation = mount.Rotation.Normalized() };
        return unit.IsFinite ? unit : throw new ArgumentException($"A mount must be finite, with a quaternion other than zero: {mount}.");
    }
}
