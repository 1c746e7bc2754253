using Microsoft.Extensions.Logging.Abstractions;
using Sparrow.Geometry;
using Sparrow.Shutter;
using Sparrow.Simulation;

namespace Sparrow.Tests.Shutter;

public class RollingShutterTests
{
    private static readonly RobotPath Slalom =
        RobotPath.Drive(new(1, 0.5), new(1, 0.5, 0.8), new(1, 0.5, -0.8), new(1, 0.4, 0.8), new(1, 0.5, -0.8), new(1, 0.5));

    [Theory]
    [InlineData(0.025, 1)]
    [InlineData(0.012, 2)]
    [InlineData(-0.03, 3)]
    public void TheReadoutTimeIsFoundWithinItsDeviation(double readout, int seed)
    {
        Found found = Drive(Record(new(Slalom) { Readout = readout, Seed = seed })).Health.Readout!.Value;

        Assert.Equal(readout, found.Value, 0.003);
        Assert.Equal(readout, found.Value, 2 * found.Deviation);
        Assert.InRange(found.Deviation, 0, 0.003);
    }

    [Fact]
    public void StampsThatJitterDoNotPullItTowardsZero()
    {
        Random random = new(4);
        SimulatedFrame[] frames = [.. Record(new(Slalom) { Readout = 0.025, Rate = 20 })
            .Select(frame => frame with { Stamp = frame.Stamp + random.Next(-8_000_000, 8_000_000) })];

        Found found = Drive(frames).Health.Readout!.Value;

        Assert.Equal(0.025, found.Value, Math.Min(0.005, 2 * found.Deviation));
    }

    [Fact]
    public void ModellingItMakesTheTurnsMoreAccurate()
    {
        SimulatedFrame[] frames = Record(new(Slalom) { Readout = 0.03 });
        double LaterTurnError(ShutterSettings settings)
        {
            List<Pose> poses = Drive(frames, settings).Poses;
            int first = frames.Length / 2;
            return Enumerable.Range(first, frames.Length - first).Max(last =>
                ((poses[first].Inverse() * poses[last]).Inverse() * frames[first].WorldFromBase.Inverse() * frames[last].WorldFromBase)
                    .Rotation.Angle);
        }

        Assert.InRange(LaterTurnError(new()), 0, LaterTurnError(new() { Significance = double.PositiveInfinity }) / 3);
    }

    [Fact]
    public void AGlobalShutterIsFoundAndLeftAlone()
    {
        SimulatedFrame[] frames = Record(new(Slalom));

        (List<Pose> poses, OdometerHealth health) = Drive(frames);

        Found found = health.Readout!.Value;
        Assert.Equal(0, found.Value, Math.Min(0.001, 2 * found.Deviation));
        Assert.Equal(Drive(frames, new() { LeastMeasuredPixels = double.PositiveInfinity }).Poses, poses);
    }

    [Fact]
    public void TheReadoutTimeOutlivesItsMap()
    {
        // The lens is covered through the last turn, after which the robot drives straight on and could not find the time anew.
        RobotPath path = RobotPath.Drive(new(1, 0.5), new(1, 0.5, 0.8), new(1, 0.5, -0.8), new(1, 0.5), new(1, 0, 1.5), new(1.5, 0.5));

        OdometerHealth health = Drive(Record(new(path) { Readout = 0.025, Covered = seconds => seconds is > 3.8 and < 5.3 })).Health;

        Assert.Equal(1, health.Restarts);
        Assert.Equal(0.025, health.Readout!.Value.Value, 0.003);
    }

    private static SimulatedFrame[] Record(Scenario scenario) => [.. new SimulatedRobot(scenario).Record()];

    /// <returns>Each frame's published pose of the base.</returns>
    private static (List<Pose> Poses, OdometerHealth Health) Drive(SimulatedFrame[] frames, ShutterSettings? settings = null)
    {
        Scenario usual = new(Slalom);
        StageSettings stages = new() { Shutter = settings ?? new() };
        using Odometer odometer = new(usual.Calibration, new() { ScaleSource = ScaleSource.None }, null, NullLogger.Instance, stages);
        odometer.BaseFromCamera = usual.BaseFromCamera;
        List<Pose> poses = [.. frames.Select(frame => odometer.Track(frame.Image, frame.Stamp, frame.Exposure).OdomFromBase)];
        return (poses, odometer.Health);
    }
}
