using Sparrow.Diagnostics;
using Sparrow.Fusion.Filter;
using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion;

/// <summary>Runs the filter for as long as there are wheels or an IMU to use, and places its frame in the odom frame.</summary>
/// <param name="gathered">The errors of the pose from before the filter began.</param>
/// <param name="faults">Hears of what fails.</param>
internal sealed class RobotFilter(DriftCovariance gathered, FaultLog faults)
{
    private static readonly FilterSettings Settings = FilterSettings.Default;

    private readonly DriftCovariance now = new();

    /// <summary>Made when it is first needed, since a camera alone has no use for its two megabytes.</summary>
    private FilterHistory? history;
    private Installation sensors;
    private Pose odomFromFilter = Pose.Identity;
    private DeadReckoning reckoning;

    public bool IsRunning => history is { IsEmpty: false };

    public ref readonly Progress Progress => ref History.Progress;

    /// <summary>Whether it can say where the robot is. An IMU alone cannot until the camera has given it a velocity.</summary>
    public bool HasPose => IsRunning && (Progress.KnowsVelocity || sensors.Wheels is not null);

    public ScaleSource Source => sensors.Wheels is null ? ScaleSource.Imu : ScaleSource.Wheels;

    public Pose BaseFromCamera => State.BaseFromCamera;

    public Pose OdomFromBase => odomFromFilter * State.Pose;

    /// <summary>Where it has the keyframe that the camera last measured from.</summary>
    public Pose OdomFromKeyframe => odomFromFilter * State.Keyframe;

    private FilterHistory History => history ??= new(faults);

    private RobotState State => History.Filter.State;

    /// <summary>The metres in a unit of a map, and their relative error, if it knows them.</summary>
    public Found? ScaleOf(int map) =>
        IsRunning && Progress.Map == map && Progress.KnowsScale ? new(State.Scale, Deviation(Errors.Scale) / State.Scale) : null;

    /// <summary>Goes on to a new frame by the wheels and the IMU. It begins, ends or begins again as they come and go.</summary>
    /// <param name="stamp">The frame's.</param>
    /// <param name="usable">The sensors now.</param>
    /// <param name="odomFromBase">The last published pose, where a new filter begins.</param>
    /// <param name="lastStamp">That pose's, if it is of the frame before.</param>
    public DeadReckoning? Predict(long stamp, in Installation usable, Pose odomFromBase, long? lastStamp)
    {
        bool hasSensors = usable.Wheels is not null || usable.Imu is not null;
        bool isRemounted = usable.BaseFromCamera != sensors.BaseFromCamera;
        if (!hasSensors || isRemounted)
        {
            Stop();
        }

        if (!hasSensors)
        {
            return null;
        }

        bool begins = !IsRunning;
        bool wasSlipping = !begins && Progress.Overruled.HasFlag(Witnesses.Wheels);
        Use(usable);
        if (begins && lastStamp is { } before)
        {
            History.Add(before);
        }

        History.Add(stamp);
        History.OutdateLate(sensors);
        History.Run(sensors);
        if (begins)
        {
            Begin(odomFromBase);
        }

        // Without an IMU, wheels that the camera has just overruled are all there is to predict by, and likely wrong again.
        bool isPredicted = !begins && (Progress.Believed(Witnesses.Imu) || (Progress.Believed(Witnesses.Wheels) && !wasSlipping));
        reckoning = isPredicted ? reckoning.After(PredictedStep()) : NewRun();
        return reckoning;
    }

    /// <summary>Adds the camera's word on the newest frame.</summary>
    /// <returns>Whether it was believed.</returns>
    public bool Offer(in Sighting sighting)
    {
        History.SetSighting(History.Newest, sighting);
        History.Run(sensors);
        return Progress.Believed(Witnesses.Camera);
    }

    /// <summary>Runs the recent frames again as a new map saw them. If the other sensors refute that, they are run as before.</summary>
    /// <param name="sightings">By stamp, oldest first. The last is of the newest frame.</param>
    /// <returns>Whether the map was believed.</returns>
    public bool Offer(List<(long Stamp, Sighting Sighting)> sightings)
    {
        Dictionary<long, Sighting> byStamp = sightings.ToDictionary();
        long first = sightings.Select(each => History.Find(each.Stamp)).OfType<long>().First();
        List<long> frames = [.. Enumerable.Range(0, (int)(History.Newest - first) + 1).Select(offset => first + offset)];
        List<Sighting?> before = frames.ConvertAll(frame => History[frame].Sighting);
        frames.ForEach(frame => History.SetSighting(frame, byStamp.TryGetValue(History[frame].Stamp, out Sighting seen) ? seen : null));
        History.Run(sensors);

        int overruled = frames.Count(frame => History[frame].After.Progress.Overruled.HasFlag(Witnesses.Camera));
        int seen = frames.Count(frame => History[frame].Sighting is not null);
        bool hasSize = !Progress.KnowsVelocity || State.Scale > Settings.LeastSceneDepth * sightings[^1].Sighting.Keyframe.InverseDepth;
        if (Progress.Believed(Witnesses.Camera) && overruled <= Settings.LargestOverruledShare * seen && hasSize)
        {
            return true;
        }

        frames.ForEach(frame => History.SetSighting(frame, before[(int)(frame - first)]));
        History.Run(sensors);
        return false;
    }

    /// <summary>Moves the filter's frame, without turning it, so that the base is at a place.</summary>
    public void MoveTo(Vector3d position) =>
        odomFromFilter = new Pose(Rotation.Identity, position - OdomFromBase.Translation) * odomFromFilter;

    /// <summary>Ends the filter. Its errors stay part of the pose's.</summary>
    public void Stop()
    {
        if (HasPose)
        {
            gathered.Add(PoseError());
        }

        history?.Clear();
    }

    public Belief Believe()
    {
        Progress progress = Progress;
        Covariance ofVelocity = History.Newest == 0
            ? Covariances.Round(Settings.UnknownVelocity, Settings.UnknownVelocity)
            : Covariances.Transform(History.Filter.CovarianceOf(default(StepOfBase)), Pose.Identity, 1, Math.Pow(progress.Seconds, -2));
        Covariances.AddOuter(ref ofVelocity, new(progress.Dissent, default));
        now.CopyFrom(gathered);
        now.Add(PoseError());

        // Without an IMU the filter takes the wheels' metres as true, so their error is added here.
        double scaleError = progress.HasHadImu ? 0 : Settings.WheelDistanceError;
        Twist velocity = 1 / progress.Seconds * State.Step;
        now.AddScaleError(odomFromFilter.Translation, scaleError);
        Covariances.AddOuter(ref ofVelocity, new(scaleError * velocity.Linear, default));
        return new(OdomFromBase, BaseFromCamera, velocity, progress.Seconds, now.At(OdomFromBase.Translation), ofVelocity, IsMetric: true);
    }

    /// <summary>Null until the camera has been believed beside another sensor.</summary>
    public FoundCalibration? Calibration()
    {
        if (!IsRunning || Progress.AgreedWay == 0)
        {
            return null;
        }

        RobotState state = State;
        Found Wheel(int index) => new(state.WheelErrors[index], Deviation(Errors.Wheels + index));
        Found distance = Progress.HasHadImu ? Wheel(0) : new(0, Settings.WheelDistanceError);
        return new(
            state.BaseFromCamera,
            new(Deviation(Errors.CameraMount), Deviation(Errors.CameraMount + 1), Deviation(Errors.CameraMount + 2)),
            new(state.Delay, Deviation(Errors.Delay)),
            sensors.Wheels is null ? null : new(distance, Wheel(1), Wheel(2)),
            sensors.Imu is null ? null : new(state.GyroscopeBias, state.AccelerometerBias));
    }

    private double Deviation(int error) => Math.Sqrt(Math.Max(History.Filter.Variance(error), 0));

    private DeadReckoning NewRun() => new(reckoning.Run + 1, new(Pose.Identity, 0, 0));

    /// <summary>A sensor that has proved wrong is taken out of the recent past too. One that has merely fallen silent is not.</summary>
    private void Use(in Installation usable)
    {
        bool imuChanges = (usable.Imu is null) != (sensors.Imu is null) || usable.BaseFromImu != sensors.BaseFromImu;
        if (IsRunning && imuChanges && Progress.Heard.HasFlag(Witnesses.Imu))
        {
            History.Outdate(History.Oldest);
        }

        sensors = usable;
    }

    /// <summary>The filter's frame is level if it has an IMU, so then only the heading is taken over.</summary>
    private void Begin(Pose odomFromBase)
    {
        odomFromFilter = odomFromBase * State.Previous.Inverse();
        if (sensors.Imu is not null)
        {
            Rotation levelling = Rotation.Between(odomFromFilter.Rotation * Vector3d.Axis(2), Vector3d.Axis(2));
            odomFromFilter = new(levelling * odomFromFilter.Rotation, odomFromBase.Translation);
        }
    }

    private PredictedMotion PredictedStep()
    {
        RobotState state = State;
        Covariance ofStep = History.Filter.CovarianceOf(default(StepOfBase));
        Pose step = (state.Previous * state.BaseFromCamera).Inverse() * state.Pose * state.BaseFromCamera;
        return new(step, Math.Pow(Covariances.LinearDeviation(ofStep), 2), Math.Pow(Covariances.AngularDeviation(ofStep), 2));
    }

    /// <summary>As the covariance of a small motion of the odom frame.</summary>
    private Covariance PoseError()
    {
        Covariance inFilter = default;
        for (int row = 0; row < 6; row++)
        {
            History.Filter.Covariance.Slice((Errors.Pose + row) * Errors.Size + Errors.Pose, 6).CopyTo(inFilter[(6 * row)..]);
        }

        return Covariances.Transform(inFilter, odomFromFilter, 1, 1);
    }
}
