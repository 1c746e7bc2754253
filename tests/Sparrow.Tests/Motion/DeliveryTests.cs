using Sparrow.Geometry;
using Sparrow.Simulation;
using static Sparrow.Tests.Motion.SensorFaultTests;

namespace Sparrow.Tests.Motion;

/// <summary>Readings as real robots send them. The camera is blind from 3 to 4 seconds, so the wheels must carry the pose.</summary>
public class DeliveryTests
{
    private static readonly Scenario Blinking =
        Robot(new(0.5, 0), new(1.5, 0.8), new(1.5, 0.6, 0.4), new(2.5, 0.8)) with { Covered = seconds => seconds is > 3 and < 4 };

    [Theory]
    [InlineData("reset")]
    [InlineData("huge")]
    [InlineData("wild")]
    [InlineData("wild first")]
    public void ThePoseDoesNotJumpWithTheWheelOdometry(string kind)
    {
        Pose far = new(Rotation.Exp(new(0, 0, 2)), new(4e5, -3e6, 0));
        Pose atReset = new Feed(Blinking).Wheels[175].OdomFromBase;

        Trip trip = new Feed(Blinking).WithWheels((seconds, pose) => kind switch
        {
            "reset" => seconds >= 3.5 ? atReset.Inverse() * pose : pose,
            "huge" => far * pose,
            "wild" => seconds == 3.5 ? far : pose,
            _ => seconds == 0 ? far : pose,
        }).Drive(ScaleSource.Wheels);

        AssertFollowsTheRobot(trip, metres: 0.1);
    }

    [Theory]
    [InlineData(ScaleSource.Wheels, "late")]
    [InlineData(ScaleSource.Auto, "late")]
    [InlineData(ScaleSource.Wheels, "bursts")]
    [InlineData(ScaleSource.Auto, "bursts")]
    [InlineData(ScaleSource.Wheels, "seldom")]
    [InlineData(ScaleSource.Auto, "seldom")]
    public void LateSeldomAndBurstyReadingsAreUsedWhereTheyAreValid(ScaleSource source, string kind)
    {
        Func<double, double> arrival = kind switch
        {
            "late" => seconds => seconds + 0.3,
            "bursts" => seconds => Math.Ceiling(seconds * 4) / 4,
            _ => seconds => seconds,
        };
        Feed feed =
            new(Blinking with { Wheels = new() { Rate = kind == "seldom" ? 1 : 50 } }) { WheelArrival = arrival, ImuArrival = arrival };

        Trip trip = feed.Drive(source);

        Assert.Equal(ScaleSource.Wheels, trip.Health.Scale);
        Assert.Empty(trip.Warnings);
        Assert.Equal(1, trip.Scale(0, 6), kind == "seldom" ? 0.1 : 0.03);
        trip.AssertConsistent(usefulMetres: kind == "seldom" ? 0.3 : 0.1);

        // The error of each pose, over the deviation that was claimed for it.
        Assert.All(trip.Between(1, 6), step => Assert.InRange(
            (step.Estimate.OdomFromBase.Translation - step.TrueBase.Translation).Length,
            0,
            3 * Math.Sqrt(step.Estimate.PoseCovariance[0] + step.Estimate.PoseCovariance[7] + step.Estimate.PoseCovariance[14])));
    }

    [Theory]
    [InlineData(ScaleSource.Wheels, ScaleSource.None)]
    [InlineData(ScaleSource.Auto, ScaleSource.Imu)]
    public void TheSourceOfScaleExpiresWhenTheWheelsStopAndTheirUnitLivesOn(ScaleSource source, ScaleSource remaining)
    {
        Feed feed = new(Blinking with { Covered = _ => false }) { WheelArrival = seconds => seconds < 2.5 ? seconds : double.MaxValue };

        Trip trip = feed.Drive(source);

        Assert.Equal(remaining, trip.Health.Scale);
        AssertFollowsTheRobot(trip, metres: 0.1);
    }

    [Fact]
    public void AnImuThatComesLongAfterTheWheelsIsUsedWithItsOwnMount()
    {
        Imu upsideDown = Imu.Cheap with { BaseFromImu = new(Rotation.Exp(new(Math.PI, 0, 0)), default) };
        Scenario scenario = Robot(new(7, 0), new(2, 0.8)) with { Imu = upsideDown };

        Trip trip = new Feed(scenario) { ImuArrival = seconds => Math.Max(seconds, 6.8), ImuMountArrival = 6.8 }.Drive();

        Assert.Empty(trip.Warnings);
        Assert.NotNull(trip.Health.Calibration?.Imu);
        AssertFollowsTheRobot(trip, metres: 0.05);
    }

    [Fact]
    public void TheCovarianceKeepsTheWheelsErrorWhenTheyStop()
    {
        Feed feed = new(Robot(new Leg(7, 1))) { WheelArrival = seconds => seconds < 4 ? seconds : double.MaxValue };

        Trip trip = feed.Drive(ScaleSource.Wheels);

        Assert.All(trip.Between(4, 7), step => Assert.InRange(Math.Sqrt(step.Estimate.PoseCovariance[0]), 0.05, 1));
    }

    [Fact]
    public void WheelsThatFreezeInTheDarkAreNamedOnceTheCameraSeesTravel()
    {
        Feed feed = new(Robot(new Leg(13, 0.8)) with { Covered = seconds => seconds is > 1.5 and < 2.5 });
        Pose frozen = feed.Wheels[100].OdomFromBase;

        Trip trip = feed.WithWheels((seconds, pose) => seconds < 2 ? pose : frozen).Drive(ScaleSource.Wheels);

        Assert.Equal(["Wheels never move"], trip.Warnings);
        Assert.Equal(TrackingState.Tracking, trip.Steps[^1].Estimate.State);
    }

    [Fact]
    public void AClockThatJumpsAheadDoesNotFlingThePose()
    {
        const long Hour = 3600_000_000_000;
        Scenario scenario = Robot(new Leg(3, 0.8)) with { Covered = seconds => seconds > 1.4 };
        SimulatedFrame Jumped(SimulatedFrame frame) =>
            frame with { Stamp = frame.Stamp + (frame.Stamp > scenario.StampAt(1.5) ? Hour : 0) };

        Trip trip = new(scenario, new(), alter: Jumped);

        Assert.InRange(trip.WorstPosition, 0, 0.15);
    }

    [Fact]
    public void PosesWithoutAnImageAreFinishedThoughAStartPlacesTheirNeighbours()
    {
        Trip trip = new Feed(Robot(new(1, 0), new(1.5, 0.8))) { IsCameraSilent = seconds => seconds is > 0.3 and < 0.6 }.Drive();

        Assert.Equal(1, trip.FinishedShare);
    }

    [Fact]
    public void TheFirstTwistAfterARecoveryIsWithinItsCovariance()
    {
        // It turns while it is blind, and has stopped turning when it finds its map again.
        Scenario scenario =
            new(RobotPath.Drive(new(2, 0.8), new(0.6, 0, 0.25), new(1.4, 0))) { Covered = seconds => seconds is > 2 and < 3 };

        Trip trip = new(scenario);

        Estimate first = trip.Between(3, 4).First(step => step.Estimate.HasPose).Estimate;
        Assert.Equal(0, trip.Health.Restarts);
        Assert.InRange(Math.Abs(first.Velocity.Angular.Z), 0, 3 * Math.Sqrt(first.VelocityCovariance[35]));
    }
}
