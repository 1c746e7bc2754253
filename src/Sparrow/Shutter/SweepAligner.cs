using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Tracking;

namespace Sparrow.Shutter;

/// <summary>
/// Aligns a tracked frame again, with the rotation of its sweep as three more unknowns. The sweep's translation stays as it is given:
/// in one image it looks too much like the rotation.
/// </summary>
internal sealed class SweepAligner(RowPhases phases, ShutterSettings settings)
{
    /// <summary>The sums are in single precision, so with less damping a weak direction can come out negative.</summary>
    private const double Damping = 1e-6;

    /// <summary>Holds an unknown: far beyond what any image says of one.</summary>
    private const double HeldWeight = 1e18;

    private readonly SweepKernel kernel = new(phases, settings.Cutoff);
    private readonly NormalEquations photometric = new(SweptState.Size);
    private readonly NormalEquations system = new(SweptState.Size);

    /// <summary>Of the last linearisation: its sweep, and the variance that a residual counts with.</summary>
    private Twist linearizedAt;
    private double residualVariance;

    /// <param name="reference">The keyframe.</param>
    /// <param name="pyramid">The frame.</param>
    /// <param name="prior">The tracked pose, and the expected sweep.</param>
    /// <param name="variance">Of that sweep's rotation about each axis.</param>
    /// <returns>Null if the images leave the pose open.</returns>
    public SweptState? Align(TrackingReference reference, Pyramid pyramid, SweptState prior, double variance)
    {
        using IDisposable? timing = Stage.Begin("sweep");
        Span<double> step = stackalloc double[SweptState.Size];
        double focal = reference.Camera.Fx;
        SweptState state = prior;
        for (int level = (int)Math.Clamp(1 + Math.Log2(focal * Math.Sqrt(variance)), 0, settings.CoarsestLevel); level >= 0; level--)
        {
            for (int iteration = 0; iteration < settings.Iterations; iteration++)
            {
                linearizedAt = state.Sweep;
                residualVariance = settings.VarianceInflation * kernel.Evaluate(reference, pyramid[level], level, state, photometric);
                AddPrior(state.Sweep.Angular - prior.Sweep.Angular, variance);
                if (!system.Solve(step, Damping))
                {
                    return null;
                }

                state = state.Stepped(step);
                if (focal * (state.Sweep.Angular - linearizedAt.Angular).Length < settings.NegligiblePixels * (1 << (2 * level)))
                {
                    break;
                }
            }
        }

        return state;
    }

    /// <summary>After an alignment: the variance of the sweep's rotation, as the mean over its axes.</summary>
    public double Variance()
    {
        Span<double> column = stackalloc double[SweptState.Size];
        double sum = 0;
        for (int unknown = SweptState.TurnIndex; unknown < SweptState.Size; unknown++)
        {
            column.Clear();
            column[unknown] = residualVariance;
            system.Substitute(column);
            sum += column[unknown];
        }

        return sum / 3;
    }

    /// <summary>After an alignment: what the images alone say of the sweep plus an offset, as a χ² over its six numbers.</summary>
    public void Describe(Twist offset, NormalEquations result)
    {
        Span<double> origin = stackalloc double[6];
        (linearizedAt + offset).CopyTo(origin);
        photometric.Marginalize(0, RelativeState.Size, stackalloc double[RelativeState.Size * origin.Length]);
        photometric.MoveOrigin(origin, sign: -1);
        result.Clear(origin.Length);
        for (int row = 0; row < origin.Length; row++)
        {
            NormalEquations.AddScaled(result.Row(row), 1 / residualVariance, photometric.Row(row));
        }

        NormalEquations.AddScaled(result.Gradient, 1 / residualVariance, photometric.Gradient);
    }

    private void AddPrior(Vector3d turnFromPrior, double variance)
    {
        system.Clear(SweptState.Size);
        system.Add(photometric);
        for (int axis = 0; axis < 3; axis++)
        {
            system.AddResidual(HeldWeight, 0, [1], SweptState.SweepIndex + axis);
            system.AddResidual(residualVariance / variance, turnFromPrior[axis], [1], SweptState.TurnIndex + axis);
        }
    }
}
