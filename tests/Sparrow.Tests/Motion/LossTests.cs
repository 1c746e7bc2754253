using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

public class LossTests
{
    /// <summary>It turns away from its map while blind, from 2 to 4 seconds.</summary>
    private static readonly Scenario Corner = new(RobotPath.Drive(new Leg(2, 0.8), new Leg(2, 0.6, 0.9), new Leg(2.5, 0.8)));

    public static TheoryData<string> Blindnesses => ["cover", "dark", "wall"];

    [Theory]
    [MemberData(nameof(Blindnesses))]
    public void SaysItIsLostInventsNothingAndResumesWhereItWas(string blindness)
    {
        SimulatedRobot facingWall = new(Corner with { Room = Corner.Room.With(new Box(new(0.5, -3, 0), new(0.6, 3, 3)) { Blank = true }) });
        Trip trip = new(blindness switch
        {
            "cover" => Corner with { Covered = IsBlind },
            "dark" => Corner with { Light = seconds => IsBlind(seconds) ? 0 : 1, Noise = 3 },
            _ => Corner,
        }, alter: frame => blindness == "wall" && IsBlind((frame.Stamp - Corner.FirstStamp) / 1e9)
            ? frame with { Image = facingWall.Capture(0).Image }
            : frame);

        Assert.All(trip.Between(2.1, 4), step =>
        {
            Assert.Equal((TrackingState.Lost, false), (step.Estimate.State, step.Estimate.HasPose));
            Assert.DoesNotContain(step.Estimate.Stamp, trip.Finished);
        });
        Assert.Equal(1, trip.Health.Restarts);
        Step last = trip.Between(0, 4).Last(step => step.Estimate.HasPose);
        Step resumed = trip.Between(4, 5).First(step => step.Estimate.HasPose);
        Pose jump = last.Estimate.OdomFromCamera.Inverse() * resumed.Estimate.OdomFromCamera;
        Assert.InRange(jump.Translation.Length / trip.Scale(0.5, 1.9) + jump.Rotation.Angle, 0, 0.08);
        Assert.InRange(trip.Scale(4.5, 6.4) / trip.Scale(0.5, 1.9), 0.9, 1.1);
        Assert.True(resumed.Estimate.PoseCovariance[35] > 100 * last.Estimate.PoseCovariance[35]);
    }

    [Fact]
    public void FindsItsLastWindowAgain()
    {
        Trip trip = new(new(RobotPath.Drive(new Leg(1.8, 0.8), new Leg(2.4, 0.05, 0.05), new Leg(1.5, 0.8))) { Covered = IsBlind });

        Assert.Equal((TrackingState.Lost, TrackingState.Tracking, 0),
            (trip.At(3).Estimate.State, trip.At(4.1).Estimate.State, trip.Health.Restarts));
        Assert.InRange((trip.Steps[^1].Estimate.OdomFromBase.Inverse() * trip.Steps[^1].TrueBase).Rotation.Angle, 0, 0.01);
    }

    [Fact]
    public void AnotherSceneIsNotMistakenForTheMap()
    {
        SimulatedRobot elsewhere = new(Corner);

        Trip trip = new(Corner, times: Enumerable.Range(0, 58).Select(frame => frame / 30.0), alter: frame =>
            frame.Stamp < Corner.FirstStamp + 1.8e9 ? frame : frame with { Image = elsewhere.Capture(6).Image });

        Assert.All(trip.Between(1.81, 2), step => Assert.Equal(TrackingState.Lost, step.Estimate.State));
    }

    [Fact]
    public void WheelsBridgeTheBlindStretch()
    {
        Trip trip = new(Corner with { Covered = IsBlind }, new());

        Assert.All(trip.Steps, step => Assert.True(step.Estimate is { HasPose: true, IsMetric: true }));
        Assert.Equal((TrackingState.Lost, TrackingState.Tracking), (trip.At(3).Estimate.State, trip.At(6).Estimate.State));
        Assert.InRange(trip.Steps.Max(step => (step.Estimate.OdomFromBase.Translation - step.TrueBase.Translation).Length), 0, 0.25);
        trip.AssertFollows(metres: 0.25, radians: 0.08);
    }

    private static bool IsBlind(double seconds) => seconds is >= 2 and < 4;
}
