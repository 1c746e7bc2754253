using MathNet.Numerics.LinearAlgebra;
using Sparrow.Numerics;
using Sparrow.Simulation;
using Sparrow.Window;

namespace Sparrow.Tests.Kernels;

public class WindowKernelTests
{
    private const int Keyframes = 3, DepthDamping = 5;
    private static readonly int Size = Unknowns.Of(Keyframes);
    private readonly SimulatedWindow simulated = new(Keyframes, pointsEach: 45);
    private readonly NormalEquations reduced = new(Size);
    private readonly PlainWindow plain;

    public WindowKernelTests()
    {
        // Away from the first estimates, so that Jacobians taken at the wrong place would show.
        foreach (Keyframe keyframe in simulated.Window)
        {
            keyframe.State.Reset(new(keyframe.State.CameraFromWorld, keyframe.State.Brightness with { Offset = 1 + keyframe.Number }));
            keyframe.State.IsInPrior = true;
        }

        simulated.Shake(0.002);
        double[] distortion = new double[Size];
        distortion[Unknowns.Distortion] = 1.5;
        simulated.Window.Step(distortion);
        plain = new(simulated.Window);
        for (int depth = Size; depth < plain.Gradient.Count; depth++)
        {
            plain.Hessian[depth, depth] += DepthDamping;
        }

        for (int host = 0; host < Keyframes; host++)
        {
            simulated.Linearizer.Add(host, simulated.Window[host].Points, DepthDamping, reduced);
        }
    }

    [Fact]
    public void EveryJacobianAndTheSchurComplementMatchFiniteDifferences()
    {
        int depths = plain.Gradient.Count - Size;
        Matrix<double> coupling = plain.Hessian.SubMatrix(0, Size, Size, depths),
            eliminated = coupling * plain.Hessian.SubMatrix(Size, depths, Size, depths).Inverse();
        Matrix<double> hessian = plain.Hessian.SubMatrix(0, Size, 0, Size) - eliminated.TransposeAndMultiply(coupling);
        Vector<double> gradient = plain.Gradient.SubVector(0, Size) - eliminated * plain.Gradient.SubVector(Size, depths);

        Assert.InRange(plain.Inliers, 100, 2 * depths - 1);
        for (int row = 0; row < Size; row++)
        {
            Assert.Equal(gradient[row], reduced.Gradient[row], 0.01 * Math.Sqrt(hessian[row, row]));
            for (int column = 0; column < Size; column++)
            {
                Assert.Equal(hessian[row, column], reduced[row, column], 2e-4 * Math.Sqrt(hessian[row, row] * hessian[column, column]));
            }
        }
    }

    [Fact]
    public void TheSchurSolveMatchesADenseSolve()
    {
        for (int unknown = 0; unknown < Size; unknown++)
        {
            // A prior on everything fixes the gauge.
            double prior = 1e-2 * plain.Hessian[unknown, unknown];
            plain.Hessian[unknown, unknown] += prior;
            reduced[unknown, unknown] += prior;
        }

        Vector<double> dense = plain.Hessian.Cholesky().Solve(-plain.Gradient);
        double[] step = new double[Size], before = InverseDepths();
        Assert.True(reduced.Solve(step));
        for (int host = 0; host < Keyframes; host++)
        {
            simulated.Linearizer.StepDepths(host, step);
        }

        double[] found = [.. step, .. InverseDepths().Zip(before, (after, old) => after - old)];
        Assert.All(found.Index(), unknown =>
            Assert.Equal(dense[unknown.Index], unknown.Item, 0.05 / Math.Sqrt(plain.Hessian[unknown.Index, unknown.Index])));
    }

    private double[] InverseDepths() =>
        [.. Enumerable.Range(0, Keyframes).Select(host => simulated.Window[host].Points).SelectMany(points =>
            Enumerable.Range(0, points.Count).Select(index => (double)points[index].InverseDepth))];
}
