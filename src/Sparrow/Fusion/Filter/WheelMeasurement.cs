using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>The wheels measure the base's step since the frame before: its travel along all three axes, and its turn about z.</summary>
internal readonly struct WheelMeasurement(WheelMotion motion) : IMeasurement
{
    /// <summary>How many numbers they measure.</summary>
    public const int Freedoms = 4;

    private static readonly FilterSettings Settings = FilterSettings.Default;

    public Twist Step => motion.Step;

    public ErrorSet Errors => ErrorSet.OfStep.With(ErrorIndex.WheelOffset, 3).With(ErrorIndex.Wheels, 3);

    private double Distance => motion.Step.Linear.Length;

    /// <summary>
    /// The error of distance is a share of the state's step, as the map's scale is, so that only an IMU can tell the two apart. That
    /// of turn is a share of the wheels' own, or the camera's noise on a straight way would pass for turns that the wheels miss.
    /// </summary>
    public Twist Residual(in RobotState state)
    {
        Twist step = state.Step;
        Vector3d errors = state.WheelErrors;
        double turn = (motion.Step.Angular.Z - errors.Z * motion.Step.Linear.X) / (1 + errors.Y);
        Vector3d travel = step.Linear + new Vector3d(0, 0, turn).Cross(state.WheelOffset);
        return new((1 + errors.X) * travel - motion.Step.Linear, new(0, 0, step.Angular.Z - turn));
    }

    /// <param name="factor">By which their variance has proved larger than a good robot's.</param>
    public Covariance Noise(double factor)
    {
        double turn = Math.Abs(motion.Step.Angular.Z);
        double across = Square(Settings.WheelSideWalk) * Distance + Square(Settings.WheelSideError * Distance);
        double along = Square(Settings.WheelTravelWalk) * Distance + Square(Settings.WheelStepError * Distance);
        double angular = Square(Settings.WheelTurnWalk) * turn + Square(Settings.WheelHeadingWalk) * Distance
            + Square(Settings.WheelStepError * turn) + Square(motion.AngularError);
        Covariance noise = Covariances.Isotropic(Math.Sqrt(factor * (across + Square(motion.LinearError))), Math.Sqrt(factor * angular));
        Vector3d direction = Distance > 0 ? motion.Step.Linear.Normalized() : default;
        Covariances.AddOuter(ref noise, new(Math.Sqrt(factor * along) * direction, default));
        return noise;
    }

    /// <summary>Lets the wheels' errors wander over this step.</summary>
    public void AddProcessNoise(KalmanFilter filter, bool hasImu)
    {
        double share = Square(Settings.WheelErrorWalk) * Distance;
        filter.AddNoise(ErrorIndex.Wheels, 1, hasImu ? share * Square(Settings.WheelDistanceError) : 0);
        filter.AddNoise(ErrorIndex.Wheels + 1, 1, share * Square(Settings.WheelTurnError));
        filter.AddNoise(ErrorIndex.Wheels + 2, 1, share * Square(Settings.WheelVeerError));
    }

    private static double Square(double value) => value * value;
}
