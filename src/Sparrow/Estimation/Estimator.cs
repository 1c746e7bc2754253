using Sparrow.Diagnostics;
using Sparrow.Estimation.Filter;
using Sparrow.Estimation.Installation;
using Sparrow.Estimation.Placement;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Sensors;
using Sparrow.Starting;
using Sparrow.Tracking;

namespace Sparrow.Estimation;

/// <summary>
/// Alone knows where the robot is in the odom frame. For each frame it predicts the motion, then takes the camera's measurement and
/// may reject it, and then gives the estimate. It outlives every map.
/// </summary>
internal sealed class Estimator
{
    private readonly EstimationSettings settings;
    private readonly CameraClock clock = new();
    private readonly FilterHistory history;
    private readonly RejectionRates rejections;
    private readonly MapPlacement placement;
    private readonly OdomFrame odom = new();
    private readonly PublishedPose published = new();
    private VisualOdometry camera;
    private FrameHeader header;
    private DeadReckoning reckoning = new(0, Pose.Identity);
    private long lastPosedStamp = long.MinValue;
    private long? lastSeenStamp;

    /// <summary>When the present map began.</summary>
    private long mapStamp;

    public Estimator(OdometerSettings choices, EstimationSettings settings, MapSizes sizes, IMapListener? listener, FaultLog faults)
    {
        this.settings = settings;
        Faults = faults;
        Rig = new(settings.Sensors, settings.Installation, faults);
        history = new(Rig, settings.Filter, Stamps.Nanoseconds(settings.Sensors.Retention / 2), faults);
        rejections = new(settings.Installation);
        placement = new(choices, settings.Placement, sizes, settings.Filter.GuessedSceneDepth, listener, faults);
        camera = new(settings.Camera);
    }

    public FaultLog Faults { get; }

    public SensorRig Rig { get; }

    /// <summary>The user's settings, which may change between two maps.</summary>
    public OdometerSettings Choices
    {
        get => placement.Scales.Choices;
        set => placement.Scales.Choices = value;
    }

    /// <summary>How many maps have begun.</summary>
    public int Maps { get; private set; }

    /// <summary>How many keyframes they have had.</summary>
    public int Keyframes { get; private set; }

    /// <summary>Where metres come from now. A sensor that has stopped gives none, though its unit lives on.</summary>
    public ScaleSource ScaleSource { get; private set; } = ScaleSource.None;

    /// <summary>As it was last found.</summary>
    public FoundCalibration? Calibration { get; private set; }

    /// <summary>Metres per map unit. Null until the scale has been observed.</summary>
    public double? MetresPerUnit => Filter.ObservedScale()?.Value;

    /// <summary>Odom units per map unit. Null while the odom frame has metres and the map's scale is a guess.</summary>
    public double? MapUnit =>
        !Chain.IsEmpty && (Chain.Newest.Scale.IsMeasured || !(HasMetres || Chain.Newest.Scale.IsMetric)) ? Chain.Newest.LinkScale : null;

    /// <summary>Whether an accelerometer holds the odom frame level.</summary>
    public bool IsLevel => HasMetres && Rig.Present.HasFlag(SensorSet.Accelerometer);

    /// <summary>Whether the wheels or the IMU give the pose in metres, with or without an image.</summary>
    public bool HasMetres => Rig.Present.HasFlag(SensorSet.Wheels) || Best.Status.HasMetricVelocity;

    /// <summary>
    /// Whether wheels that have worked read no more than their noise, and the camera has not been lost for so long that
    /// they may have frozen.
    /// </summary>
    public bool IsParked =>
        !IsMoving && Best.Accepts(SensorSet.Wheels) && Rig.HaveWheelsMoved && SecondsUnseen < 2 * settings.Installation.LargestDelay;

    /// <summary>
    /// Whether the depths have been poor and there are only wheels. Without a gyroscope a bent map bends the heading, and the wheels give a
    /// new one its scale at once.
    /// </summary>
    public bool WantsNewMap => camera.HasHadPoorDepths && Rig.Present == SensorSet.Wheels;

    /// <summary>Whether the IMU agrees that the robot is parked, and so did the camera a moment ago.</summary>
    public bool CanSpareImage => IsParked && Best.Accepts(SensorSet.Gyroscope) && SecondsUnseen < settings.ParkedImagePeriod;

    /// <summary>Whether the other sensors have measured a motion up to the frame that was last predicted.</summary>
    public bool IsMoving { get; private set; }

    /// <inheritdoc cref="VisualOdometry.IsViewSuspect"/>
    public bool IsViewSuspect { get; set; }

    private FrameFilter Filter => history.Filter;

    private Hypothesis Best => Filter.MostLikely;

    private KeyframeChain Chain => placement.Chain;

    /// <summary>Whether the odom frame's unit is the metre.</summary>
    private bool UnitIsMetre => HasMetres || placement.Scales.Current.IsMetric;

    private double SecondsUnseen => lastSeenStamp is { } seen ? Stamps.Seconds(header.Stamp - seen) : double.PositiveInfinity;

    private ScaleSource MetricSensor => Rig.Present.HasFlag(SensorSet.Wheels) ? ScaleSource.Wheels : ScaleSource.Imu;

    /// <summary>Takes the camera's mount for the next frames. The base keeps its pose, unless the camera alone places it.</summary>
    public void Mount(Pose baseFromCamera)
    {
        if (Maps == 0 && baseFromCamera != Rig.BaseFromCamera)
        {
            placement.Trajectory.Remount(Rig.BaseFromCamera.Inverse() * baseFromCamera);
        }

        Rig.BaseFromCamera = baseFromCamera;
    }

    public void AddWarnings(WarningList list)
    {
        Rig.AddWarnings(list);
        rejections.AddWarnings(list);
    }

    /// <summary>Goes on to a frame's time by the other sensors, if there are any.</summary>
    /// <returns>What they say of the frame.</returns>
    public FrameHeader Predict(long stamp, bool hasImage)
    {
        Pose previousMount = Filter.BaseFromCamera();
        bool isReinstalled = Rig.Update(stamp, Choices.ScaleSource, Filter.Delays(Rig.Installed));
        if (isReinstalled)
        {
            rejections.Clear();
        }

        ClockFit fit = hasImage ? clock.Add(stamp) : new(0, 0, Filter.Interval.Clock.Jitter);
        history.Open(new(stamp, fit, Rig.BaseFromCamera, Rig.Present), isReinstalled);
        bool hasSensors = Rig.Present != SensorSet.None;
        IsMoving = hasSensors && Filter.PredictsMotion(settings.Filter);
        reckoning = reckoning.After(hasSensors && !isReinstalled ? Filter.Prediction(previousMount) : null);
        header = new(stamp, 0, hasSensors ? reckoning : null)
        {
            Jitter = Best.Filter.State.JitterOf(fit.Scatter),
            TurnRate = hasSensors ? Filter.TurnRate() : null,
        };
        return header;
    }

    /// <summary>Updates the filter by the frame that was last predicted.</summary>
    /// <returns>False if the most likely hypothesis rejects the camera.</returns>
    public bool TryAccept(in TrackedFrame tracked)
    {
        camera.IsViewSuspect = IsViewSuspect;
        long time = header.Stamp - Stamps.Nanoseconds(header.Jitter);
        history.Close(WithScale(Read(camera, time, tracked.KeyframeFromFrame, tracked.Alignment)));
        return !Best.Rejects(SensorSet.Camera);
    }

    /// <summary>
    /// The same for the frames of a new map. If it is accepted, it replaces the present one, which must have had its last keyframe.
    /// </summary>
    public bool TryBegin(NewMap map)
    {
        VisualOdometry next = new(settings.Camera) { IsViewSuspect = IsViewSuspect };
        Dictionary<long, CameraReading> readings = Read(next, map);
        double leastScale = settings.Filter.LeastSceneDepth * map.Keyframes[^1].TypicalInverseDepth;
        bool IsPlausible(Hypothesis best) =>
            !best.Rejects(SensorSet.Camera)
            && best.Status.CameraRejections <= settings.LargestRejectedShare * readings.Count
            && (!best.Status.HasMetricVelocity || best.Filter.State.Scale > leastScale);

        if (Rig.Present != SensorSet.None && !history.TryReplace(readings, IsPlausible))
        {
            return false;
        }

        Maps++;
        Keyframes += map.Keyframes.Count;
        mapStamp = map.Newest.Header.Stamp;
        camera = next;
        Pose mount = Rig.Present == SensorSet.None ? Rig.Installed.BaseFromCamera(Rig.BaseFromCamera) : Filter.BaseFromCamera();
        placement.Begin(map, Fused(), mount, published.OdomFromBase * mount);
        if (!Filter.Interval.HasMetricSensor || Rig.Present == SensorSet.None)
        {
            // Only now is the map's unit known.
            history.TryReplace(readings.ToDictionary(each => each.Key, each => WithScale(each.Value)), _ => true);
        }

        published.IsContinuous = published.HasBegun;
        return true;
    }

    /// <summary>
    /// Whether a map whose newest frame has had its estimate can still be begun: nothing may have been built on that since.
    /// </summary>
    public bool CanBeginLate(NewMap map) =>
        map.Newest.Header.Stamp == header.Stamp || (Rig.Present == SensorSet.None && lastPosedStamp <= map.Newest.Header.Stamp);

    /// <summary>Takes the newest frame of a map that was begun only after that frame's estimate, and just before the end.</summary>
    public void AddLastFrame(in TrackedFrame tracked) => placement.Trajectory.Add(tracked.Header.Stamp, tracked, published: null);

    /// <summary>Takes the present map's next keyframe.</summary>
    public void AddKeyframe(KeyframeReport report)
    {
        Keyframes++;
        camera.AddKeyframe(report);
        placement.Add(report, Fused(), Filter.BaseFromCamera());
    }

    /// <summary>The estimate for the frame that was last predicted.</summary>
    /// <param name="state">What the odometer is doing.</param>
    /// <param name="tracked">Where the camera was found on the map, if it was, and was accepted.</param>
    public Estimate Update(TrackingState state, in TrackedFrame? tracked)
    {
        history.Close(null);
        lastSeenStamp = tracked is null ? lastSeenStamp : header.Stamp;
        SensorSet rejected = Rig.Present == SensorSet.None ? SensorSet.None : Best.Status.Rejected;
        rejections.Add(rejected, Filter.Interval.Seconds);
        Calibration = Filter.Calibration(Rig.Installed) ?? Calibration;

        Estimate estimate = HasMetres || (tracked is not null && !AwaitsFirstMetres()) ? Publish(tracked) : default;
        if (estimate.HasPose || tracked is not null)
        {
            placement.Trajectory.Add(header.Stamp, tracked, estimate.HasPose ? estimate.OdomFromCamera : null);
        }

        published.IsContinuous = estimate.HasPose;
        lastPosedStamp = estimate.HasPose ? header.Stamp : lastPosedStamp;
        bool isByHeight = placement.Scales.Current.Source == ScaleSource.Height;
        ScaleSource = HasMetres ? MetricSensor : isByHeight ? ScaleSource.Height : ScaleSource.None;
        return estimate with { Stamp = header.Stamp, State = state, IsMetric = UnitIsMetre, Rejected = rejected };
    }

    /// <summary>Hands every remaining pose and point to the listener. The next frame has nothing to do with the last.</summary>
    public void Finish()
    {
        placement.Finish();
        history.Interrupt();
        Rig.Interrupt();
        clock.Clear();
        odom.Resume();
        lastPosedStamp = long.MinValue;
        lastSeenStamp = null;
        published.IsContinuous = false;
    }

    private Estimate Publish(in TrackedFrame? tracked)
    {
        ref State state = ref Best.Filter.State;
        Pose mount = Filter.BaseFromCamera();
        if (!HasMetres && tracked is { } seen)
        {
            Pose odomFromBase = Chain.OdomFromFrame(seen.KeyframeNumber, seen.KeyframeFromFrame) * mount.Inverse();
            odom.FollowMap(state.OdomFromBase, odomFromBase, holdsRotation: Rig.Present.HasFlag(SensorSet.Gyroscope));
        }
        else
        {
            // While no pose on the first map is final, the whole of it is about to be resized to the filter's metres.
            Pose previous = state.OdomFromBase * Pose.Exp(-Filter.Interval.Seconds * state.Velocity);
            bool isResized = Maps == 1 && Chain.IsLoose && placement.Scales.IsSettling;
            odom.FollowFilter(previous, published.HasBegun && !isResized ? published.OdomFromBase : null, IsLevel);
        }

        Estimate best = Filter.ToEstimate(odom.FromFilter, HasMetres ? null : Chain.Newest.LinkScale, Rig.Installed);
        Covariance ofVelocity = best.VelocityCovariance;

        // After a loss the step is the mean of a longer time, which says little of now.
        double change = published.IsContinuous ? 0 : settings.Filter.VelocityWalk * Math.Sqrt(Filter.Interval.Seconds / 3);
        Covariances.Add(ref ofVelocity, Covariances.Isotropic(change, change));

        // The mount is in metres, so in another unit its share of the motion is wrong.
        Covariances.AddOuter(ref ofVelocity, new(UnitIsMetre ? default : best.Velocity.Angular.Cross(mount.Translation), default));
        double depth = Chain.IsEmpty ? settings.Filter.GuessedSceneDepth : Chain.SceneDepth;
        Estimate estimate = published.Follow(best with { VelocityCovariance = ofVelocity }, Filter.Interval.Seconds, depth);
        return estimate with { OdomFromCamera = estimate.OdomFromBase * mount };
    }

    /// <summary>An IMU usually gives metres within a second. A path begun in another unit would stay wrong for much longer.</summary>
    private bool AwaitsFirstMetres() =>
        Filter.Interval.HasMetricSensor
        && !published.HasBegun
        && !Chain.Newest.Scale.IsMetric
        && Stamps.Seconds(header.Stamp - mapStamp) < settings.PatienceForMetres;

    private Dictionary<long, CameraReading> Read(VisualOdometry source, NewMap map)
    {
        Dictionary<long, CameraReading> readings = [];
        int keyframes = 0;
        foreach (PlacedFrame frame in map.Frames)
        {
            for (; keyframes <= frame.KeyframeNumber; keyframes++)
            {
                source.AddKeyframe(map.Keyframes[keyframes]);
            }

            if (frame.Alignment is { } alignment)
            {
                readings.Add(frame.Stamp, Read(source, frame.Stamp, frame.KeyframeFromFrame, alignment));
            }
        }

        map.Keyframes[keyframes..].ForEach(source.AddKeyframe);
        return readings;
    }

    /// <summary>The installation's fit sees each motion, since a wrong installation makes the filter reject the right ones.</summary>
    private CameraReading Read(VisualOdometry source, long time, Pose keyframeFromFrame, in Alignment alignment)
    {
        long before = source.Last?.Time ?? time;
        CameraReading reading = source.Add(time, keyframeFromFrame, alignment);
        if (reading.Motion is { } motion && !source.IsViewSuspect)
        {
            Rig.AddCameraMotion(before, time, motion.Scaled(reading.InverseDepth));
        }

        return reading;
    }

    private CameraReading WithScale(in CameraReading reading) => reading with
    {
        GivenScale = new(Chain.Newest.LinkScale, placement.Scales.Error),
        ScaleDrift = Chain.Newest.Scale.Source == ScaleSource.Height && !HasMetres ? 0 : reading.ScaleDrift,
    };

    /// <summary>What the filter knows of the present map, if it has another sensor than the camera.</summary>
    private FusedMap? Fused()
    {
        if (Rig.Present == SensorSet.None || camera.Last is not { } last)
        {
            return null;
        }

        ref State state = ref Best.Filter.State;
        Found? scale = Filter.ObservedScale();
        Pose frameFromKeyframe = (last.WorldFromFrame.Inverse() * camera.WorldFromKeyframe).Scaled(scale?.Value ?? 0);
        Pose odomFromKeyframe = odom.FromFilter * state.OdomFromBase * state.Clone * frameFromKeyframe;
        return new(scale, Filter.Interval.HasMetricSensor ? MetricSensor : ScaleSource.None, odomFromKeyframe);
    }
}
