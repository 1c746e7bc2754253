using Sparrow.Geometry;
using Sparrow.Simulation;
using static Sparrow.Tests.Motion.SensorFaultTests;

namespace Sparrow.Tests.Motion;

/// <summary>Sensors as real robots have them: a little off, which is found, or plainly wrong, which is named.</summary>
public class InstallationTests
{
    private static readonly Scenario Short = Robot(new(0.5, 0), new(1.5, 0.8), new(2, 0.6, 0.6), new(1, 0.8));

    [Theory]
    [InlineData(ScaleSource.Auto)]
    [InlineData(ScaleSource.Wheels)]
    public void MountDelayAndErrorsAreFoundWhileDriving(ScaleSource source)
    {
        Leg[] lap = [new(1.5, 1), new(2, 0.4, 0.8), new(0.5, 0), new(1.5, 0.9, -0.3), new(1, 0, 0.8)];
        Scenario scenario = Robot([new(0.5, 0), .. lap, .. lap]) with { MountError = new(0.015, -0.03, 0.02), CameraDelay = 0.025 };

        Trip trip = new Feed(scenario).Drive(source);

        FoundCalibration found = trip.Health.Calibration!.Value;
        WheelErrors wheels = found.Wheels!.Value;
        Assert.InRange((found.BaseFromCamera.Rotation * scenario.TrueBaseFromCamera.Rotation.Inverse()).Angle, 0, 0.005);
        AssertFound(scenario.CameraDelay, found.CameraDelay, 0.004);
        AssertFound(scenario.Wheels.Turn, wheels.Turn, 0.007);
        AssertFound(scenario.Wheels.Drift, wheels.TurnPerMetre, 0.003);
        AssertFound(scenario.Wheels.Distance, wheels.Distance, source == ScaleSource.Auto ? 0.007 : 0.011);
        Assert.Equal(source == ScaleSource.Auto, found.Imu is not null);
        Assert.InRange((found.Imu?.Gyroscope - Imu.Cheap.Gyroscope.Bias)?.Length ?? 0, 0, 5e-4);
        Assert.InRange((found.Imu?.Accelerometer - Imu.Cheap.Accelerometer.Bias)?.Length ?? 0, 0, 0.07);
        Assert.InRange(trip.Steps.Max(step => Math.Abs(step.Estimate.OdomFromBase.Translation.Z)), 0, 0.02);
        Assert.Empty(trip.Warnings);
    }

    [Fact]
    public void AnImuAloneGivesMetresAndALevelFrame()
    {
        // The base stands tilted, and the odom frame must not.
        RobotPath flat = RobotPath.Drive(new(0.5, 0), new(1.5, 0.8), new(1, 0.2, 0.6), new(2, 0.9));
        Pose tilt = new(Rotation.Exp(new(0, 0.2, 0)), default);
        Scenario scenario = new(new(flat.Duration, seconds => flat.WorldFromBase(seconds) * tilt)) { Imu = Imu.Cheap, Rate = 20 };

        Trip trip = new Feed(scenario).Drive(ScaleSource.Imu);

        Assert.Equal(ScaleSource.Imu, trip.Health.Scale);
        Assert.Equal(1, trip.Scale(0, 5), 0.03);
        Assert.Equal(1, trip.FinishedShare);
        Assert.All(trip.Between(2, 5), step =>
        {
            Assert.True(step.Estimate.IsMetric);
            Assert.InRange(Math.Abs(step.Estimate.OdomFromBase.Translation.Z), 0, 0.06);
        });
    }

    [Fact]
    public void AnImuThatStartsInMotionPublishesNothingUntilItHasMetres()
    {
        Trip trip = new Feed(Robot(new(1, 0.8), new(1, 0.2), new(1.5, 0.9))).Drive(ScaleSource.Imu);

        Assert.All(trip.Steps, step => Assert.True(step.Estimate.IsMetric || !step.Estimate.HasPose));
        Assert.True(trip.At(2.5).Estimate.HasPose);
        Assert.InRange(trip.WorstPosition, 0, 0.15);
        Assert.Equal(1, trip.FinishedShare);
    }

    [Fact]
    public void AnImuAtConstantVelocityGivesNoMetresAndDoesNoHarm()
    {
        Trip trip = new Feed(Robot(new Leg(4.5, 0.8))).Drive(ScaleSource.Imu);

        Assert.DoesNotContain(trip.Steps, step => step.Estimate.IsMetric);
        Assert.All(trip.Between(3.5, 5), step => Assert.True(step.Estimate.HasPose));
        trip.AssertFollows(metres: 0.08, radians: 0.03);
    }

    [Theory]
    [InlineData("IMU in g", ScaleSource.Auto)]
    [InlineData("IMU in degrees", ScaleSource.Auto)]
    [InlineData("IMU without gravity", ScaleSource.Auto)]
    [InlineData("IMU axes", ScaleSource.Auto)]
    [InlineData("No IMU mount", ScaleSource.Auto)]
    [InlineData("IMU out of step", ScaleSource.Auto)]
    [InlineData("IMU in g", ScaleSource.Imu)]
    [InlineData("IMU in degrees", ScaleSource.Imu)]
    [InlineData("IMU axes", ScaleSource.Imu)]
    public void AWrongImuIsNamedAndDoesNoHarm(string fault, ScaleSource source)
    {
        static Vector3d Swapped(Vector3d axes) => new(axes.X, axes.Z, -axes.Y);
        Feed feed = new Feed(Short).WithImu(reading => fault switch
        {
            "IMU in g" => reading with { SpecificForce = 1 / Imu.Gravity * reading.SpecificForce },
            "IMU in degrees" => reading with { AngularVelocity = 180 / Math.PI * reading.AngularVelocity },
            "IMU without gravity" => reading with { SpecificForce = reading.SpecificForce - new Vector3d(0, 0, Imu.Gravity) },
            "IMU axes" => new(reading.Stamp, Swapped(reading.AngularVelocity), Swapped(reading.SpecificForce)),
            "IMU out of step" => reading with { Stamp = reading.Stamp - 3600_000_000_000 },
            _ => reading,
        });

        Trip trip = (feed with { BaseFromImu = fault == "No IMU mount" ? null : feed.BaseFromImu }).Drive(source);

        Assert.Equal(fault, Assert.Single(trip.Health.Warnings).Title);
        Assert.Equal(TrackingState.Tracking, trip.Steps[^1].Estimate.State);
        if (source == ScaleSource.Auto)
        {
            AssertFollowsTheRobot(trip, metres: 0.1);
        }
        else
        {
            Pose Turn(Func<Step, Pose> pose) => pose(trip.At(3.5)).Inverse() * pose(trip.At(5));
            Assert.InRange((Turn(step => step.TrueBase).Inverse() * Turn(step => step.Estimate.OdomFromBase)).Rotation.Angle, 0, 0.02);
        }
    }

    [Theory]
    [InlineData(ScaleSource.Auto)]
    [InlineData(ScaleSource.Wheels)]
    public void AMountThatIsNotOpticalIsNamedAndTheBaseStillFollowed(ScaleSource source)
    {
        Trip trip = new Feed(Short) { StatedMount = Short.BaseFromCamera with { Rotation = Rotation.Identity } }.Drive(source);

        Assert.Contains("Wrong mount", trip.Health.Warnings.Select(warning => warning.Title));
        Assert.Equal(TrackingState.Tracking, trip.Steps[^1].Estimate.State);
        AssertFollowsTheRobot(trip, metres: 0.15);
    }

    [Theory]
    [InlineData("Wheels never move")]
    [InlineData("Wheels out of step")]
    public void UselessWheelsAreNamedAndGiveNoMetres(string fault)
    {
        Feed feed = new(Robot(new(0.5, 0), new(4, 0.8)));
        feed = fault == "Wheels never move"
            ? feed.WithWheels((_, _) => Pose.Identity)
            : feed with { Wheels = [.. feed.Wheels.Select(reading => reading with { Stamp = reading.Stamp - 3600_000_000_000 })] };

        Trip trip = feed.Drive(ScaleSource.Wheels);

        Assert.Equal([fault], trip.Warnings);
        Assert.Equal(ScaleSource.None, trip.Health.Scale);
        Assert.True(trip.Steps[^1].Estimate is { State: TrackingState.Tracking, IsMetric: false });
    }

    [Theory]
    [InlineData("IMU in g")]
    [InlineData("IMU in degrees")]
    [InlineData("IMU axes")]
    public void AnImuThatFitsInOnlyOneWayIsMendedAndGivesMetres(string fault)
    {
        // The robot sways, which shows all of the IMU's axes.
        RobotPath flat = RobotPath.Drive(new(0.5, 0), new(1.5, 0.8), new(1.5, 0.3, 0.6), new(1.5, 0.9, -0.4), new(1, 0.3), new(1, 0.8));
        Pose Sway(double seconds) => new(Rotation.Exp(0.1 * new Vector3d(Math.Sin(3 * seconds), Math.Sin(4 * seconds), 0)), default);
        Scenario scenario =
            new(flat with { WorldFromBase = seconds => flat.WorldFromBase(seconds) * Sway(seconds) }) { Imu = Imu.Cheap, Rate = 20 };
        Rotation turn = Rotation.Exp(new(1, -2, 0.5));

        Trip trip = new Feed(scenario).WithImu(reading => fault switch
        {
            "IMU in g" => reading with { SpecificForce = 1 / Imu.Gravity * reading.SpecificForce },
            "IMU in degrees" => reading with { AngularVelocity = 180 / Math.PI * reading.AngularVelocity },
            _ => new(reading.Stamp, turn * reading.AngularVelocity, turn * reading.SpecificForce),
        }).Drive(ScaleSource.Imu);

        Assert.Equal(fault, Assert.Single(trip.Health.Warnings).Title);
        Assert.Equal(ScaleSource.Imu, trip.Health.Scale);
        Assert.Equal(1, trip.Scale(4, 7), 0.04);
    }

    [Fact]
    public void AGyroscopeIsUsedThoughItsAccelerometerIsNot()
    {
        // The wheels skid in a turn that is made in the dark.
        Scenario scenario = Robot(new(0.5, 0), new(2, 0.8), new(1.5, 0.5, 0.6) { Skid = 0.4 }, new(1, 0.8));

        Trip trip = new Feed(scenario with { Covered = seconds => seconds is > 2.3 and < 4.2 })
            .WithImu(reading => reading with { SpecificForce = reading.SpecificForce - new Vector3d(0, 0, Imu.Gravity) }).Drive();

        Assert.Contains("IMU without gravity", trip.Warnings);
        Assert.InRange(trip.WorstTurn, 0, 0.04);
    }

    [Theory]
    [InlineData(ScaleSource.Auto, "Wheels turn wrongly")]
    [InlineData(ScaleSource.Wheels, "Wheels and camera reversed")]
    public void WheelsThatTurnTheOtherWayAreMendedOnlyIfAThirdSensorTells(ScaleSource source, string warning)
    {
        static Pose Mirrored(Pose pose) => new(pose.Rotation.Inverse(), pose.Translation with { Y = -pose.Translation.Y });

        Trip trip = new Feed(Short).WithWheels((_, pose) => Mirrored(pose)).Drive(source);

        Assert.Equal(warning, Assert.Single(trip.Health.Warnings).Title);
        Estimate turning = trip.At(3.7).Estimate;
        double deviation = Math.Sqrt(turning.VelocityCovariance[35]);
        Assert.Equal(0.6, turning.Velocity.Angular.Z, 0.01 + 3 * deviation);
        Assert.Equal(source == ScaleSource.Auto, deviation < 0.05);
    }

    private static void AssertFound(double truth, Found found, double tolerance)
    {
        Assert.Equal(truth, found.Value, tolerance);
        Assert.Equal(truth, found.Value, 4 * found.Deviation);
    }
}
