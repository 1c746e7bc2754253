using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>Sums the camera's steps as the filter predicts them, before each image is looked at, for the tracker and the window.</summary>
internal sealed class DeadReckoner
{
    private DeadReckoning sum;

    /// <summary>There is no prediction for this frame, so the sum begins anew.</summary>
    public DeadReckoning Restart()
    {
        sum = new(sum.Run + 1, new(Pose.Identity, 0, 0));
        return sum;
    }

    /// <param name="filter">After the step.</param>
    /// <param name="status">Says whose step it is.</param>
    /// <param name="wereWheelsOverruled">On the frame before. They are then likely wrong again, and only an IMU would have noticed.</param>
    public DeadReckoning Add(KalmanFilter filter, in FilterStatus status, bool wereWheelsOverruled)
    {
        if (!status.Accepted(Witnesses.Imu) && (wereWheelsOverruled || !status.Accepted(Witnesses.Wheels)))
        {
            return Restart();
        }

        RobotState state = filter.State;
        Covariance ofStep = filter.CovarianceOf(default(StepOfBase));
        Pose step = (state.Previous * state.BaseFromCamera).Inverse() * state.Pose * state.BaseFromCamera;
        sum = sum.After(new(step, Math.Pow(Covariances.LinearDeviation(ofStep), 2), Math.Pow(Covariances.AngularDeviation(ofStep), 2)));
        return sum;
    }
}
