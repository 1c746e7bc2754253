using MathNet.Numerics.Distributions;
using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>What the IMU read, in its own frame.</summary>
/// <param name="Stamp">Nanoseconds.</param>
/// <param name="AngularVelocity">Radians per second.</param>
/// <param name="SpecificForce">Acceleration less gravity, in m/s²: at rest it points up.</param>
internal readonly record struct SimulatedImuReading(long Stamp, Vector3d AngularVelocity, Vector3d SpecificForce);

/// <summary>How a gyroscope or an accelerometer errs, in the unit of its readings. By default not at all.</summary>
internal sealed record InertialErrors
{
    /// <summary>The density of the white noise, per √Hz.</summary>
    public double Noise { get; init; }

    /// <summary>The density of more white noise that driving shakes up, per √Hz and per m/s of speed.</summary>
    public double Vibration { get; init; }

    /// <summary>What each axis reads too much.</summary>
    public Vector3d Bias { get; init; }

    /// <summary>The share by which each axis overstates.</summary>
    public Vector3d Scale { get; init; }

    public Vector3d Read(Vector3d truth, double speed, double rate, Random random)
    {
        double deviation = double.Hypot(Noise, Vibration * speed) * Math.Sqrt(rate);
        double Axis(int axis) => (1 + Scale[axis]) * truth[axis] + Bias[axis] + deviation * Normal.Sample(random, 0, 1);
        return new(Axis(0), Axis(1), Axis(2));
    }
}

/// <summary>An IMU on the robot. By default a perfect one, at the base's origin.</summary>
internal sealed record Imu
{
    /// <summary>Standard gravity, in m/s².</summary>
    public const double Gravity = 9.80665;

    /// <summary>A cheap MEMS part that nobody has calibrated, mounted off centre and a quarter turn round.</summary>
    public static Imu Cheap { get; } = new()
    {
        BaseFromImu = new(Rotation.Exp(new(0, 0, Math.PI / 2)), new(0.1, -0.05, 0.2)),
        Gyroscope = new() { Noise = 2e-4, Vibration = 5e-4, Bias = new(0.003, -0.002, 0.004), Scale = new(0.004, -0.003, 0.005) },
        Accelerometer = new() { Noise = 2e-3, Vibration = 0.02, Bias = new(0.05, -0.08, 0.06), Scale = new(-0.004, 0.005, 0.003) },
    };

    public Pose BaseFromImu { get; init; } = Pose.Identity;

    /// <summary>Readings per second.</summary>
    public double Rate { get; init; } = 200;

    public InertialErrors Gyroscope { get; init; } = new();

    public InertialErrors Accelerometer { get; init; } = new();

    /// <summary>
    /// A reading, from central differences of the path. They reach about one period to each side, which stands for a real
    /// IMU's low-pass filter: no jolt falls between two readings.
    /// </summary>
    public SimulatedImuReading Read(RobotPath path, double seconds, long stamp, Random random)
    {
        double step = RobotPath.Tick * Math.Max(1, Math.Round(1 / (Rate * RobotPath.Tick)));

        // Beyond its ends the path stands still, which must not be felt as a jolt.
        double middle = Math.Max(step, Math.Min(seconds, path.Duration - step));
        Pose baseBefore = path.WorldFromBase(middle - step);
        Pose baseAfter = path.WorldFromBase(middle + step);
        double speed = (baseAfter.Translation - baseBefore.Translation).Length / (2 * step);

        Pose before = baseBefore * BaseFromImu;
        Pose now = path.WorldFromBase(middle) * BaseFromImu;
        Pose after = baseAfter * BaseFromImu;
        Vector3d angularVelocity = 1 / (2 * step) * (before.Rotation.Inverse() * after.Rotation).Log();
        Vector3d acceleration = 1 / (step * step) * (after.Translation - 2 * now.Translation + before.Translation);
        Vector3d specificForce = now.Rotation.Inverse() * (acceleration + new Vector3d(0, 0, Gravity));
        return new(stamp, Gyroscope.Read(angularVelocity, speed, Rate, random), Accelerometer.Read(specificForce, speed, Rate, random));
    }
}
