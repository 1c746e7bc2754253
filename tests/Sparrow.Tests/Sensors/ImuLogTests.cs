using Sparrow.Geometry;
using Sparrow.Sensors;
using Sparrow.Simulation;

namespace Sparrow.Tests.Sensors;

public class ImuLogTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 10)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void PreintegrationGivesTheTrueMotion(int seed)
    {
        Random random = new(seed);
        Twist Any() => Twist.From([.. Enumerable.Range(0, 6).Select(_ => random.NextDouble() - 0.5)]);
        Twist[] terms = [Any(), Any(), Any()];
        Pose At(double seconds) => Pose.Exp(terms[0] + seconds * terms[1] + Math.Sin(3 * seconds) * terms[2]);
        Vector3d Velocity(double seconds) => 1 / 2e-4 * (At(seconds + 1e-4).Translation - At(seconds - 1e-4).Translation);
        InertialErrors biased = new() { Bias = Any().Linear };
        Scenario scenario = new(new(2, At)) { Imu = new() { Gyroscope = biased, Accelerometer = biased } };
        double from = 0.1 + random.NextDouble();
        double seconds = 0.5 * random.NextDouble();

        ImuMotion motion = Log(scenario)
            .Between(scenario.StampAt(from), scenario.StampAt(from + seconds), ImuGains.One, new(biased.Bias, biased.Bias))!.Value;

        Pose first = At(from);
        Pose last = At(from + seconds);
        Vector3d fallen = new(0, 0, -Imu.Gravity * seconds);
        Vector3d position = first * motion.Position + seconds * (Velocity(from) + 0.5 * fallen);
        Assert.InRange(((first.Rotation * motion.Rotation).Inverse() * last.Rotation).Angle, 0, 1e-4);
        Assert.InRange((Velocity(from) + fallen + first.Rotation * motion.Velocity - Velocity(from + seconds)).Length, 0, 1e-3);
        Assert.InRange((position - last.Translation).Length, 0, 1e-3);
    }

    [Fact]
    public void TheNoiseIsMeasuredFromTheReadings()
    {
        Scenario scenario = new(RobotPath.Drive(new Leg(3, 1, 0.5)))
        {
            Imu = new() { Gyroscope = new() { Noise = 1e-3 }, Accelerometer = new() { Vibration = 0.05 } },
        };

        ImuMotion motion = Log(scenario).Between(scenario.StampAt(0.1), scenario.StampAt(2.9), ImuGains.One, default)!.Value;

        Assert.Equal(1e-3, Math.Sqrt(motion.GyroscopeNoise), 1e-4);
        Assert.Equal(0.05, Math.Sqrt(motion.AccelerometerNoise), 5e-3);
    }

    [Fact]
    public void AFastImuIsKeptForAsLongAsTheFilterCanGoBack()
    {
        ImuLog log = new(new(), new());
        for (long milliseconds = 0; milliseconds <= 100_000; milliseconds++)
        {
            log.Add(milliseconds * 1_000_000, new(new(0, 0, milliseconds * 1e-5), default));
        }

        Assert.Equal(0.705, log.Between(70_000_000_000, 71_000_000_000, ImuGains.One, default)!.Value.Rotation.Angle, 1e-6);
        Assert.Null(log.Between(1_000_000_000, 2_000_000_000, ImuGains.One, default));
    }

    [Fact]
    public void KnowsNothingAcrossASilenceOrBeyondItsReadings()
    {
        ImuLog log = new(new(), new());
        foreach (long milliseconds in (long[])[0, 10, 500, 510])
        {
            log.Add(milliseconds * 1_000_000, default);
        }

        Assert.NotNull(log.Between(0, 10_000_000, ImuGains.One, default));
        Assert.Null(log.Between(0, 50_000_000, ImuGains.One, default));
        Assert.Null(log.Between(505_000_000, 600_000_000, ImuGains.One, default));
    }

    private static ImuLog Log(Scenario scenario)
    {
        ImuLog log = new(new(), new());
        foreach (SimulatedImuReading reading in new SimulatedRobot(scenario).RecordImu())
        {
            log.Add(reading.Stamp, new(reading.AngularVelocity, reading.SpecificForce));
        }

        return log;
    }
}
