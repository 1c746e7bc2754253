using MathNet.Numerics.Statistics;
using Sparrow.Geometry;
using Sparrow.Simulation;
using Xunit.Abstractions;

namespace Sparrow.Tests.Simulation;

public sealed class SimulatedImuTests(ITestOutputHelper output)
{
    private static readonly Vector3d Up = new(0, 0, Imu.Gravity);

    [Theory]
    [InlineData(100)]
    [InlineData(200)]
    [InlineData(333)]
    public void IntegratingAPerfectImuReproducesThePath(double rate)
    {
        Leg shove = new(0.5, 0.5) { Shove = 0.4 };
        RobotPath path = RobotPath.Drive(new(1, 0), new(2, 1), new(2, 0.8, 0.4), shove, new(2, 1, -0.5), new(1.5, 0, 1), new(1, 0))
            .Over(new Ramp(1, 3));
        Imu imu = new() { Rate = rate, BaseFromImu = new(Rotation.Exp(new(0.3, -2, 1)), new(0.3, -0.1, 0.4)) };
        SimulatedImuReading[] readings = Record(path, imu);

        Rotation rotation = imu.BaseFromImu.Rotation;
        Vector3d position = imu.BaseFromImu.Translation;
        Vector3d velocity = default;
        double worstDistance = 0;
        double worstAngle = 0;
        foreach ((SimulatedImuReading from, SimulatedImuReading to) in readings.Zip(readings.Skip(1)))
        {
            double step = (to.Stamp - from.Stamp) * 1e-9;
            Rotation next = rotation * Rotation.Exp(step / 2 * (from.AngularVelocity + to.AngularVelocity));
            Vector3d acceleration = 0.5 * (rotation * from.SpecificForce + next * to.SpecificForce) - Up;
            position += step * velocity + step * step / 2 * acceleration;
            velocity += step * acceleration;
            rotation = next;

            Pose truth = path.WorldFromBase((to.Stamp - readings[0].Stamp) * 1e-9) * imu.BaseFromImu;
            worstDistance = Math.Max(worstDistance, (truth.Translation - position).Length);
            worstAngle = Math.Max(worstAngle, (truth.Rotation.Inverse() * rotation).Angle);
        }

        output.WriteLine($"At worst {worstDistance:E1} m and {worstAngle:E1} rad off");
        Assert.Equal(10 * rate + 1, readings.Length);
        Assert.InRange(worstDistance, 0, 0.005);
        Assert.InRange(worstAngle, 0, 2e-4);
    }

    [Fact]
    public void OnACircleItFeelsTheTurnAndItsLeverArmFromFirstReadingToLast()
    {
        const double Speed = 0.8;
        const double TurnRate = 0.5;
        const double Ahead = 0.4;
        Imu imu = new() { BaseFromImu = new(Rotation.Identity, new(Ahead, 0, 0)) };

        Assert.All(Record(RobotPath.Drive(new Leg(1, Speed, TurnRate)), imu), reading =>
        {
            AssertNear(new(0, 0, TurnRate), reading.AngularVelocity, 1e-6);
            AssertNear(new Vector3d(-TurnRate * TurnRate * Ahead, Speed * TurnRate, 0) + Up, reading.SpecificForce, 1e-4);
        });
    }

    [Fact]
    public void BiasAndScaleActAlongTheImusOwnAxes()
    {
        // On its side, so that its y points up.
        Imu imu = new()
        {
            BaseFromImu = new(Rotation.Exp(new(Math.PI / 2, 0, 0)), default),
            Gyroscope = new() { Bias = new(0.01, 0.02, 0.03), Scale = new(0.5, 0.1, 0.5) },
            Accelerometer = new() { Bias = new(0.1, 0.2, 0.3), Scale = new(0.5, -0.1, 0.5) },
        };
        SimulatedImuReading reading = Record(RobotPath.Drive(new Leg(1, 0, 1)), imu)[50];

        AssertNear(new(0.01, 1.12, 0.03), reading.AngularVelocity, 1e-6);
        AssertNear(new(0.1, 0.9 * Imu.Gravity + 0.2, 0.3), reading.SpecificForce, 1e-6);
    }

    [Theory]
    [InlineData(0, 0.03)]
    [InlineData(2, 0.05)]
    public void NoiseHasItsDensityAndGrowsWithSpeed(double speed, double deviation)
    {
        Imu imu = new()
        {
            Rate = 100,
            Gyroscope = new() { Noise = 0.003, Vibration = 0.002 },
            Accelerometer = new() { Noise = 0.03, Vibration = 0.02 },
        };
        SimulatedImuReading[] readings = Record(RobotPath.Drive(new Leg(20, speed)), imu);

        Assert.Equal(1, readings.Select(reading => reading.AngularVelocity.Z).StandardDeviation() / deviation, 0.05);
        Assert.Equal(10, readings.Select(reading => reading.SpecificForce.X).StandardDeviation() / deviation, 0.5);
    }

    [Fact]
    public void ReadingsFollowTheSeedAndNeedAnImu()
    {
        RobotPath path = RobotPath.Drive(new Leg(0.1, 1));

        Assert.Equal(Record(path, Imu.Cheap), Record(path, Imu.Cheap));
        Assert.NotEqual(Record(path, Imu.Cheap), Record(path, Imu.Cheap, seed: 1));
        Assert.Empty(Record(path, null));
    }

    private static SimulatedImuReading[] Record(RobotPath path, Imu? imu, int seed = 0) =>
        [.. new SimulatedRobot(new(path) { Calibration = Optics.Ideal(8, 6), Imu = imu, Seed = seed }).RecordImu()];

    private static void AssertNear(Vector3d expected, Vector3d actual, double tolerance) =>
        Assert.InRange((expected - actual).Length, 0, tolerance);
}
