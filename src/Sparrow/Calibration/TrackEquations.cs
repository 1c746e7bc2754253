using MathNet.Numerics.LinearAlgebra;

namespace Sparrow.Calibration;

/// <summary>
/// Normal equations to which tracks are added one at a time. Each track has one unknown of its own, which is eliminated
/// by Schur complement as the track ends.
/// </summary>
internal sealed class TrackEquations(int size)
{
    /// <summary>Keeps the Hessian of a track with no usable sighting off zero.</summary>
    private const double Tiny = 1e-12;

    private readonly double[] hessian = new double[size * size];
    private readonly double[] gradient = new double[size];

    /// <summary>The Hessian's entries between the current track's own unknown and each shared one.</summary>
    private readonly double[] coupling = new double[size];
    private readonly bool[] isCoupled = new bool[size];
    private readonly List<int> coupled = [];
    private double ownHessian;
    private double ownGradient;

    /// <summary>Adds the wish that a prediction should rise by <paramref name="residual"/>.</summary>
    /// <param name="unknowns">The shared unknowns that it depends on.</param>
    /// <param name="derivatives">By each of those.</param>
    /// <param name="residual">Measured less predicted.</param>
    /// <param name="weight">One over the variance.</param>
    /// <param name="byOwn">The derivative by the current track's own unknown; 0 for a prior.</param>
    public void Add(ReadOnlySpan<int> unknowns, ReadOnlySpan<double> derivatives, double residual, double weight, double byOwn = 0)
    {
        ownHessian += weight * byOwn * byOwn;
        ownGradient += weight * byOwn * residual;
        for (int row = 0; row < unknowns.Length; row++)
        {
            int unknown = unknowns[row];
            double weighted = weight * derivatives[row];
            gradient[unknown] += weighted * residual;
            coupling[unknown] += weighted * byOwn;
            for (int column = 0; column < unknowns.Length; column++)
            {
                hessian[unknown * size + unknowns[column]] += weighted * derivatives[column];
            }

            if (!isCoupled[unknown])
            {
                isCoupled[unknown] = true;
                coupled.Add(unknown);
            }
        }
    }

    public void EndTrack()
    {
        foreach (int row in coupled)
        {
            double share = coupling[row] / (ownHessian + Tiny);
            gradient[row] -= share * ownGradient;
            foreach (int column in coupled)
            {
                hessian[row * size + column] -= share * coupling[column];
            }
        }

        foreach (int unknown in coupled)
        {
            coupling[unknown] = 0;
            isCoupled[unknown] = false;
        }

        coupled.Clear();
        ownHessian = 0;
        ownGradient = 0;
    }

    /// <summary>The step for the shared unknowns. Priors must have made the system positive definite.</summary>
    public double[] Solve() => [.. Matrix<double>.Build.Dense(size, size, hessian).Cholesky().Solve(Vector<double>.Build.Dense(gradient))];
}
