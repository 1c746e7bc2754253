using Sparrow.Cameras;
using Sparrow.Estimation.Placement;
using Sparrow.Geometry;

namespace Sparrow.Tests.Estimation;

/// <summary>Scenes of level patches, in the camera's axes: x to the right, y down and z ahead. The floor is at y = 1.</summary>
public sealed class FloorFinderTests
{
    private static readonly Pinhole Camera = new(640, 480, 400, 400, 319.5, 239.5);

    private readonly Random random = new(Seed: 1);

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void AMirroredCeilingWithFiveTimesThePointsIsNotTheFloor(int direction) =>
        Assert.Equal(1, HeightOf([.. Patch(60, drop: 1, (-2, 2), (2, 8)), .. Patch(300, drop: 7, (-5, 5), (12, 30))], direction), 0.02);

    [Fact]
    public void NorAreTablesOnBothSidesOfAnAisle()
    {
        SeenPoint[] tables = [.. Patch(75, drop: 0.4, (-1.2, -0.4), (1.5, 4)), .. Patch(75, drop: 0.4, (0.4, 1.2), (1.5, 4))];

        Assert.Equal(1, HeightOf([.. tables, .. Patch(120, drop: 1, (-0.4, 0.4), (2, 8))]), 0.02);
    }

    [Fact]
    public void NorIsABoxAhead() =>
        Assert.Equal(1, HeightOf([.. Patch(100, drop: 0.6, (-0.5, 0.5), (4, 5)), .. Patch(200, drop: 1, (-1.5, 1.5), (2, 8))]), 0.02);

    private static double HeightOf(List<SeenPoint> points, int direction = 1) =>
        new FloorFinder(points.Count, new(), new()).Find(points, Camera, down: Vector3d.Axis(1), direction * Vector3d.Axis(2))?.Height ?? 0;

    /// <summary>Points on a level rectangle, whose depths err by up to 2 %.</summary>
    private SeenPoint[] Patch(int count, double drop, (double From, double To) side, (double From, double To) ahead) =>
        [.. Enumerable.Range(0, count).Select(_ =>
        {
            double x = double.Lerp(side.From, side.To, random.NextDouble());
            double z = double.Lerp(ahead.From, ahead.To, random.NextDouble());
            double inverseDepth = double.Lerp(0.98, 1.02, random.NextDouble()) / z;
            return new SeenPoint((float)(Camera.Cx + Camera.Fx * x / z), (float)(Camera.Cy + Camera.Fy * drop / z), (float)inverseDepth);
        })];
}
