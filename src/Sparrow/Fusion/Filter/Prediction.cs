using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>The base's motion since the frame before, to ask the filter for its covariance.</summary>
internal readonly struct StepOfBase : IMeasurement
{
    public Twist Residual(in RobotState state) => state.Step;
}

/// <summary>Carries the filter on to the next frame's time: by the IMU if it has reported, and else at the last velocity.</summary>
internal static class Prediction
{
    private static readonly FilterSettings Settings = FilterSettings.Default;

    /// <param name="filter">Is moved on.</param>
    /// <param name="progress">Begins the new step.</param>
    /// <param name="to">The time, on the sensors' clock.</param>
    /// <param name="imu">Null if there is none to use.</param>
    /// <param name="isWitnessed">Whether wheels or camera will measure this step, so that nothing need be assumed of it.</param>
    public static void Advance(KalmanFilter filter, ref Progress progress, long to, ImuLog? imu, bool isWitnessed)
    {
        RobotState state = filter.State;
        double seconds = Stamps.Seconds(to - progress.Time);
        ImuReading bias = new(state.GyroscopeBias, state.AccelerometerBias);
        if (imu?.Between(progress.Time, to, bias) is { } motion)
        {
            ImuWitness witness = new(motion, bias, progress.TurnRate, seconds);
            witness.Predict(filter);
            filter.AddNoise(Errors.Wheels, 1, progress.HasHadImu ? 0 : Settings.WheelDistanceError * Settings.WheelDistanceError);
            progress.HasHadImu = true;
            progress.TurnRate = witness.LastTurnRate(state);
            progress.Heard = Witnesses.Imu;
        }
        else
        {
            Twist velocity = 1 / progress.Seconds * state.Step;
            double unseen = Settings.UnseenAcceleration * (progress.SecondsUnmeasured + seconds);
            new Coasting(velocity, seconds).Predict(filter, isWitnessed ? Settings.UnknownVelocity : unseen);
            progress.TurnRate = velocity.Angular;
            progress.Heard = Witnesses.None;
        }

        filter.AddNoise(Errors.Delay, 1, Settings.DelayWalk * Settings.DelayWalk * seconds);
        filter.AddNoise(Errors.CameraMount, 3, Settings.MountWalk * Settings.MountWalk * state.Step.Linear.Length);
        progress.Time = to;
        progress.Seconds = seconds;
        progress.Overruled = Witnesses.None;
        progress.Dissent = default;
    }
}
