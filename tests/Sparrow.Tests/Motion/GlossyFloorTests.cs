using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

/// <summary>Metres from the camera's height, where the floor mirrors the ceiling seven heights below the camera.</summary>
public sealed class GlossyFloorTests
{
    [Theory]
    [InlineData(0.3f)]
    [InlineData(0.5f)]
    public void AGlossyFloorGivesTheRightMetres(float gloss)
    {
        Trip trip = Drive(gloss);

        double metricSince = trip.Steps.First(step => step.Estimate.IsMetric).Seconds;
        Assert.InRange(metricSince, 0, 3);
        Assert.Equal(1, trip.Scale(metricSince, 6), 0.05);
    }

    [Fact]
    public void AFloorThatItsReflectionsHideGivesNone() => Assert.DoesNotContain(Drive(gloss: 0.7f).Steps, step => step.Estimate.IsMetric);

    private static Trip Drive(float gloss)
    {
        Scenario lap = new(RobotPath.Drive(new Leg(2.5, 0.8), new Leg(2, 0.6, 0.5), new Leg(1.5, 0.8)));
        return new(lap with { Room = lap.Room with { Gloss = gloss } }, new() { ScaleSource = ScaleSource.Height, CameraHeight = 0.5 });
    }
}
