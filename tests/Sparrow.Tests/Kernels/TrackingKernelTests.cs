using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Tracking;

namespace Sparrow.Tests.Kernels;

public class TrackingKernelTests
{
    private static readonly Pinhole Camera = new(120, 90, 100, 110, 58, 46);
    private readonly Random random = new(2);

    [Fact]
    public void AlignmentMatchesFiniteDifferences()
    {
        const float Cutoff = 20;
        FloatImage keyframe = Plain.Image(120, 90, (x, y) => Waves(x, y)),
            frame = Plain.Image(120, 90, (x, y) => 1.1 * Waves(x - 2, y) + random.Next(5));
        RelativeState state = new(Pose.Exp(new(new(0.02, -0.01, 0.03), new(0.004, 0.01, -0.02))), new(0.08, 2));
        ReferenceLevel reference = new(403);
        NormalEquations expected = new(8), actual = new(8);
        List<double> energies = [];
        for (int index = 0; index < 403; index++)
        {
            int x = random.Next(1, 118);
            int y = random.Next(1, 88);
            float inverseDepth = 0.5f + random.NextSingle();
            reference.Add(x, y, inverseDepth);
            double Residual(int unknown, double amount, Func<double, double, double> image)
            {
                (double u, double v) = Plain.Project(Pose.Exp(amount * Twist.Axis(unknown)) * state.Pose, Camera, x, y, inverseDepth);
                return image(u, v) - Math.Exp(state.Brightness.LogGain + (unknown == 6 ? amount : 0)) * keyframe[x, y]
                    - state.Brightness.Offset - (unknown == 7 ? amount : 0);
            }

            (double seenX, double seenY) = Plain.Project(state.Pose, Camera, x, y, inverseDepth);
            (double value, double dx, double dy) = Plain.Sample(frame, seenX, seenY);
            double residual = Residual(0, 0, (_, _) => value);
            energies.Add(Plain.HuberEnergy(Math.Min(Math.Abs(residual), Cutoff)));
            if (Math.Abs(residual) < Cutoff)
            {
                expected.AddResidual(Plain.HuberWeight(residual), residual, [.. Enumerable.Range(0, 8).Select(unknown =>
                    Plain.Derivative(amount => Residual(unknown, amount, (u, v) => dx * u + dy * v)))]);
            }
        }

        reference.ReadIntensities(keyframe);
        Fit fit = new AlignmentKernel(new()).Evaluate(reference, frame, Camera, state, Cutoff, actual);

        Assert.Equal(energies.Count(double.IsFinite), fit.Visible);
        Assert.Equal(Math.Sqrt(energies.Where(double.IsFinite).Average()), fit.Error, 1e-3);
        Assert.InRange(fit.CutShare, 0.02, 0.7);
        for (int element = 0; element < 64; element++)
        {
            int row = element / 8;
            int column = element % 8;
            Assert.Equal(expected[row, column], actual[row, column], 1e-4 * Math.Sqrt(expected[row, row] * expected[column, column]));
            Assert.Equal(expected.Gradient[row], actual.Gradient[row], 0.01 * Math.Sqrt(expected[row, row]));
        }
    }

    [Fact]
    public void GradientsAgreeHoweverFarTheCameraHasRolled()
    {
        Pinhole square = new(90, 90, 100, 100, 44.5, 44.5);
        ReferenceLevel reference = new(200);
        for (int index = 0; index < 200; index++)
        {
            reference.Add(random.Next(5, 85), random.Next(5, 85), inverseDepth: 1);
        }

        reference.ReadIntensities(Plain.Image(90, 90, (x, y) => Waves(x, y)));
        FloatImage rolled = Plain.Image(90, 90, (x, y) => Waves(y, 89 - x));
        RelativeState quarterTurn = new(new(Rotation.Exp(new(0, 0, Math.PI / 2)), default), default);

        Fit fit = new AlignmentKernel(new()).Evaluate(reference, rolled, square, quarterTurn, cutoff: 20, new(8));

        Assert.Equal((200, 1), (fit.Visible, fit.Agreement));
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(0.6f)]
    public void TheEpipolarSearchFindsThePlainOptimumOnEachLine(float roll)
    {
        // The host is the same scene, turned about the origin and at another brightness.
        const int Lines = 16;
        Matrix3x2 hostFromFrame = Matrix3x2.CreateRotation(roll);
        Vector2 InHost(Vector2 pixel) => Vector2.Transform(pixel, hostFromFrame) + new Vector2(60, 0);
        Vector2 InFrame(Vector2 pixel) => Vector2.Transform(pixel - new Vector2(60, 0), Matrix3x2.CreateRotation(-roll));
        FloatImage image = Plain.Image(120, 90, (x, y) => Waves(x, y));
        FloatImage host = Plain.Image(180, 140, (x, y) => (Waves(InFrame(new(x, y)).X, InFrame(new(x, y)).Y) - 3) / 2);
        float[] places = [.. Enumerable.Range(0, Lines).Select(line => 1 + line * random.NextSingle())];
        static Vector2 At(int line, float along, float across = 0) =>
            new Vector2(50 + line, 45) + Vector2.Transform(new(along, across), Matrix3x2.CreateRotation(line));
        double Residual(int line, int step, int pixel)
        {
            float across = EpipolarScan.RowSpacing * EpipolarScan.Across[pixel];
            Vector2 seen = At(line, step + EpipolarScan.Along[pixel], across);
            Vector2 wanted = InHost(At(line, places[line] + EpipolarScan.Along[pixel], across));
            return Plain.Linear(image, seen.X, seen.Y) - (2 * Plain.Linear(host, wanted.X, wanted.Y) + 3);
        }

        for (int first = 0; first < Lines; first += Lanes.Count)
        {
            PerPixel<Vector2> offsets = default;
            EpipolarSearch search = default;
            for (int lane = 0, line = first; lane < Lanes.Count; lane++, line++)
            {
                search.Start.SetLane(lane, At(line, 0));
                search.Direction.SetLane(lane, new(MathF.Cos(line), MathF.Sin(line)));
                search.HostPixel.SetLane(lane, InHost(At(line, places[line])));
                search.Steps.Lane(lane) = 6 + line;
                for (int pixel = 0; pixel < Pattern.Size; pixel++)
                {
                    offsets[pixel] = new(Pattern.X[pixel], Pattern.Y[pixel]);
                    Vector2 seen = At(line, places[line]) + offsets[pixel];
                    search.Intensities[pixel].Lane(lane) = (float)Plain.Linear(image, seen.X, seen.Y);
                }
            }

            new EpipolarScan(new()).Run(ref search, new(host, hostFromFrame, Gain: 2, Offset: 3), image, 6 + Lines);
            search.Refine(image, offsets, new());

            for (int lane = 0, line = first; lane < Lanes.Count; lane++, line++)
            {
                double[] energies = [.. Enumerable.Range(0, 6 + line).Select(step =>
                    Enumerable.Range(0, Pattern.Size).Sum(pixel => Plain.HuberEnergy(Residual(line, step, pixel))))];
                int best = Array.IndexOf(energies, energies.Min());
                double quality = energies.Where((_, step) => Math.Abs(step - best) > 2).Min() / (energies[best] + 1);
                Assert.Equal(quality, search.Quality[lane], 0.01 * quality);
                Assert.Equal(places[line], search.Place[lane], 0.05);
            }
        }
    }

    [Fact]
    public void TracingEnclosesTheDepthOfAWall()
    {
        const float InverseDepth = 0.7f;
        FloatImage host = Plain.Image(120, 90, (x, y) => Waves(x, y));
        List<Candidate> candidates =
            [.. Enumerable.Range(0, 70).Select(_ => Candidate.At(new(random.Next(10, 90), random.Next(10, 80), 1), host)!.Value)];
        Tracer tracer = new(new());
        foreach (double sideways in new[] { 0.05, 0.12, 0.25 })
        {
            FloatImage frame = Plain.Image(120, 90, (x, y) => 1.2 * Waves(x - Camera.Fx * sideways * InverseDepth, y) + 3);
            RelativeState frameFromHost = new(new(Rotation.Identity, new(sideways, 0, 0)), new(Math.Log(1.2), 3));
            tracer.Trace(candidates, host, frameFromHost, frame, Camera, typicalInverseDepth: 1);
        }

        Assert.InRange(candidates.Count(candidate =>
            candidate.MinInverseDepth < InverseDepth
            && InverseDepth < candidate.MaxInverseDepth
            && candidate.MaxInverseDepth - candidate.MinInverseDepth < 0.2), 65, 70);
    }

    [Fact]
    public void ACandidateThatCannotBeScannedBesideAMaskGetsNoDepth()
    {
        FloatImage host = Plain.Image(120, 90, (x, y) => x > 62 && y > 41 ? double.NaN : Waves(x, y));
        List<Candidate> candidates = [Candidate.At(new(60, 40, 1), host)!.Value];
        FloatImage frame = Plain.Image(120, 90, (x, y) => Waves(x - 1.6, y));

        Tracer tracer = new(new());
        tracer.Trace(candidates, host, new(new(Rotation.Identity, new(0.02, 0, 0)), default), frame, Camera, typicalInverseDepth: 1);

        Assert.False(candidates[0].IsBounded);
    }

    private static double Waves(double x, double y) =>
        120 + 40 * Math.Sin(0.31 * x + 0.11 * y) + 30 * Math.Sin(0.43 * y - 0.17 * x) + 20 * Math.Sin(0.004 * x * y);
}
