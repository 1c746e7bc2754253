using Sparrow.Diagnostics;
using Sparrow.Fusion.Checks;
using Sparrow.Fusion.Filter;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Sensors;
using Sparrow.Starting;
using Sparrow.Tracking;

namespace Sparrow.Fusion;

/// <summary>
/// Alone knows where the robot is in the odom frame. For each frame it predicts the motion, then hears the camera and may overrule it,
/// and then gives the estimate. It outlives every map.
/// </summary>
internal sealed class SensorFusion
{
    private readonly PublishedPose published = new();
    private readonly MapPlacement placement;
    private readonly RobotFilter filter;
    private readonly CameraAlone cameraAlone;

    /// <summary>Of the present map's newest keyframe.</summary>
    private VisualNoise noise;
    private long lastStamp;
    private long lastPosedStamp = long.MinValue;

    /// <summary>When the present map began.</summary>
    private long mapStamp;
    private bool filterHadPose;
    private bool isMapDoubted;

    public SensorFusion(OdometerSettings settings, IMapListener? listener, FaultLog faults)
    {
        DriftCovariance gathered = new();
        Faults = faults;
        Rig = new(faults);
        placement = new(settings, listener, faults);
        filter = new(gathered, faults);
        cameraAlone = new(placement.Chain, gathered);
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

    /// <summary>The size of the map's unit, if the other sensors' metres can be turned into it.</summary>
    public double? MetresPerUnit => filter.ScaleOf(Maps)?.Value;

    /// <summary>The same in the odom frame's unit, whatever that is; null while it is only a guess at the metre.</summary>
    public double? MapUnit =>
        !Chain.IsEmpty && (
            Chain.Newest.Scale.IsMeasured || !(filter.HasPose || Chain.Newest.Scale.IsMetric)) ? Chain.Newest.LinkScale : null;

    /// <summary>Whether an IMU holds the odom frame level.</summary>
    public bool IsLevel => filter.HasPose && Rig.Usable.Imu is not null;

    /// <summary>
    /// Whether wheels that are known to work stand still, and the camera has not been lost for so long that they may have frozen.
    /// </summary>
    public bool IsParked =>
        filter is { IsRunning: true, Status.IsParked: true }
        && filter.Status.SecondsUnseen < CheckSettings.Default.FrozenWheelTime
        && Rig.Wheels.LastMotion is not null;

    /// <summary>Whether the IMU agrees that the robot is parked, and so did the camera a moment ago.</summary>
    public bool CanSpareImage =>
        IsParked && filter.Status.Accepted(Witnesses.Imu) && filter.Status.SecondsUnseen < CheckSettings.Default.ParkedImagePeriod;

    /// <summary>Whether a part of the image stays in place however the camera moves, so that it may be tracking that.</summary>
    public bool IsViewDoubted { get; set; }

    /// <summary>
    /// Whether the map grew in such a view with nothing to check it, and the view is clear again. Its depths may be those of a false
    /// motion, and would turn the true one into another.
    /// </summary>
    public bool IsMapSpoilt => isMapDoubted && !IsViewDoubted && !filter.HasPose;

    public SensorWarning? MountFault => Rig.MountFault(BaseFromCamera, filter.IsRunning ? filter.Status.AgreedDistance : 0);

    private KeyframeChain Chain => placement.Chain;

    /// <summary>The mount as it is known now.</summary>
    private Pose BaseFromCamera => filter.IsRunning ? filter.BaseFromCamera : Rig.Usable.BaseFromCamera;

    /// <summary>
    /// Takes the camera's mount. Before the first map the base keeps its pose; afterwards the camera does.
    /// </summary>
    public void Mount(Pose baseFromCamera)
    {
        if (baseFromCamera == Rig.BaseFromCamera)
        {
            return;
        }

        Pose oldFromNew = BaseFromCamera.Inverse() * baseFromCamera;
        if (Maps == 0)
        {
            placement.Trajectory.Remount(oldFromNew);
        }
        else
        {
            published.OdomFromBase *= BaseFromCamera * baseFromCamera.Inverse();
        }

        filter.Stop();
        Rig.BaseFromCamera = baseFromCamera;
    }

    /// <summary>Goes on to a frame's time by the other sensors, if there are any.</summary>
    public DeadReckoning? Predict(long stamp)
    {
        Rig.Update(stamp, Choices.ScaleSource);
        return filter.Predict(stamp, Rig.Usable, published.OdomFromBase, published.IsContinuous ? lastStamp : null);
    }

    /// <summary>Updates the filter by a tracked frame, unless the other sensors overrule it.</summary>
    public bool TryAccept(in TrackedFrame tracked)
    {
        long stamp = tracked.Header.Stamp;
        Rig.AddCameraTurn(stamp - Stamps.Nanoseconds(tracked.Seconds), stamp, tracked.Seconds * tracked.Velocity.Angular);
        Alignment alignment = tracked.Alignment;
        return !filter.IsRunning || filter.Update(noise.Read(tracked.KeyframeFromFrame, alignment.Covariance, alignment.Fit.Agreement));
    }

    /// <summary>The same for the frames of a new map. If they are accepted, <see cref="BeginMap"/> must follow.</summary>
    public bool TryAccept(NewMap map)
    {
        if (!filter.IsRunning)
        {
            return true;
        }

        List<VisualNoise> keyframes = map.Keyframes.ConvertAll(report => new VisualNoise(Maps + 1, report));
        List<(long Stamp, CameraReading Reading)> readings = [];
        foreach (PlacedFrame frame in map.Frames)
        {
            if (frame.Alignment is { } alignment)
            {
                VisualNoise keyframe = keyframes[frame.KeyframeNumber];
                readings.Add((frame.Stamp, keyframe.Read(frame.KeyframeFromFrame, alignment.Covariance, alignment.Fit.Agreement)));
            }
        }

        if (filter.TryReplayMap(readings))
        {
            return true;
        }

        long from = map.Keyframes[0].Header.Stamp;
        Pose motion = readings[^1].Reading.Keyframe.WorldFromCamera * map.Newest.KeyframeFromFrame;
        Rig.AddCameraTurn(from, map.Newest.Header.Stamp, motion.Rotation.Log());
        Rig.AddRefusedMap(from, map.Newest.Header.Stamp, motion.Translation, filter.Status.AgreedDistance);
        return false;
    }

    /// <summary>Ends the present map, if there is one, and goes on with a new one.</summary>
    public void BeginMap(NewMap map)
    {
        Maps++;
        isMapDoubted = false;
        mapStamp = map.Newest.Header.Stamp;
        Keyframes += map.Keyframes.Count;
        noise = new(Maps, map.Keyframes[^1]);
        Pose odomFromCamera = published.OdomFromBase * BaseFromCamera;
        placement.Begin(map, Fused(), BaseFromCamera, odomFromCamera);
        cameraAlone.Restart(odomFromCamera, wasBlind: published is { HasBegun: true, IsContinuous: false });
        published.IsContinuous = published.HasBegun;
    }

    /// <summary>
    /// Whether a map whose newest frame has had its estimate can still be begun: nothing may have been built on that since.
    /// </summary>
    public bool CanBeginLate(NewMap map) =>
        map.Newest.Header.Stamp == lastStamp || (!filter.IsRunning && lastPosedStamp <= map.Newest.Header.Stamp);

    /// <summary>Takes the newest frame of a map that was begun only after that frame's estimate, and just before the end.</summary>
    public void AddLastFrame(in TrackedFrame tracked) => placement.Trajectory.Add(tracked.Header.Stamp, tracked, published: null);

    /// <summary>Takes the present map's next keyframe.</summary>
    public void AddKeyframe(KeyframeReport report)
    {
        Keyframes++;
        noise = new(Maps, report);
        placement.Add(report, Fused(), BaseFromCamera);
        if (!filter.HasPose)
        {
            cameraAlone.AddKeyframe(noise);
            isMapDoubted |= IsViewDoubted;
        }
    }

    /// <summary>The estimate for the frame that was last predicted.</summary>
    /// <param name="stamp">The frame's.</param>
    /// <param name="state">What the odometer is doing.</param>
    /// <param name="tracked">Where the camera was found on the map, if it was, and was believed.</param>
    public Estimate Update(long stamp, TrackingState state, in TrackedFrame? tracked)
    {
        Estimate estimate = new() { IsMetric = placement.Scales.Current.IsMetric };
        if (ToBelief(stamp, tracked) is { } belief)
        {
            estimate = published.Follow(belief, Chain.IsEmpty ? FilterSettings.Default.GuessedSceneDepth : Chain.SceneDepth);
        }

        if (estimate.HasPose || tracked is not null)
        {
            placement.Trajectory.Add(stamp, tracked, estimate.HasPose ? estimate.OdomFromCamera : null);
        }

        if (filter.IsRunning)
        {
            Rig.AddVerdict(filter.Status);
        }

        published.IsContinuous = estimate.HasPose;
        filterHadPose = filter.HasPose;
        lastStamp = stamp;
        lastPosedStamp = estimate.HasPose ? stamp : lastPosedStamp;
        Calibration = filter.Calibration() ?? Calibration;
        bool isByHeight = placement.Scales.Current.Source == ScaleSource.Height;
        ScaleSource = filter.HasPose ? filter.Source : isByHeight ? ScaleSource.Height : ScaleSource.None;
        return estimate with { Stamp = stamp, State = state, Overruled = filter.IsRunning ? filter.Status.Overruled : Witnesses.None };
    }

    /// <summary>Hands every remaining pose and point to the listener. The next frame has nothing to do with the last.</summary>
    public void Finish()
    {
        placement.Finish();
        filter.Stop();
        Rig.Interrupt();
        lastPosedStamp = long.MinValue;
        published.IsContinuous = false;
    }

    private Belief? ToBelief(long stamp, in TrackedFrame? tracked)
    {
        if (filter.HasPose)
        {
            if (!filterHadPose && published.HasBegun)
            {
                TakeOverFromCamera();
            }

            return filter.ToBelief();
        }

        if (filterHadPose && filter.IsRunning)
        {
            filter.HandOverErrors();
        }

        if (tracked is not { } seen || AwaitsFirstMetres(stamp))
        {
            return null;
        }

        Belief belief =
            cameraAlone.ToBelief(seen, noise, Stamps.Seconds(stamp - lastStamp), BaseFromCamera, awaitsMetres: filter.IsRunning);
        return IsViewDoubted || isMapDoubted ? cameraAlone.Doubted(belief) : belief;
    }

    /// <summary>
    /// The filter's position meant nothing until now, so it is moved to the published one, unless the map can still be resized.
    /// </summary>
    private void TakeOverFromCamera()
    {
        if (Maps > 1 || !Chain.IsLoose)
        {
            filter.MovePreviousTo(published.OdomFromBase.Translation);
        }

        if (!published.IsContinuous && !Chain.IsEmpty)
        {
            cameraAlone.Restart(published.OdomFromBase * BaseFromCamera, wasBlind: true);
        }
    }

    /// <summary>An IMU usually gives metres within a second. A path begun in another unit would stay wrong for much longer.</summary>
    private bool AwaitsFirstMetres(long stamp) =>
        filter.IsRunning
        && !published.HasBegun
        && !Chain.Newest.Scale.IsMetric
        && Stamps.Seconds(stamp - mapStamp) < ScaleSettings.Default.PatienceForMetres;

    /// <summary>The filter may be a keyframe behind, since it moves on to one only when a frame has been tracked on it.</summary>
    private FusedMap? Fused()
    {
        if (!filter.IsRunning || filter.Status.Map != Maps)
        {
            return null;
        }

        Found? scale = filter.ScaleOf(Maps);
        Pose link = filter.Status.WorldFromKeyframe.Inverse() * noise.Keyframe.WorldFromCamera;
        return new(scale, filter.Source, filter.OdomFromKeyframe * link.Scaled(scale?.Value ?? 0));
    }
}
