using Sparrow.Geometry;

namespace Sparrow.Fusion.Filter;

/// <summary>Without an IMU, the robot is carried on at its last velocity, and the other witnesses say where it really went.</summary>
/// <param name="velocity">The base's, in its own axes.</param>
/// <param name="seconds">The step's length.</param>
internal readonly struct Coasting(Twist velocity, double seconds) : ITransition
{
    public RobotState Apply(in RobotState state)
    {
        Pose pose = state.Pose * Pose.Exp(seconds * velocity);
        return state with { Previous = state.Pose, Pose = pose, Velocity = pose.Rotation * velocity.Linear };
    }

    /// <param name="filter">Is moved on.</param>
    /// <param name="velocityError">In metres and radians a second.</param>
    public void Predict(KalmanFilter filter, double velocityError)
    {
        filter.Predict(this);
        Covariance noise = Covariances.Isotropic(velocityError * seconds, velocityError * seconds);
        filter.AddNoise(ErrorIndex.Pose, Covariances.Transform(noise, filter.State.Pose, 1, 1));
        filter.Reset(ErrorIndex.Velocity, 3, FilterSettings.Default.UnknownVelocity);
    }
}
