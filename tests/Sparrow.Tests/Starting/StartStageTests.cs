using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Simulation;
using Sparrow.Starting;

namespace Sparrow.Tests.Starting;

public class StartStageTests
{
    private static readonly Pinhole Camera = Optics.Ideal(640, 480).Sensor;
    private static readonly TwoViewSolver Solver = new(Camera, new(), new());

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TwoViewsGiveTheMotionDespiteNoiseAndOutliers(int seed)
    {
        Random random = new(seed);
        Vector3d Jitter(double x, double y, double z) =>
            new(x * (random.NextDouble() - 0.5), y * (random.NextDouble() - 0.5), z * (random.NextDouble() - 0.5));
        Twist motion = new(0.3 * Jitter(1, 1, 1).Normalized(), Jitter(0.2, 0.2, 0.2));
        Vector3d[] points = [.. Enumerable.Range(0, 150).Select(_ => new Vector3d(0, 0, 4) + Jitter(5, 4, 4))];
        Vector3d?[] View(double share) => [.. points.Select(point => Pose.Exp(share * motion) * point)
            .Select((point, index) => (Vector3d?)(1 / point.Z * point + (index % 8 == 0 ? 40 : 1) / Camera.Fx * Jitter(1, 1, 0)))];

        TwoViewSolution? found = Solver.Solve([View(0), View(0.5), View(1)], Round(points.Length), isLastChance: false);

        Assert.NotNull(found);
        Assert.InRange((found.SecondFromFirst.Translation.Normalized() - Pose.Exp(motion).Translation.Normalized()).Length, 0, 0.05);
        Assert.InRange((found.SecondFromFirst.Rotation.Inverse() * Pose.Exp(motion).Rotation).Angle, 0, 0.004);
        Assert.Equal(1, found.Corners.Average(corner => corner.InverseDepth), 1e-3);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void PatchesThatSlideAlongTheirLinesDoNotBendTheMotion(int seed)
    {
        Random random = new(seed);
        double Within(double from, double to) => double.Lerp(from, to, random.NextDouble());
        Twist motion = new(new(0.2, 0.05, 0.1), new(0.01, -0.02, 0));
        Vector3d[] points = [.. Enumerable.Range(0, 90).Select(_ => Within(2, 6) * new Vector3d(Within(-0.6, 0.6), Within(-0.4, 0.4), 1))];

        // Two in three lie on an upright line, and slide down it by up to 4 pixels.
        CornerShape[] shapes = [.. points.Select((_, index) => index % 3 == 0 ? CornerShape.Round : new(1, 0, 0.02))];
        double[] slides = [.. shapes.Select(shape => shape == CornerShape.Round ? 0 : Within(1, 4))];
        Vector3d Error(int index, double share) => new(Within(-0.1, 0.1), Within(-0.1, 0.1) + share * slides[index], 0);
        Vector3d?[] View(double share) => [.. points.Select(point => Pose.Exp(share * motion) * point)
            .Select((point, index) => (Vector3d?)(1 / point.Z * point + 1 / Camera.Fx * Error(index, share)))];

        TwoViewSolution? found = Solver.Solve([View(0), View(0.5), View(1)], shapes, isLastChance: true);

        Assert.NotNull(found);
        Assert.InRange((found.SecondFromFirst.Translation.Normalized() - Pose.Exp(motion).Translation.Normalized()).Length, 0, 0.03);
        Assert.InRange((found.SecondFromFirst.Rotation.Inverse() * Pose.Exp(motion).Rotation).Angle, 0, 0.002);
    }

    [Fact]
    public void APatchOnALineHoldsItsTrackOnlyAcrossIt()
    {
        FloatImage image = new(64, 64);
        for (int pixel = 0; pixel < 64 * 64; pixel++)
        {
            (int y, int x) = Math.DivRem(pixel, 64);
            image.Row(y)[x] = 100 + (x > y ? 50 : 0) + (x + y > 96 ? 50 : 0);
        }

        CornerShape onLine = CornerShape.At(image, new(16, 16), reach: 8);
        CornerShape atCrossing = CornerShape.At(image, new(48, 48), reach: 8);

        Assert.Equal(0, onLine.Along(1, 1), 0.01);
        Assert.Equal(1, onLine.Along(1, -1), 0.01);
        Assert.All([atCrossing.Along(1, 1), atCrossing.Along(1, -1)], hold => Assert.InRange(hold, 0.8, 1.01));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SomeoneWhoCrossesAheadDoesNotPassForATurn(int seed)
    {
        Random random = new(seed);
        double Within(double from, double to) => double.Lerp(from, to, random.NextDouble());
        Vector3d[] hall = [.. Enumerable.Range(0, 160).Select(_ => Within(4, 9) * new Vector3d(Within(-0.7, 0.7), Within(-0.2, 0.1), 1))];
        Vector3d[] person = [.. Enumerable.Range(0, 60).Select(_ => new Vector3d(Within(-0.4, 0.1), Within(-1, 0.4), 2))];
        Vector3d?[] View(double seconds) => [.. hall.Concat(person.Select(point => point + new Vector3d(1.2 * seconds, 0, 0)))
            .Select(point => point - new Vector3d(0, 0, 0.8 * seconds))
            .Select(point => (Vector3d?)(1 / point.Z * point + 0.2 / Camera.Fx * new Vector3d(Within(-1, 1), Within(-1, 1), 0)))];

        TwoViewSolution? found = Solver.Solve([View(0), View(0.1), View(0.2)], Round(hall.Length + person.Length), isLastChance: true);

        Assert.NotNull(found);
        Assert.InRange((found.SecondFromFirst.Translation.Normalized() - new Vector3d(0, 0, -1)).Length, 0, 0.15);
        Assert.InRange(found.SecondFromFirst.Rotation.Angle, 0, 0.002);
    }

    [Fact]
    public void TheUnseededFormFindsTheMotionWithoutCorners()
    {
        Scenario scenario = new(new(1, seconds => new(Rotation.Identity, new(0.2 * seconds, 0.5 * seconds, 0)))) { Exposure = _ => 10 };
        Rectifier rectifier = new(scenario.Calibration, new(), new());
        PixelSelector selector = new(rectifier.Camera, rectifier.Correction.ResponseSlopes(), new());
        Pyramid pyramid = new(rectifier.Camera, new());
        PhotometricStart start = new(rectifier.Camera, selector, pyramid.Levels, 1000, new(), new(), new());
        SimulatedFrame[] frames = [.. new SimulatedRobot(scenario).Record()];
        rectifier.Apply(frames[0].Image, pyramid);
        start.Begin(pyramid);
        foreach (SimulatedFrame frame in frames.Skip(1).TakeWhile(_ => start.FramesReleased <= 5))
        {
            rectifier.Apply(frame.Image, pyramid);
            start.AlignUnseeded(pyramid, default);
        }

        Vector3d direction = (frames[^1].WorldFromCamera.Inverse() * frames[0].WorldFromCamera).Translation.Normalized();
        Assert.Equal(6, start.FramesReleased);
        Assert.NotNull(start.Conclude());
        Assert.InRange((start.SecondFromFirst.Translation.Normalized() - direction).Length, 0, 0.1);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NearestPointsAreThoseOfAFullSearch(int seed)
    {
        Random random = new(seed);
        List<SeenPoint> points = [.. Enumerable.Range(0, 30 * seed).Select(_ =>
            new SeenPoint(100 * random.NextSingle(), 100 * random.NextSingle(), 1)).OrderBy(point => point.Y)];
        int[] nearest = new int[5];

        NearestPoints.Find(points, 40, 15 * seed, nearest);

        Assert.Equal(Enumerable.Range(0, points.Count).OrderBy(index =>
            float.Hypot(points[index].X - 40, points[index].Y - 15 * seed)).Concat([-1, -1, -1, -1, -1]).Take(5), nearest);
    }

    private static CornerShape[] Round(int count) => [.. Enumerable.Repeat(CornerShape.Round, count)];
}
