using Sparrow.Geometry;

namespace Sparrow.Estimation.Filter;

/// <summary>What is known before the sensors have been compared, and how a rejected sensor's calibration goes back to that.</summary>
internal sealed class Priors(FilterSettings settings)
{
    /// <summary>Either all of the stamps' scatter is jitter, or none is.</summary>
    private const double JitterShareError = 0.5;

    /// <summary>In seconds. The variance of a rejected sensor's calibration grows by a factor of e in this time.</summary>
    private const double ForgettingTime = 0.5;

    /// <summary>
    /// The sensor is the one whose rejection casts it into question. A clock that is set is found by the installation's fit.
    /// </summary>
    private readonly (SensorSet Sensor, Block Block, double Deviation)[] calibration =
    [
        (SensorSet.None, Errors.CameraDelay, settings.DelayError),
        (SensorSet.None, Errors.JitterShare, JitterShareError),
        (SensorSet.Camera, Errors.CameraMount, settings.MountError),
        (SensorSet.Gyroscope, Errors.ImuMount, settings.MountError / 2),
        (SensorSet.Gyroscope, Errors.GyroscopeBias, settings.Gyroscope.Bias),
        (SensorSet.Gyroscope, Errors.GyroscopeScale, settings.GyroscopeScaleError),
        (SensorSet.Accelerometer, Errors.AccelerometerBias, settings.Accelerometer.Bias),
        (SensorSet.None, Errors.WheelDelay, settings.DelayError),
        (SensorSet.Wheels, Errors.WheelDistance, settings.WheelDistanceError),
        (SensorSet.Wheels, Errors.WheelTurn, settings.WheelTurnError),
        (SensorSet.Wheels, Errors.WheelVeer, settings.WheelVeerError),
    ];

    /// <summary>The robot is at the origin, and nothing else is known.</summary>
    public void Begin(Hypothesis hypothesis)
    {
        hypothesis.Status = new() { CameraNoise = 1, WheelNoise = 1 };
        hypothesis.Filter.State = new() { OdomFromBase = Pose.Identity, Step = Pose.Identity, Clone = Pose.Identity, Scale = 1 };
        hypothesis.Filter.Reset(new(0, Errors.Size), 0);
        ForgetVelocity(hypothesis);
    }

    /// <summary>The next frame has nothing to do with the last. The pose and the calibration stay.</summary>
    public void ForgetVelocity(Hypothesis hypothesis)
    {
        KalmanFilter filter = hypothesis.Filter;
        filter.State.Velocity = default;
        filter.State.ImuVelocity = default;
        filter.Reset(Errors.Velocity, settings.Unknown);
        filter.Reset(Errors.ImuVelocity, settings.Unknown);
        hypothesis.Status = hypothesis.Status with { HasMetricVelocity = false, Accepted = SensorSet.None, Rejected = SensorSet.None };
    }

    /// <summary>Takes the installation as it is now given, with an installer's errors. The pose stays.</summary>
    /// <param name="hypothesis">Is changed.</param>
    /// <param name="hasMount">Whether the camera's place on the base was given.</param>
    /// <param name="mountError">The least error of its rotation.</param>
    public void ForgetCalibration(Hypothesis hypothesis, bool hasMount, double mountError)
    {
        KalmanFilter filter = hypothesis.Filter;
        State old = filter.State;
        filter.State = new() { OdomFromBase = old.OdomFromBase, Step = old.Step, Clone = old.Clone, Scale = old.Scale, JitterShare = 1 };
        foreach ((_, Block block, double deviation) in calibration)
        {
            filter.Reset(block, deviation);
        }

        filter.Reset(Errors.WheelDistance, 0);
        filter.AddNoise(Errors.CameraMount, mountError * mountError);
        filter.Reset(Errors.WheelOffset.Slice(0, 2), hasMount ? settings.WheelOffsetError : settings.UnmountedOffsetError);
        filter.Reset(Errors.Clone, settings.Unknown);
        hypothesis.Status = hypothesis.Status with { Scale = ScaleStatus.Given, IsLevel = false, Compared = SensorSet.None };
        ForgetVelocity(hypothesis);
    }

    /// <summary>
    /// A sensor may be rejected because its calibration is wrong, or has changed. So the longer that lasts, the less of it is kept,
    /// and the sensor always has a way back.
    /// </summary>
    public void Reject(Hypothesis hypothesis, SensorSet sensor, double seconds)
    {
        KalmanFilter filter = hypothesis.Filter;
        double share = seconds / ForgettingTime;
        foreach ((SensorSet owner, Block block, double deviation) in calibration)
        {
            filter.Inflate(block, owner == sensor ? share : 0, deviation);
        }

        filter.Inflate(Errors.Tilt, sensor == SensorSet.Accelerometer ? share : 0, settings.FirstTiltError);
        filter.Inflate(Errors.Scale, sensor == SensorSet.Camera ? share : 0, settings.KnownScaleError / 2 * filter.State.Scale);

        // What has been learnt of the scale so far came from sensors that have now begun to disagree.
        if (hypothesis.Status.Scale == ScaleStatus.Unobserved && !hypothesis.Rejects(sensor))
        {
            hypothesis.Status.Scale = ScaleStatus.Given;
        }
    }
}
