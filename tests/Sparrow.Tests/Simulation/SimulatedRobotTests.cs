using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Simulation;

public sealed class SimulatedRobotTests
{
    private static readonly Scenario Curve = new(RobotPath.Drive(new Leg(2, 0.8, 0.3))) { Noise = 0, Exposure = _ => 10 };
    private static readonly Scenario Parked = Curve with { Path = RobotPath.Drive(new Leg(2, 0)), Calibration = Optics.Ideal(80, 60) };

    public static TheoryData<Lens> Lenses => [new PinholeLens(), new RadialTangentialLens(-0.2, 0.04, 0.001, 0), new FovLens(0.9)];

    [Theory]
    [MemberData(nameof(Lenses))]
    public void TrueDepthAndPosesCarryEachPixelToItsLikeInALaterFrame(Lens lens)
    {
        CameraCalibration camera = Optics.Ideal() with { Lens = lens };
        var robot = new SimulatedRobot(Curve with { Calibration = camera });
        SimulatedFrame target = robot.Capture(0.3), host = robot.Capture(0.5);
        Pose targetFromHost = target.WorldFromCamera.Inverse() * host.WorldFromCamera;
        var rays = new PixelRays(camera);
        List<double> warped = [], unwarped = [];
        for (int pixel = 0; pixel < 320 * 240; pixel += 7)
        {
            System.Numerics.Vector3 ray = rays[pixel % 320, pixel / 320];
            Vector3d point = targetFromHost * (robot.Depth[pixel] / ray.Z * new Vector3d(ray.X, ray.Y, ray.Z));
            (double x, double y) = lens.Distort(point.X / point.Z, point.Y / point.Z);
            x = camera.Sensor.Fx * x + camera.Sensor.Cx;
            y = camera.Sensor.Fy * y + camera.Sensor.Cy;
            if (x is >= 0 and < 319 && y is >= 0 and < 239)
            {
                warped.Add(Math.Abs(Bilinear(target, x, y) - host.Image.Bytes.Span[pixel]));
                unwarped.Add(Math.Abs(target.Image.Bytes.Span[pixel] - host.Image.Bytes.Span[pixel]));
            }
        }

        Assert.InRange(warped.Average(), 0, 2);
        Assert.InRange(unwarped.Average(), 10, 255);
    }

    [Fact]
    public void LegsAddUpToTheirDistancesAndAngles()
    {
        RobotPath path = RobotPath.Drive(new(2, 1), new(1, 0), new(2, 0, Math.PI / 4), new(1, 0), new(1, 0.5), new(1, 0));
        Pose end = path.WorldFromBase(path.Duration);

        Assert.InRange((end.Translation - new Vector3d(2, 0.5, 0)).Length, 0, 1e-3);
        Assert.Equal(Math.PI / 2, end.Rotation.Log().Z, 1e-3);
    }

    [Fact]
    public void WheelsOverstateTheDistanceAndCountSlip()
    {
        var wheels = new Wheels(0.02, 0, 0) { Slip = seconds => seconds < 1 ? 0.5 : 0 };
        SimulatedFrame last = new SimulatedRobot(Parked with { Path = RobotPath.Drive(new Leg(2, 1)), Wheels = wheels }).Record().Last();

        Assert.Equal(2, last.WorldFromBase.Translation.X, 1e-6);
        Assert.Equal(2.54, last.WheelOdomFromBase.Translation.X, 1e-6);
    }

    [Fact]
    public void TheCalibrationUndoesResponseVignetteAndExposure()
    {
        CameraCalibration camera = Parked.Calibration.WithVignette().WithResponse();
        byte[] plain = First(Parked), bent = First(Parked with { Calibration = camera, Exposure = _ => 5 });

        Assert.All(
            Enumerable.Range(0, plain.Length).Where(pixel => plain[pixel] < 255),
            pixel => Assert.Equal(plain[pixel], 2 * camera.InverseResponse![bent[pixel]] / camera.Vignette![pixel], 3.0));
    }

    [Fact]
    public void AutoExposureMakesUpForDimLight()
    {
        SimulatedFrame[] frames = [.. new SimulatedRobot(Parked with { Exposure = null, Light = seconds => seconds < 1 ? 2 : 1 }).Record()];

        Assert.Equal(2, frames[^1].Exposure / frames[29].Exposure, 0.05);
    }

    [Fact]
    public void NoiseHasItsStatedSizeAndFollowsTheSeed()
    {
        Scenario noisy = Parked with { Noise = 3 };

        Assert.Equal(3, Math.Sqrt(First(Parked).Zip(First(noisy), (a, b) => Math.Pow(a - b, 2)).Average()), 0.2);
        Assert.Equal(First(noisy), First(noisy));
        Assert.NotEqual(First(noisy), First(noisy with { Seed = 1 }));
    }

    [Fact]
    public void ACoveredLensAndABlankWallShowNothing()
    {
        var wall = new Box(new(0.5, -3, 0), new(0.6, 3, 3)) { Blank = true };

        Assert.Equal([0], First(Parked with { Covered = _ => true }).Distinct());
        Assert.Single(First(Parked with { Room = Parked.Room.With(wall) }).Distinct());
    }

    [Fact]
    public void APersonPassesThroughTheView()
    {
        var robot = new SimulatedRobot(Parked with { Room = Parked.Room.With(Box.Person(1.25, -2, new(0, 2, 0))) });
        float DepthAhead(double seconds)
        {
            robot.Capture(seconds);
            return robot.Depth[30 * 80 + 40];
        }

        Assert.InRange(DepthAhead(0), 1.5, 10);
        Assert.Equal(0.8, DepthAhead(1), 0.01);
    }

    private static byte[] First(Scenario scenario) => new SimulatedRobot(scenario).Capture(0).Image.Bytes.ToArray();

    private static double Bilinear(SimulatedFrame frame, double x, double y)
    {
        ReadOnlySpan<byte> corner = frame.Image.Bytes.Span[((int)y * 320 + (int)x)..];
        return double.Lerp(double.Lerp(corner[0], corner[1], x % 1), double.Lerp(corner[320], corner[321], x % 1), y % 1);
    }
}
