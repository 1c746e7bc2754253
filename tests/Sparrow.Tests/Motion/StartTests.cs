using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

public class StartTests
{
    [Theory]
    [InlineData(0.8, 0, 30)]
    [InlineData(-0.8, 0, 30)]
    [InlineData(0.6, 0.6, 30)]
    [InlineData(0.15, 0, 30)]
    [InlineData(1.2, 0, 6)]
    public void StartsAheadBackwardsInATurnSlowAndFast(double speed, double turnRate, double rate)
    {
        Trip trip = new(new(RobotPath.Drive(new Leg(2.5, speed, turnRate))) { Rate = rate });

        trip.AssertFollows(metres: 0.02, radians: 0.01);
        Assert.Equal(0, trip.Health.Restarts);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void WaitsWhileItStandsOrTurnsOnTheSpotThenPosesThoseFramesToo(double turnRate)
    {
        Trip trip = new(new(RobotPath.Drive(
            new Leg(3, 0, turnRate), new Leg(1.5, 0.8)))
        { BaseFromCamera = Pose.BodyFromOptical with { Translation = new(0, 0, 0.5) } });

        Assert.All(trip.Between(0, 2.8), step =>
            Assert.Equal((TrackingState.Starting, false), (step.Estimate.State, step.Estimate.HasPose)));
        trip.AssertFollows(metres: 0.04, radians: 0.02);
    }

    [Fact]
    public void SomeonePassingIsNoStart()
    {
        RobotPath path = RobotPath.Drive(new Leg(3, 0));

        Trip trip = new(new(path) { Room = Room.Around(path).With(Box.Person(1.3, -1.2, new(0, 0.8, 0))) });

        Assert.All(trip.Steps, step => Assert.Equal(TrackingState.Starting, step.Estimate.State));
        Assert.Empty(trip.Finished);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0, 0.5)]
    [InlineData(0.4, 0.3)]
    public void StartsFacingAFlatWall(double forwards, double sideways)
    {
        RobotPath path = new(2, seconds => new(Rotation.Identity, new(forwards * seconds, sideways * seconds, 5)));

        Trip trip = new(new(path) { Room = new(new(new(-1, -9, 0), new(2.5, 9, 10)), []) });

        trip.AssertFollows(metres: 0.03, radians: 0.02);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(1.57)]
    public void StartsFacingTheFloor(double pitch)
    {
        Trip trip = new(new(RobotPath.Drive(new Leg(2, 0.5)))
        {
            Room = new(new(new(-20, -20, 0), new(20, 20, 3)), []),
            BaseFromCamera = new Pose(Rotation.Exp(new(0, pitch, 0)), new(0, 0, 1)) * Pose.BodyFromOptical,
        });

        trip.AssertFollows(metres: 0.03, radians: 0.02);
    }
}
