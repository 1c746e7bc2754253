using Sparrow.Simulation;
using static Sparrow.Tests.Motion.SensorFaultTests;

namespace Sparrow.Tests.Motion;

/// <summary>Sensors whose clocks differ, and stamps that jitter.</summary>
public class TimingTests
{
    private static readonly Scenario Slalom = Robot(
        new(0.5, 0), new(1, 0.8), new(1.2, 0.5, 0.6), new(0.7, 0.9), new(1.6, 0.6, -0.5),
        new(0.9, 0.3, 0.3), new(1.3, 0.8, 0.7), new(2, 0.6));

    [Theory]
    [InlineData(ScaleSource.Imu, 0.09)]
    [InlineData(ScaleSource.Imu, 1.9)]
    [InlineData(ScaleSource.Imu, -0.6)]
    [InlineData(ScaleSource.Wheels, -0.09)]
    [InlineData(ScaleSource.Wheels, 0.7)]
    [InlineData(ScaleSource.Wheels, -1.9)]
    public void TheDelayIsFoundEitherWayAndItsDeviationHolds(ScaleSource source, double cameraDelay)
    {
        // The readings arrive when they are made, whatever their stamps say.
        Feed feed = new(Slalom);
        long shift = (long)(cameraDelay * 1e9);

        Trip trip = (feed with
        {
            Wheels = [.. feed.Wheels.Select(reading => reading with { Stamp = reading.Stamp - shift })],
            Imu = [.. feed.Imu.Select(reading => reading with { Stamp = reading.Stamp - shift })],
            WheelArrival = seconds => seconds + cameraDelay,
            ImuArrival = seconds => seconds + cameraDelay,
        }).Drive(source);

        Found found = trip.Health.Calibration!.Value.CameraDelay;
        Assert.Equal(cameraDelay, found.Value, 3 * found.Deviation);
        Assert.InRange(found.Deviation, 0, 0.005);
        Assert.Equal(Math.Abs(cameraDelay) > 0.2, trip.Health.Warnings.Any(warning => warning.Title.EndsWith("out of step", default)));
        Assert.Equal(1, trip.Scale(7, 9), 0.04);
    }

    [Fact]
    public void WheelsAndImuHaveADelayEach()
    {
        Feed feed = new(Slalom with { CameraDelay = 0.03 });

        Trip trip = (feed with
        {
            Wheels = [.. feed.Wheels.Select(reading => reading with { Stamp = reading.Stamp + 60_000_000 })],
            WheelArrival = seconds => seconds - 0.06,
        }).Drive();

        FoundCalibration found = trip.Health.Calibration!.Value;
        Assert.Equal(0.03, found.CameraDelay.Value, 3 * found.CameraDelay.Deviation);
        Assert.Equal(0.06, found.WheelDelay!.Value.Value, 0.004);
        AssertFollowsTheRobot(trip, metres: 0.1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void JitterIsTakenOutButTrulyUnevenTimesAreKept(bool isJitter)
    {
        Random random = new(2);
        double Scatter() => 0.03 * (random.NextDouble() - 0.5);
        double[] times = [.. Enumerable.Range(1, 180).Select(frame => frame / 20.0 + (isJitter ? 0 : Scatter()))];
        SimulatedFrame Stamped(SimulatedFrame frame) => frame with { Stamp = frame.Stamp + (isJitter ? (long)(1e9 * Scatter()) : 0) };

        Trip trip = new(Slalom, new() { Points = 1000 }, times, Stamped, feed: new(Slalom));

        Assert.Equal(isJitter ? 0.03 / Math.Sqrt(12) : 0, trip.Health.Calibration!.Value.StampJitter, 0.0015);
        Assert.False(trip.WasRejected(SensorSet.Camera | SensorSet.Imu | SensorSet.Wheels, 3));
        AssertFollowsTheRobot(trip, metres: 0.08);
    }
}
