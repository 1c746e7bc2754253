using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>
/// What a floor says of a wheeled robot's roll and pitch. Both statements are soft: they are dropped where the other witnesses
/// contradict them, as on a ramp, and that overrules nobody.
/// </summary>
internal static class FloorPrior
{
    private static readonly FilterSettings Settings = FilterSettings.Default;

    /// <summary>Roll and pitch change little in a step, and not at all at rest.</summary>
    public static void HoldTilt(KalmanFilter filter, in WheelMotion motion)
    {
        double way = motion.Step.Linear.Length + Math.Abs(motion.Step.Angular.Z) * Settings.FloorWavelength;
        Offer(filter, new Steady(motion.Step.Angular), double.Hypot(Settings.FloorWalk * Math.Sqrt(way), motion.AngularError));
    }

    /// <summary>A building's floor is level. Each wavelength of it is one independent sample of that.</summary>
    public static void Level(KalmanFilter filter, ref FilterStatus status, in WheelMotion motion)
    {
        double distance = motion.Step.Linear.Length;
        bool isFast = distance > Settings.FastestIndoors * status.Seconds;
        status.RoadAhead = isFast ? Settings.RoadLength : Math.Max(status.RoadAhead - distance, 0);
        double wavelengths = distance / Settings.FloorWavelength + Math.Abs(motion.Step.Angular.Z);
        if (wavelengths == 0 || status.RoadAhead > 0)
        {
            return;
        }

        bool isLevel = filter.Test(default(Upright), Covariances.Isotropic(1, Settings.FloorTilt)) < Settings.SoftGate * Settings.SoftGate;
        if (isLevel)
        {
            Offer(filter, default(Upright), Settings.FloorTilt / Math.Sqrt(wavelengths));
        }
    }

    private static void Offer<T>(KalmanFilter filter, in T measurement, double deviation)
        where T : struct, IMeasurement
    {
        if (filter.Test(measurement, Covariances.Isotropic(1, deviation)) < Settings.SoftGate * Settings.SoftGate)
        {
            filter.Accept();
        }
    }

    internal readonly struct Steady(Vector3d reported) : IMeasurement
    {
        public ErrorSet Errors => ErrorSet.OfStep;

        public Twist Residual(in RobotState state) => new(default, (state.Step.Angular - reported) with { Z = 0 });
    }

    internal readonly struct Upright : IMeasurement
    {
        public ErrorSet Errors => default(ErrorSet).With(ErrorIndex.Pose, 6);

        public Twist Residual(in RobotState state) => new(default, (state.Pose.Rotation.Inverse() * Vector3d.Axis(2)) with { Z = 0 });
    }
}
