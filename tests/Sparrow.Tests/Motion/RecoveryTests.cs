using Sparrow.Geometry;
using Sparrow.Simulation;
using static Sparrow.Tests.Motion.SensorFaultTests;

namespace Sparrow.Tests.Motion;

/// <summary>A sensor goes wrong for a while. The same mechanism must leave it out, and take it back afterwards.</summary>
public class RecoveryTests
{
    private static readonly Scenario Winding =
        Robot(new(0.5, 0), new(1.5, 0.9), new(1.5, 0.4, 0.5), new(1.5, 0.9, -0.3), new(1.5, 0.4, 0.3));

    [Theory]
    [InlineData("zeros", ScaleSource.Auto)]
    [InlineData("zeros", ScaleSource.Imu)]
    [InlineData("clipped bump", ScaleSource.Imu)]
    [InlineData("lift", ScaleSource.Auto)]
    [InlineData("last reading held", ScaleSource.Imu)]
    [InlineData("one axis dead", ScaleSource.Auto)]
    public void AnImuIsRejectedWhileItIsWrongAndUsedAgain(string fault, ScaleSource source)
    {
        Feed feed = new(Winding);
        SimulatedImuReading last = feed.Imu.First(reading => feed.Seconds(reading.Stamp) >= 3);

        Trip trip = feed.WithImu(reading => (fault, feed.Seconds(reading.Stamp)) switch
        {
            (_, < 3 or >= 4.2) => reading,
            ("zeros", _) => new(reading.Stamp, default, default),
            ("clipped bump", < 3.06) => reading with { SpecificForce = new(39, -39, 39) },
            ("lift", _) => reading with { SpecificForce = reading.SpecificForce + new Vector3d(0, 0, 1.5) },
            ("last reading held", _) => last with { Stamp = reading.Stamp },
            ("one axis dead", _) => reading with { AngularVelocity = reading.AngularVelocity with { Z = 0 } },
            _ => reading,
        }).Drive(source);

        Assert.True(trip.WasRejected(SensorSet.Imu, 3, 4.3));
        Assert.False(trip.WasRejected(SensorSet.Imu, 4.6));
        AssertKeepsToThePath(trip);
    }

    [Fact]
    public void OneWildReadingOfTheGyroscopeLeavesNoTrace()
    {
        Feed feed = new(Winding);

        Trip trip = feed.WithImu(reading =>
            feed.Seconds(reading.Stamp) is >= 3 and < 3.004 ? reading with { AngularVelocity = new(30, 0, -30) } : reading)
            .Drive(ScaleSource.Imu);

        Assert.Empty(trip.Warnings);
        Assert.False(trip.WasRejected(SensorSet.Imu | SensorSet.Camera, 3.2));
        AssertKeepsToThePath(trip);
    }

    [Fact]
    public void AGyroscopeWhoseBiasJumpsForGoodIsRejectedAndThenUsedAgain()
    {
        Feed feed = new(Robot(new(0.5, 0), new(2, 0.8), new(8, 0.5, 0.3)));
        Vector3d jump = new(0, 0, 0.04);

        Trip trip = feed.WithImu(reading =>
            feed.Seconds(reading.Stamp) < 3 ? reading : reading with { AngularVelocity = reading.AngularVelocity + jump }).Drive();

        Assert.True(trip.WasRejected(SensorSet.Gyroscope, 3, 4));
        Assert.False(trip.WasRejected(SensorSet.Imu | SensorSet.Camera, 9));
        AssertKeepsToThePath(trip);
    }

    [Theory]
    [InlineData(ScaleSource.Auto)]
    [InlineData(ScaleSource.Wheels)]
    public void WheelsThatHangAndCatchUpAreRejected(ScaleSource source)
    {
        Feed feed = new(Winding);
        Pose held = feed.Wheels[150].OdomFromBase;

        Trip trip = feed.WithWheels((seconds, pose) => seconds is >= 3 and < 3.6 ? held : pose).Drive(source);

        Assert.True(trip.WasRejected(SensorSet.Wheels, 3, 3.7));
        Assert.False(trip.WasRejected(SensorSet.Wheels, 4.2));
        AssertKeepsToThePath(trip);
    }

    [Theory]
    [InlineData(ScaleSource.Auto)]
    [InlineData(ScaleSource.Wheels)]
    public void AnImageThatRepeatsIsNamedAndTheOthersCarryThePose(ScaleSource source)
    {
        Trip trip = Frozen(source);

        Assert.Equal(["Image repeats"], trip.Warnings);
        Assert.Equal((TrackingState.Lost, TrackingState.Tracking), (trip.At(3.5).Estimate.State, trip.At(6).Estimate.State));
        AssertKeepsToThePath(trip);
    }

    [Fact]
    public void ACameraAloneWhoseImageRepeatsDoesNotVouchForAStandstill()
    {
        Trip trip = Frozen(ScaleSource.None);

        Assert.Equal(["Image repeats"], trip.Warnings);
        Assert.All(trip.Between(3.1, 4), step => Assert.InRange(Math.Sqrt(step.Estimate.VelocityCovariance[35]), 0.2, 1));
    }

    [Fact]
    public void WheelsThatAreOftenRejectedDrawAWarning()
    {
        Leg[] lap = [new(1, 0.6), new(0.8, 0) { Spin = 0.6 }];

        Trip trip = new Feed(Robot([new(0.5, 0), new(1, 0.8), .. lap, .. lap])).Drive();

        Assert.Equal(["Wheels often rejected"], trip.Warnings);
    }

    [Fact]
    public void EncodersThatDitherStillCountAsParked()
    {
        Random random = new(1);
        Feed feed = new Feed(Robot(new(0.5, 0), new(1.5, 0.8), new(2.5, 0)))
            .WithWheels((_, pose) => pose * Pose.Exp(new(new(3e-4 * random.Next(2), 0, 0), new(0, 0, 5e-4 * random.Next(2)))));

        Trip trip = feed.Drive();

        Assert.InRange(trip.Between(2.5, 4.5).DistinctBy(step => step.PhotometricError).Count(), 5, 16);
        Assert.InRange((trip.At(2.5).Estimate.OdomFromBase.Inverse() * trip.At(4.5).Estimate.OdomFromBase).Translation.Length, 0, 1e-3);
    }

    [Theory]
    [InlineData(ScaleSource.Wheels)]
    [InlineData(ScaleSource.None)]
    public void TheBaseIsFollowedWhileTheCameraPansOnIt(ScaleSource source)
    {
        Pose mount = Winding.BaseFromCamera;
        Pose Joint(double seconds) => new(Rotation.Exp(new(0, 0, 0.3 * Math.Clamp(seconds - 2.5, 0, 1))), default);
        RobotPath head = Winding.Path with { WorldFromBase = seconds => Winding.Path.WorldFromBase(seconds) * Joint(seconds) };
        Feed feed = new(Winding);
        using Odometer odometer = new(Winding.Calibration, new() { ScaleSource = source });
        Estimate last = default;

        foreach (SimulatedFrame frame in new SimulatedRobot(Winding with { Path = head }).Record())
        {
            feed.Deliver(odometer, frame.Stamp);
            odometer.BaseFromCamera = Joint(feed.Seconds(frame.Stamp)) * mount;
            last = odometer.Track(frame.Image, frame.Stamp, frame.Exposure);
        }

        Pose error = last.OdomFromBase.Inverse() * Winding.Path.WorldFromBase(Winding.Path.Duration);
        Assert.InRange(error.Rotation.Angle, 0, 0.02);
        Assert.True(source == ScaleSource.None || error.Translation.Length < 0.08);
    }

    private static Trip Frozen(ScaleSource source)
    {
        SimulatedFrame? held = null;
        SimulatedFrame Repeated(SimulatedFrame frame) =>
            frame.Stamp >= Winding.StampAt(3) && frame.Stamp < Winding.StampAt(4.5) ? frame with { Image = (held ??= frame).Image } : frame;

        return new(Winding, new() { ScaleSource = source, Points = 1000 }, alter: Repeated, feed: new(Winding));
    }

    private static void AssertKeepsToThePath(Trip trip)
    {
        Assert.All(trip.Between(2.5, 99), step => Assert.True(step.Estimate is { HasPose: true, IsMetric: true }));
        Assert.InRange(trip.WorstPosition, 0, 0.12);
        Assert.InRange(trip.WorstTurn, 0, 0.035);
        trip.AssertConsistent();
    }
}
