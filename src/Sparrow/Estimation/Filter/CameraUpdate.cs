using Sparrow.Geometry;

namespace Sparrow.Estimation.Filter;

/// <summary>
/// The camera measures its motion since the last tracked frame, in the map's unit. That motion moves the state's clone, and the
/// measurement is that the camera is now where the clone is. So the tracker's noise cancels from frame to frame, and only
/// its drift adds up.
/// </summary>
internal readonly struct CameraUpdate(CameraReading? reading, Interval interval, FilterSettings settings, Priors priors) : ISensorUpdate
{
    /// <summary>How many numbers it measures.</summary>
    public const int Freedoms = 6;

    /// <summary>The cost of rejecting a camera that no other sensor contradicts. Only a reading that is not finite costs more.</summary>
    private const double LastResort = 1e9;

    private readonly CameraReading seen = reading ?? default;

    public SensorSet Sensor => SensorSet.Camera;

    private double GuessedScale => settings.GuessedSceneDepth * seen.InverseDepth;

    public double? Test(Hypothesis hypothesis)
    {
        if (reading is null)
        {
            return null;
        }

        ChooseScale(hypothesis);
        if (seen.Motion is not { } motion || interval.Seconds == 0)
        {
            Clone(hypothesis);
            return null;
        }

        KalmanFilter filter = hypothesis.Filter;
        filter.Propagate(new CloneMotion(motion));
        filter.AddNoise(Errors.Clone, InOdomUnits(hypothesis, seen.Drift));
        filter.AddNoise(Errors.Scale, hypothesis.Status.CameraNoise * seen.ScaleDrift * filter.State.Scale * filter.State.Scale);
        return filter.Test(Model(hypothesis), Noise(hypothesis)) + Shallowness(hypothesis);
    }

    public double RejectionCost(Hypothesis hypothesis)
    {
        KalmanFilter filter = hypothesis.Filter;
        bool isDeep = filter.Deviation(Errors.Scale) < settings.KnownScaleError * filter.State.Scale
            && filter.State.Scale > settings.Faults.DeepScene * seen.InverseDepth
            && seen.Agreement > settings.Faults.StillSceneAgreement;

        // Without wheels only the accelerometer would carry the position, and its error grows with the time squared.
        bool canBeReplaced = hypothesis.Status.HasMetricVelocity && interval.Present.HasFlag(SensorSet.Wheels);
        return hypothesis.Status.Accepted == SensorSet.None ? LastResort
            : isDeep || !canBeReplaced ? settings.Faults.CameraInDeepScene
            : settings.Faults.Camera;
    }

    public void Accept(Hypothesis hypothesis)
    {
        KalmanFilter filter = hypothesis.Filter;
        ref HypothesisStatus status = ref hypothesis.Status;
        filter.Update();
        status.CameraNoise = MotionModel.AdaptedNoise(status.CameraNoise, hypothesis.ChiSquare, Freedoms, settings);
        if (status.Scale == ScaleStatus.Observed && filter.State.Scale < settings.LeastSceneDepth * seen.InverseDepth)
        {
            status.Scale = ScaleStatus.Given;
        }
        else if (status.Scale == ScaleStatus.Unobserved && filter.Deviation(Errors.Scale) < settings.KnownScaleError * filter.State.Scale)
        {
            status.Scale = ScaleStatus.Observed;
        }
    }

    public void Reject(Hypothesis hypothesis)
    {
        Twist miss = Model(hypothesis).Residual(hypothesis.Filter.State);
        hypothesis.Status.Disagreement = 1 / interval.Seconds * interval.BaseFromCamera.Adjoint(miss);
        hypothesis.Status.CameraRejections++;
        priors.Reject(hypothesis, Sensor, interval.Seconds);
        Clone(hypothesis);
    }

    /// <summary>The scale is an unknown while a sensor can measure it, and given otherwise.</summary>
    private void ChooseScale(Hypothesis hypothesis)
    {
        KalmanFilter filter = hypothesis.Filter;
        ref HypothesisStatus status = ref hypothesis.Status;
        if (seen.Motion is null)
        {
            status = status with { Scale = ScaleStatus.Given, GivenScaleError = double.NaN, CameraRejections = 0 };
            status.CameraNoise = interval.Present == SensorSet.None ? 1 : settings.LargestNoiseFactor;
        }

        if (!interval.HasMetricSensor)
        {
            filter.State.Scale = seen.GivenScale.Value;
            if (status.Scale != ScaleStatus.Observed && status.GivenScaleError != seen.GivenScale.Deviation)
            {
                filter.Reset(Errors.Scale, seen.GivenScale.Deviation * seen.GivenScale.Value);
            }

            status = status with { Scale = ScaleStatus.Given, GivenScaleError = seen.GivenScale.Deviation };
        }
        else if (status.Scale == ScaleStatus.Given)
        {
            filter.State.Scale = GuessedScale;
            filter.Reset(Errors.Scale, settings.Unknown * GuessedScale);
            status = status with { Scale = ScaleStatus.Unobserved, GivenScaleError = double.NaN };
        }
    }

    /// <summary>Puts the clone where the state has the camera. The next motion is measured from there.</summary>
    private void Clone(Hypothesis hypothesis)
    {
        hypothesis.Filter.Propagate(Model(hypothesis));
        hypothesis.Filter.AddNoise(Errors.Clone, Noise(hypothesis));
    }

    /// <summary>
    /// The χ² of the prior that a scene has some depth. Without it, a scale of zero would reconcile any motion with rest.
    /// </summary>
    private double Shallowness(Hypothesis hypothesis)
    {
        double shortfall = settings.LeastSceneDepth * seen.InverseDepth - hypothesis.Filter.State.Scale;
        return hypothesis.Status.Scale == ScaleStatus.Unobserved && shortfall > 0
            ? Math.Pow(shortfall / hypothesis.Filter.Deviation(Errors.Scale), 2)
            : 0;
    }

    private CameraModel Model(Hypothesis hypothesis) => new(
        interval.BaseFromCamera,
        interval.SecondsToStamp,
        interval.Clock.Scatter,
        Velocity(hypothesis),
        hypothesis.Status.Scale == ScaleStatus.Observed ? hypothesis.Filter.State.Scale : null);

    /// <summary>The base's at the step's end, by the other sensors. It turns an error of time into one of pose.</summary>
    private Twist Velocity(Hypothesis hypothesis)
    {
        ref State state = ref hypothesis.Filter.State;
        Twist velocity = hypothesis.Accepts(SensorSet.Wheels) ? interval.WheelsTo.Velocity
            : interval.Present == SensorSet.None || interval.Seconds == 0 ? default
            : 1 / interval.Seconds * state.Step.Log();
        return hypothesis.Accepts(SensorSet.Gyroscope) && interval.Imu is { } imu
            ? velocity with { Angular = interval.BaseFromImu.Rotation * imu.LastAngularVelocity }
            : velocity;
    }

    private Covariance Noise(Hypothesis hypothesis)
    {
        Covariance noise = InOdomUnits(hypothesis, seen.Noise);
        Pose cameraFromBase = interval.BaseFromCamera.Inverse();
        Covariances.AddOuter(ref noise, interval.Clock.Deviation * cameraFromBase.Adjoint(Velocity(hypothesis)));
        if (hypothesis.Accepts(SensorSet.Wheels) && !hypothesis.Accepts(SensorSet.Gyroscope))
        {
            // The body nods on its wheels after a change of speed, and nothing else measures that.
            Vector3d change = interval.WheelsTo.Velocity.Linear - hypothesis.Filter.State.MeanVelocity.Linear;
            Covariances.AddOuter(ref noise, cameraFromBase.Adjoint(new(default, settings.Nodding * Vector3d.Axis(2).Cross(change))));
        }

        return noise;
    }

    /// <summary>Too small a scale would make the camera seem precise, so an unobserved one is taken to be at least the guess.</summary>
    private Covariance InOdomUnits(Hypothesis hypothesis, in Covariance inMapUnits)
    {
        double scale = hypothesis.Filter.State.Scale;
        scale = hypothesis.Status.Scale == ScaleStatus.Unobserved ? Math.Max(scale, GuessedScale) : scale;
        return Covariances.Transform(inMapUnits, Pose.Identity, scale, hypothesis.Status.CameraNoise);
    }

    private readonly struct CloneMotion(Pose motion) : ITransition
    {
        public long Inputs => Errors.Clone.Mask | Errors.Scale.Mask;

        public Block Outputs => Errors.Clone;

        public void Apply(ref State state) => state.Clone *= motion.Scaled(state.Scale);
    }
}
