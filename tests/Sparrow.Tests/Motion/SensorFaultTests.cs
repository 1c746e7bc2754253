using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

/// <summary>The world misleads one sensor, and the others must outvote it.</summary>
public class SensorFaultTests
{
    public static TheoryData<ScaleSource> WithAndWithoutImu => [ScaleSource.Auto, ScaleSource.Wheels];

    [Theory]
    [MemberData(nameof(WithAndWithoutImu))]
    public void AParkedRobotStaysWhileATrolleyFillsTheView(ScaleSource source)
    {
        Scenario scenario = Robot(new(0.5, 0), new(2, 0.8), new(5, 0), new(1.5, 0.8));

        Trip trip = new Feed(scenario with { Room = scenario.Room.With(Trolley.Crossing(scenario.Path, at: 5)) }).Drive(source);

        Pose parked = trip.At(3).Estimate.OdomFromBase;
        Assert.Equal(TrackingState.Lost, trip.At(5).Estimate.State);
        Assert.All(trip.Between(3, 7), step => Assert.InRange((parked.Inverse() * step.Estimate.OdomFromBase).Translation.Length, 0, 0.01));
        Assert.Equal(TrackingState.Tracking, trip.At(8.9).Estimate.State);
        AssertFollowsTheRobot(trip, metres: 0.08);
    }

    [Theory]
    [InlineData(ScaleSource.Auto, 0.1, 0.4)]
    [InlineData(ScaleSource.Wheels, 1, 1)]
    public void ParkedByTwoSensorsItLooksAtFewImages(ScaleSource source, double leastShare, double mostShare)
    {
        Trip trip = new Feed(Robot(new(0.5, 0), new(1.5, 0.8), new(2, 0), new(1, 0.8))).Drive(source);

        // Noise gives each image that is tracked an error of its own.
        double Looked(double from, double to) =>
            (double)trip.Between(from, to).DistinctBy(step => step.PhotometricError).Count() / trip.Between(from, to).Count();
        Assert.InRange(Looked(2.5, 3.7), leastShare, mostShare);
        Assert.Equal(1, Looked(4.3, 5));
        Assert.All(trip.Between(2, 5), step => Assert.Equal(TrackingState.Tracking, step.Estimate.State));
        AssertFollowsTheRobot(trip, metres: 0.08);
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutImu))]
    public void ATrolleyThatSetsOffAheadIsRejectedAndLeavesNoPoints(ScaleSource source)
    {
        // It stands until the robot is close behind it, so the camera has come to trust its points.
        Scenario scenario = Robot(new(0.5, 0), new(7, 0.7));
        double setsOff = 3.5;
        Box leading = Trolley.Leading(scenario.Path);
        Box trolley = leading with { Offset = seconds => leading.Offset!(Math.Max(seconds, setsOff)) };

        Trip trip = new Feed(scenario with { Room = scenario.Room.With(trolley) }).Drive(source);

        Assert.True(trip.WasRejected(SensorSet.Camera, setsOff, setsOff + 0.5));
        Assert.DoesNotContain(trip.Hosts, host => host > scenario.StampAt(setsOff + 0.2));
        AssertFollowsTheRobot(trip, metres: 0.12);
    }

    [Theory]
    [InlineData(ScaleSource.Auto, 0, 0, 0.6, 0, 0)]
    [InlineData(ScaleSource.Wheels, 0, 0, 0.6, 0, 0)]
    [InlineData(ScaleSource.Auto, 0, 0, 0, 0.4, 0)]
    [InlineData(ScaleSource.Wheels, 0, 0, 0, 0.4, 0)]
    [InlineData(ScaleSource.Auto, 0.5, 0.5, 0, 0, 0.6)]
    [InlineData(ScaleSource.Wheels, 0.5, 0.5, 0, 0, 0.6)]
    public void WheelsThatSpinAreShovedOrSkidAreRejected(
        ScaleSource source, double speed, double turn, double spin, double shove, double skid)
    {
        Leg trouble = new(1.5, speed, turn) { Spin = spin, Shove = shove, Skid = skid };

        Trip trip = new Feed(Robot(new(0.5, 0), new(2, 0.8), trouble, new(1.5, 0.8))).Drive(source);

        Assert.True(trip.WasRejected(SensorSet.Wheels, 2.5, 4));
        Assert.False(trip.WasRejected(SensorSet.Wheels, 5));
        AssertFollowsTheRobot(trip, metres: 0.08);
    }

    [Fact]
    public void AnImuContradictsSpinningWheelsInTheDark()
    {
        Scenario scenario = Robot(new(0.5, 0), new(2, 0.8), new(1, 0) { Spin = 0.8 }, new(1, 0.8));

        Trip trip = new Feed(scenario with { Covered = seconds => seconds > 2.2 }).Drive();

        Assert.True(trip.WasRejected(SensorSet.Wheels, 2.5, 3.5));
        AssertFollowsTheRobot(trip, metres: 0.15);
    }

    [Fact]
    public void AnImuThatSaturatesIsRejectedByTheOtherTwo()
    {
        Feed feed = new(Robot(new(0.5, 0), new(4, 0.8)));

        Trip trip = feed.WithImu(reading =>
            feed.Seconds(reading.Stamp) is > 3 and < 3.25 ? reading with { AngularVelocity = new(0, 0, 2) } : reading).Drive();

        Assert.True(trip.WasRejected(SensorSet.Imu, 3, 3.3));
        Assert.InRange(trip.WorstTurn, 0, 0.02);
        AssertFollowsTheRobot(trip, metres: 0.08);
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutImu))]
    public void TheHeightOfARampIsFollowed(ScaleSource source)
    {
        Ramp ramp = new(Start: 2, Length: 3);
        RobotPath path = RobotPath.Drive(new(0.5, 0), new(8, 0.8)).Over(ramp);

        Trip trip = new Feed(new(path) { Imu = Imu.Cheap, Rate = 20 }).Drive(source);

        Assert.Equal(0.24, trip.Steps[^1].TrueBase.Translation.Z, 1e-3);
        Assert.All(trip.Steps, step => Assert.Equal(step.TrueBase.Translation.Z, step.Estimate.OdomFromBase.Translation.Z, 0.03));
        trip.AssertConsistent();
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutImu))]
    public void TheOthersHoldThePoseInABareCorridorAndBeforeItsBlankEnd(ScaleSource source)
    {
        Scenario scenario = Robot(new(0.5, 0), new(6, 1), new(2, 0, Math.PI / 4), new(0.5, 0));

        Trip trip = new Feed(scenario with { Room = scenario.Room.WithCorridor(2, 7.5) }).Drive(source);

        Assert.InRange(trip.WorstTurn, 0, 0.06);
        AssertFollowsTheRobot(trip, metres: 0.15);
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutImu))]
    public void AGlossyFloorDoesNotMisleadTheRobot(ScaleSource source)
    {
        Trip trip = new Feed(OnAGlossyFloor()).Drive(source);

        Assert.InRange(trip.WorstTurn, 0, 0.03);
        AssertFollowsTheRobot(trip, metres: 0.08);
    }

    [Fact]
    public void NorDoesItMisleadTheCameraAlone() => new Trip(OnAGlossyFloor()).AssertFollows(metres: 0.05, radians: 0.015);

    [Theory]
    [InlineData(1)]
    [InlineData(1.2)]
    public void TheCameraAloneSaysThatABareCorridorLeavesItsMotionOpen(double speed)
    {
        Scenario scenario = Robot(new Leg(6, speed));

        Trip trip = new(scenario with { Room = scenario.Room.WithCorridor(2, 30) });

        // The speed is steady, so whatever it estimates must be within three deviations of what it saw before the corridor.
        Estimate before = trip.At(0.75).Estimate;
        Assert.InRange(Math.Sqrt(before.VelocityCovariance[0]), 0, 0.05 * before.Velocity.Linear.X);
        Assert.All(trip.Between(2.5, 6).Select(step => step.Estimate).Where(estimate => estimate.HasPose), estimate =>
            Assert.Equal(before.Velocity.Linear.X, estimate.Velocity.Linear.X, 3 * Math.Sqrt(estimate.VelocityCovariance[0])));
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutImu))]
    public void ProjectorDotsAreNamedAndDoNotFreezeThePose(ScaleSource source)
    {
        Scenario scenario = Robot(new(0.5, 0), new(6, 1));

        Trip trip = new Feed(scenario with
        {
            Room = scenario.Room.WithCorridor(1, 30),
            Blemishes = Blemish.Dots(scenario.Calibration.Sensor),
        }).Drive(source);

        Assert.Equal(["Pattern fixed in the image"], trip.Warnings);
        Assert.InRange(trip.WorstPosition, 0, 0.15);
    }

    [Fact]
    public void TheCameraAloneClaimsLittleWhileDotsAreInView()
    {
        Scenario scenario = Robot(new Leg(4, 0.8, 0.2));

        Trip trip = new(scenario with { Blemishes = Blemish.Dots(scenario.Calibration.Sensor, count: 150) });

        Assert.Equal(["Pattern fixed in the image"], trip.Warnings);
        Assert.InRange(Math.Sqrt(trip.Steps[^1].Estimate.VelocityCovariance[35]), 0.2, 1);
    }

    [Fact]
    public void TheCameraAloneRenewsItsMapOnceTheDotsAreGone()
    {
        Scenario scenario = Robot(new Leg(6, 0.8, 0.2));
        SimulatedRobot clean = new(scenario);

        Trip trip = new(
            scenario with { Blemishes = Blemish.Dots(scenario.Calibration.Sensor, count: 150) },
            alter: frame => frame.Stamp < scenario.StampAt(3) ? frame : clean.Capture((frame.TrueStamp - scenario.FirstStamp) / 1e9));

        Assert.Equal(1, trip.Health.Restarts);
        Assert.All(trip.Between(1, 6), step => Assert.True(step.Estimate.HasPose));
        Assert.InRange(Math.Sqrt(trip.Steps[^1].Estimate.VelocityCovariance[35]), 0, 0.05);
    }

    [Theory]
    [MemberData(nameof(WithAndWithoutImu))]
    public void ThePoseGoesOnWithAGrowingCovarianceWhenTheCameraStops(ScaleSource source)
    {
        Feed feed =
            new(Robot(new(0.5, 0), new(2, 0.8), new(2, 0.6, 0.4), new(1.5, 0.8))) { IsCameraSilent = seconds => seconds is > 2 and < 4.5 };

        Trip trip = feed.Drive(source);

        Assert.Equal((TrackingState.Lost, TrackingState.Tracking), (trip.At(3).Estimate.State, trip.At(5.9).Estimate.State));
        double Variance(double seconds) => trip.At(seconds).Estimate.PoseCovariance[0] + trip.At(seconds).Estimate.PoseCovariance[7];
        Assert.True(Variance(2.1) < Variance(3) && Variance(3) < Variance(4.4));
        Assert.Equal(1, trip.FinishedShare);
        AssertFollowsTheRobot(trip, metres: 0.12);
    }

    internal static Scenario Robot(params Leg[] legs) => new(RobotPath.Drive(legs)) { Imu = Imu.Cheap, Rate = 20 };

    /// <summary>Every frame has a pose near the truth, which neither jumps nor is overconfident.</summary>
    internal static void AssertFollowsTheRobot(Trip trip, double metres)
    {
        Assert.All(trip.Steps, step => Assert.True(step.Estimate is { HasPose: true, IsMetric: true }));
        Assert.InRange(trip.WorstPosition, 0, metres);
        Assert.InRange(trip.WorstStep, 0, 0.025);
        trip.AssertConsistent();
    }

    /// <summary>The floor's own texture and the room's mirror image are equally strong, and slide over each other.</summary>
    private static Scenario OnAGlossyFloor()
    {
        Scenario scenario = Robot(new(0.5, 0), new(3.5, 0.8, 0.2));
        return scenario with { Room = scenario.Room with { Gloss = 0.5f } };
    }
}
