using OpenCvSharp;
using Sparrow.Cameras;

namespace Sparrow.Tests.Cameras;

public class LensTests
{
    public static TheoryData<string> Names => SampleCameras.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void ARayComesBackFromItsPixel(string name)
    {
        DistortedCamera camera = new(SampleCameras.ByName[name].Sensor, SampleCameras.ByName[name].Lens, new());
        int hits = 0;
        foreach (Point3d ray in RandomRays(4000, spread: 2))
        {
            if (camera.Project(ray.X, ray.Y, tolerance: 0) is (double u, double v))
            {
                (double x, double y) = Assert.NotNull(camera.Unproject(u, v));
                Assert.InRange(double.Hypot(x - ray.X, y - ray.Y), 0, 1e-8);
                hits++;
            }
        }

        Assert.True(hits > 50);
    }

    [Theory]
    [InlineData("barrel")]
    [InlineData("pincushion")]
    [InlineData("rational")]
    public void RadialTangentialAgreesWithOpenCv(string name)
    {
        var lens = (RadialTangentialLens)SampleCameras.ByName[name].Lens;
        double[] coefficients = [lens.K1, lens.K2, lens.P1, lens.P2, lens.K3, lens.K4, lens.K5, lens.K6];
        AssertAgreement(lens, (rays, zero, identity, pixels) =>
            Cv2.ProjectPoints(rays, zero, zero, identity, InputArray.Create(coefficients), pixels));
    }

    [Fact]
    public void EquidistantAgreesWithOpenCv()
    {
        var lens = (EquidistantLens)SampleCameras.ByName["equidistant"].Lens;
        double[] coefficients = [lens.K1, lens.K2, lens.K3, lens.K4];
        AssertAgreement(lens, (rays, zero, identity, pixels) =>
            Cv2.FishEye.ProjectPoints(rays, pixels, zero, zero, identity, InputArray.Create(coefficients)));
    }

    [Fact]
    public void FovAgreesWithThePublishedInverse()
    {
        const double Omega = 0.9;
        double distorted = new FovLens(Omega).Distort(1.3, 0).X;

        Assert.Equal(1.3, Math.Tan(distorted * Omega) / (2 * Math.Tan(Omega / 2)), 1e-12);
    }

    [Fact]
    public void DoubleSphereAgreesWithThePublishedInverse()
    {
        const double Xi = -0.172, Alpha = 0.593;
        double x = new DoubleSphereLens(Xi, Alpha).Distort(1.3, 0).X, r2 = x * x;
        double z = (1 - Alpha * Alpha * r2) / (Alpha * Math.Sqrt(1 - (2 * Alpha - 1) * r2) + 1 - Alpha);
        double scale = (z * Xi + Math.Sqrt(z * z + (1 - Xi * Xi) * r2)) / (z * z + r2);

        Assert.Equal(1.3, scale * x / (scale * z - Xi), 1e-12);
    }

    private static void AssertAgreement(Lens lens, Action<Mat, Mat, Mat, Mat> project)
    {
        Point3d[] rays = RandomRays(200, spread: 1);
        using Mat input = Mat.FromArray(rays), pixels = new();
        using Mat zero = Mat.FromArray(new double[3]), identity = Mat.Eye(3, 3, MatType.CV_64F);
        project(input, zero, identity, pixels);
        for (int index = 0; index < rays.Length; index++)
        {
            (double x, double y) = lens.Distort(rays[index].X, rays[index].Y);
            Assert.InRange(pixels.At<Point2d>(index).DistanceTo(new(x, y)), 0, 1e-12);
        }
    }

    private static Point3d[] RandomRays(int count, double spread)
    {
        Random random = new(1);
        return [.. Enumerable.Range(0, count).Select(_ => new Point3d(Next(), Next(), 1))];

        double Next() => spread * (2 * random.NextDouble() - 1);
    }
}
