using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>The base's motion since the frame before, to ask the filter for its covariance.</summary>
internal readonly struct StepOfBase : IMeasurement
{
    public ErrorSet Errors => ErrorSet.OfStep;

    public Twist Residual(in RobotState state) => state.Step;
}

/// <summary>Carries the filter on to the next frame's time: by the IMU if it has reported, and else at the last velocity.</summary>
internal static class Prediction
{
    private static readonly FilterSettings Settings = FilterSettings.Default;

    /// <param name="filter">Is moved on.</param>
    /// <param name="status">Begins the new step.</param>
    /// <param name="to">The time, on the sensors' clock.</param>
    /// <param name="imu">Null if there is none to use.</param>
    /// <param name="isWitnessed">Whether wheels or camera will measure this step, so that nothing need be assumed of it.</param>
    public static void Advance(KalmanFilter filter, ref FilterStatus status, long to, ImuLog? imu, bool isWitnessed)
    {
        RobotState state = filter.State;
        double seconds = Stamps.Seconds(to - status.Time);
        ImuReading bias = new(state.GyroscopeBias, state.AccelerometerBias);
        if (imu?.Between(status.Time, to, bias) is { } motion)
        {
            ImuPropagation propagation = new(motion, bias, status.TurnRate, seconds);
            propagation.Predict(filter);
            filter.AddNoise(ErrorIndex.Wheels, 1, status.HasHadImu ? 0 : Settings.WheelDistanceError * Settings.WheelDistanceError);
            status.HasHadImu = true;
            status.TurnRate = propagation.LastTurnRate(state);
            status.Heard = Witnesses.Imu;
        }
        else
        {
            Twist velocity = 1 / status.Seconds * state.Step;
            double unseen = Settings.UnseenAcceleration * (status.SecondsUnmeasured + seconds);
            new Coasting(velocity, seconds).Predict(filter, isWitnessed ? Settings.UnknownVelocity : unseen);
            status.TurnRate = velocity.Angular;
            status.Heard = Witnesses.None;
        }

        filter.AddNoise(ErrorIndex.Delay, 1, Settings.DelayWalk * Settings.DelayWalk * seconds);
        filter.AddNoise(ErrorIndex.CameraMount, 3, Settings.MountWalk * Settings.MountWalk * state.Step.Linear.Length);
        status.Time = to;
        status.Seconds = seconds;
        status.Overruled = Witnesses.None;
        status.Dissent = default;
    }
}
