using System.Numerics;
using Microsoft.Extensions.Logging.Abstractions;
using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Simulation;

namespace Sparrow.Tests.Calibration;

public sealed class LensCheckTests
{
    private static readonly CameraCalibration Fisheye = Optics.Ideal() with { Lens = new EquidistantLens(0, 0, 0, 0) };

    private static readonly Lazy<GreyImage[]> Curve = new(() =>
    [
        .. new SimulatedRobot(new(RobotPath.Drive(new Leg(5, 0.5, 0.6))) { Calibration = Fisheye, Rate = 15 })
            .Record().Select(frame => frame.Image),
    ]);

    [Fact]
    public void TheRightLensIsNotContradicted()
    {
        LensCheck check = Run(Fisheye, Curve.Value, TrackingState.Lost);

        Assert.InRange(check.Examined, 20, Curve.Value.Length);
        Assert.Null(check.Contradiction);
    }

    [Theory]
    [InlineData(TrackingState.Lost, 0)]
    [InlineData(TrackingState.Starting, 0)]
    [InlineData(TrackingState.Tracking, 12)]
    public void AFisheyeTakenForAPinholeIsFoundWhileTrackingIsPoor(TrackingState state, double error)
    {
        LensVerdict? verdict = Run(Optics.Ideal(), Curve.Value, state, error).Contradiction;

        Assert.NotNull(verdict);
        Assert.InRange(verdict.Distortion, -0.5, -0.2);
    }

    [Fact]
    public void AWrongFocalLengthIsFoundInLargeImagesOfSixteenBits()
    {
        const int Zoom = 3;
        Pinhole large = Fisheye.Sensor.Resized(Zoom * Fisheye.Sensor.Width, Zoom * Fisheye.Sensor.Height);
        GreyImage Enlarged(GreyImage image)
        {
            ushort[] pixels = new ushort[large.Width * large.Height];
            for (int pixel = 0; pixel < pixels.Length; pixel++)
            {
                int y = pixel / large.Width;
                int x = pixel % large.Width;
                pixels[pixel] = (ushort)(200 * image.Bytes.Span[y / Zoom * image.Width + x / Zoom]);
            }

            return new(large.Width, large.Height, pixels);
        }

        CameraCalibration halved = Fisheye with { Sensor = large with { Fx = large.Fx / 2, Fy = large.Fy / 2 } };
        LensVerdict? verdict = Run(halved, Curve.Value.Select(Enlarged), TrackingState.Lost).Contradiction;

        Assert.NotNull(verdict);
        Assert.InRange(verdict.FocalLength / large.Fx, 0.8, 1.25);
    }

    [Fact]
    public void GoodTrackingCostsNothing() => Assert.Equal(0, Run(Optics.Ideal(), Curve.Value, TrackingState.Tracking, error: 5).Examined);

    [Fact]
    public void ALongLossIsExaminedEverMoreSeldom()
    {
        GreyImage dark = new(64, 64, new byte[64 * 64]);

        // Rounds of 200, after rests of 0, 200, 400, 800, 1,600 and 3,200.
        Assert.Equal(6 * 200, Run(Optics.Ideal(64, 64), Enumerable.Repeat(dark, 10_000), TrackingState.Lost).Examined);
    }

    [Fact]
    public void ExactMatchesAmongWrongOnesGiveTheLensThatMadeThem()
    {
        Random random = new(1);
        double Within(double most) => most * (2 * random.NextDouble() - 1);
        Vector3d AnyVector(double most) => new(Within(most), Within(most), Within(most));

        for (int trial = 0; trial < 8; trial++)
        {
            double focalLength = 450 + Within(150);
            double distortion = Within(0.1) - 0.25;
            Pinhole sensor = new(640, 480, focalLength, focalLength, 325, 236);
            DistortedCamera truth = new(sensor, new PolynomialLens(0, distortion, 0, 0), new());
            Vector2? See(Vector3d point) =>
                truth.Project(point.X / point.Z, point.Y / point.Z, 0) is (double u, double v) ? new((float)u, (float)v) : null;

            CornerPair[] Pair(Pose motion) => [.. Enumerable.Range(0, 300)
                .Select(_ => AnyVector(2.5) + new Vector3d(0, 0, 4))
                .Select((point, index) => (First: See(point), Second: See(motion * point + AnyVector(index % 10 == 0 ? 0.2 : 0))))
                .Where(match => match is { First: not null, Second: not null })
                .Select(match => new CornerPair(match.First!.Value, match.Second!.Value))];

            CornerPair[][] pairs = [.. Enumerable.Range(0, 5).Select(_ => Pair(new(Rotation.Exp(AnyVector(0.12)), AnyVector(0.3))))];
            LensVerdict wrong = LensVerdict.Of(new(sensor, new PinholeLens(), new()), pairs, shrink: 1, new())!;

            Assert.True(wrong.Contradicts, $"{wrong}");
            Assert.InRange(wrong.FocalLength / focalLength, 0.95, 1.05);
            Assert.Equal(distortion, wrong.Distortion, 0.04);
            Assert.InRange(LensVerdict.Of(truth, pairs, shrink: 1, new())!.GivenError, 0, 0.02);
        }
    }

    private static LensCheck Run(CameraCalibration camera, IEnumerable<GreyImage> images, TrackingState state, double error = 0)
    {
        LensCheck check = new(camera, NullLogger.Instance, new());
        foreach (GreyImage image in images)
        {
            check.Add(image, state, error);
        }

        return check;
    }
}
