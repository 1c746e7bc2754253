using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Shutter;
using Sparrow.Tracking;

namespace Sparrow.Tests.Kernels;

public class ShutterKernelTests
{
    private static readonly Pinhole Camera = new(120, 90, 100, 110, 58, 46);
    private static readonly RowPhases Phases = new(new(Camera, new PinholeLens()), Camera, new());
    private static readonly Twist Sweep = new(new(0.01, -0.004, 0.008), new(0.01, -0.02, 0.015));
    private readonly Random random = new(3);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void APixelsPhaseIsThatOfItsRowOnTheSensor(int level)
    {
        CameraCalibration calibration = new(new(640, 480, 400, 400, 322, 236), new RadialTangentialLens(-0.28, 0.07, 0.001, 0));
        Rectification map = Rectification.For(calibration, new());
        RowPhases phases = new(calibration, map.Output, new());
        for (int trial = 0; trial < 200; trial++)
        {
            int x = random.Next(map.Output.Width);
            int y = random.Next(map.Output.Height);
            Vector2 onLevel = new Vector2(x + 0.5f, y + 0.5f) / (1 << level) - new Vector2(0.5f);

            float phase = phases.At(Vector2Wide.Broadcast(onLevel), level)[Lanes.Count - 1];

            Assert.Equal((map.SourceY[y * map.Output.Width + x] + 0.5) / 480 - 0.5, phase, 0.2 / 480);
        }
    }

    [Fact]
    public void UnrollingReadsEachPixelWhereTheMovingCameraSawIt()
    {
        Vector3d plane = new(0.1, 0.5, 1);
        Unroller unroller = new(Camera, Phases);
        Pyramid result = new(Camera, new());
        unroller.Load(Plain.Image(120, 90, (x, y) => Waves(x, y)));

        unroller.Apply(Sweep, plane, result);

        for (int pixel = 0; pixel < 120 * 90; pixel++)
        {
            (int x, int y) = (pixel % 120, pixel / 120);
            (double u, double v) = (x, y);
            for (int iteration = 0; iteration < 5; iteration++)
            {
                (u, v) = Plain.Project(Pose.Exp(-Phase(v) * Sweep), Camera, x, y, plane.Dot(Camera.Ray(x, y)));
            }

            // A flow of first order is off by up to 0.05 pixels in the corners, and the waves rise by up to 20 grey levels a pixel.
            double insideBorder = Math.Min(Math.Min(u - 1, 118 - u), Math.Min(v - 1, 88 - v));
            if (insideBorder < -0.05)
            {
                Assert.True(float.IsNaN(result[0][x, y]));
            }
            else if (insideBorder > 0.05)
            {
                Assert.Equal(Waves(u, v), result[0][x, y], 1.0);
            }
        }

        Assert.Equal((result[0][40, 40] + result[0][41, 40] + result[0][40, 41] + result[0][41, 41]) / 4, result[1][20, 20], 1e-3);
    }

    [Fact]
    public void TheSweepsEquationsMatchFiniteDifferences()
    {
        const float Cutoff = 20;
        const int Size = SweptState.Size;
        FloatImage keyframe = Plain.Image(120, 90, (x, y) => Waves(x, y));
        FloatImage frame = Plain.Image(120, 90, (x, y) => 1.1 * Waves(x - 2, y) + random.Next(5));
        RelativeState state = new(Pose.Exp(new(new(0.02, -0.01, 0.03), new(0.004, 0.01, -0.02))), new(0.08, 2));
        Twist sweep = 0.1 * Sweep;
        TrackingReference reference = new(Camera, levels: 1, maxPoints: 403) { Camera = Camera };
        NormalEquations expected = new(Size), actual = new(Size);
        List<double> squares = [];
        for (int index = 0; index < 403; index++)
        {
            (int x, int y, float inverseDepth) = (random.Next(1, 118), random.Next(1, 88), 0.5f + random.NextSingle());
            reference.Levels[0].Add(x, y, inverseDepth);
            double phase = Phase(Plain.Project(state.Pose, Camera, x, y, inverseDepth).Y);
            double Residual(int unknown, double amount, Func<double, double, double> image)
            {
                double[] step = new double[Size];
                step[unknown] = amount;
                (RelativeState moved, Twist swept) = new SweptState(state, sweep).Stepped(step);
                (double u, double v) = Plain.Project(Pose.Exp(-phase * swept) * moved.Pose, Camera, x, y, inverseDepth);
                return image(u, v) - moved.Brightness.Gain * keyframe[x, y] - moved.Brightness.Offset;
            }

            (double seenX, double seenY) = Plain.Project(Pose.Exp(-phase * sweep) * state.Pose, Camera, x, y, inverseDepth);
            (double value, double dx, double dy) = Plain.Sample(frame, seenX, seenY);
            double residual = Residual(0, 0, (_, _) => value);
            if (Math.Abs(residual) < Cutoff)
            {
                squares.Add(Plain.HuberWeight(residual) * residual * residual);
                expected.AddResidual(Plain.HuberWeight(residual), residual, [.. Enumerable.Range(0, Size).Select(unknown =>
                    Plain.Derivative(amount => Residual(unknown, amount, (u, v) => dx * u + dy * v)))]);
            }
        }

        reference.Levels[0].ReadIntensities(keyframe);
        double meanSquare = new SweepKernel(Phases, Cutoff).Evaluate(reference, frame, level: 0, new(state, sweep), actual);

        // The kernel is of first order in the sweep, which is 0.003 radians.
        Assert.Equal(squares.Average(), meanSquare, 0.01);
        for (int element = 0; element < Size * Size; element++)
        {
            (int row, int column) = (element / Size, element % Size);
            Assert.Equal(expected[row, column], actual[row, column], 0.003 * Math.Sqrt(expected[row, row] * expected[column, column]));
            Assert.Equal(expected.Gradient[row], actual.Gradient[row], 0.003 * Math.Sqrt(expected[row, row] * squares.Sum()));
        }
    }

    private static double Phase(double row) => (row + 0.5) / Camera.Height - 0.5;

    private static double Waves(double x, double y) => 120 + 40 * Math.Sin(0.31 * x + 0.11 * y) + 30 * Math.Sin(0.43 * y - 0.17 * x);
}
