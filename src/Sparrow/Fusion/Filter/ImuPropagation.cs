using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>The IMU carries the state from one frame to the next.</summary>
/// <param name="motion">Preintegrated with the biases of <paramref name="bias"/>. Other biases correct it to first order.</param>
/// <param name="bias">As they were estimated before this step.</param>
/// <param name="firstTurnRate">The base's, at the step's beginning.</param>
/// <param name="seconds">The step's length.</param>
internal readonly struct ImuPropagation(ImuMotion motion, ImuReading bias, Vector3d firstTurnRate, double seconds) : ITransition
{
    private static readonly FilterSettings Settings = FilterSettings.Default;

    private static Vector3d Gravity => new(0, 0, -Settings.Gravity);

    public RobotState Apply(in RobotState state)
    {
        Vector3d turn = motion.Rotation.Log();
        Vector3d overstated = new(state.GyroscopeScale.X * turn.X, state.GyroscopeScale.Y * turn.Y, state.GyroscopeScale.Z * turn.Z);
        Rotation rotation = Rotation.Exp(turn - overstated - seconds * (state.GyroscopeBias - bias.AngularVelocity));
        Vector3d forceError = state.AccelerometerBias - bias.SpecificForce;

        // The IMU sits off the base's origin, so turning gives it a velocity of its own.
        Vector3d lever = state.BaseFromImu.Translation;
        Pose imu = state.Pose * state.BaseFromImu;
        Vector3d velocity = state.Velocity + state.Pose.Rotation * firstTurnRate.Cross(lever);
        Vector3d travel =
            seconds * velocity + seconds * seconds / 2 * (Gravity - imu.Rotation * forceError) + imu.Rotation * motion.Position;
        Vector3d gained = seconds * (Gravity - imu.Rotation * forceError) + imu.Rotation * motion.Velocity;
        Pose pose = new Pose(imu.Rotation * rotation, imu.Translation + travel) * state.BaseFromImu.Inverse();
        return state with
        {
            Previous = state.Pose,
            Pose = pose,
            Velocity = velocity + gained - pose.Rotation * LastTurnRate(state).Cross(lever),
        };
    }

    /// <summary>The base's, at the step's end.</summary>
    public Vector3d LastTurnRate(in RobotState state) => state.BaseFromImu.Rotation * motion.LastAngularVelocity;

    public void Predict(KalmanFilter filter)
    {
        Vector3d acceleration =
            Gravity + 1 / seconds * (filter.State.Pose.Rotation * (filter.State.BaseFromImu.Rotation * motion.Velocity));
        double turnNoise = Density(motion.GyroscopeNoise, Settings.GyroscopeWalk, motion.Rotation.Angle / seconds) * Math.Sqrt(seconds);
        double speedNoise = Density(motion.AccelerometerNoise, Settings.AccelerometerWalk, acceleration.Length) * Math.Sqrt(seconds);
        filter.Predict(this);

        RobotState state = filter.State;
        for (int axis = 0; axis < 3; axis++)
        {
            Vector3d along = Vector3d.Axis(axis);
            filter.AddNoise(state with { Pose = state.Pose * new Pose(Rotation.Exp(turnNoise * along), default) });
            filter.AddNoise(state with
            {
                Pose = new Pose(Rotation.Identity, speedNoise * seconds / 2 * along) * state.Pose,
                Velocity = state.Velocity + speedNoise * along,
            });
        }

        // White noise moves the position by a twelfth more than the velocity at the end explains.
        filter.AddNoise(ErrorIndex.Pose, 3, speedNoise * speedNoise * seconds * seconds / 12);
        filter.AddNoise(ErrorIndex.GyroscopeBias, 3, Settings.GyroscopeBiasWalk * Settings.GyroscopeBiasWalk * seconds);
        filter.AddNoise(ErrorIndex.AccelerometerBias, 3, Settings.AccelerometerBiasWalk * Settings.AccelerometerBiasWalk * seconds);
    }

    private static double Density(double measuredSquare, double least, double signal) =>
        double.Hypot(Math.Max(Math.Sqrt(measuredSquare), least), Settings.ImuDistortion * signal);
}
