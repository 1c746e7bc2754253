using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>Builds the normal equations of the keyframes and the intrinsics, host by host, with the depths eliminated.</summary>
internal sealed class WindowLinearizer(SlidingWindow window)
{
    private const int Side = Unknowns.PerFrame, Block = Side * Side;

    private readonly NormalEquations relative = new(Unknowns.Of(window.Capacity));

    /// <summary>For each host and target, the pair's <see cref="FramePair.HostJacobian"/>.</summary>
    private readonly double[] hostJacobians = new double[window.Capacity * window.Capacity * Block];

    /// <summary>Adds these points of a host to the system, at the current estimate, with a damping on their depths.</summary>
    public void Add(int host, PointSet points, float damping, NormalEquations system)
    {
        if (points.Count == 0)
        {
            return;
        }

        HostSystem equations = window[host].Equations;
        equations.Begin(points, window.Count, relative);
        for (int target = 0; target < window.Count; target++)
        {
            if (target != host)
            {
                FramePair pair = window.Pair(host, target);
                pair.HostJacobian(HostJacobian(host, target));
                equations.AddTarget(points, pair, window[target].Image, target, window.OutlierEnergy(host, target), relative);
            }
        }

        equations.EliminateDepths(points, damping, relative);
        FillInHost(host);
        system.Add(relative);
    }

    /// <summary>Tests the points' residuals, and sums each depth's own Hessian and gradient.</summary>
    public void MeasureDepths(int host, PointSet points)
    {
        HostSystem.ClearDepths(points);
        for (int target = 0; target < window.Count && points.Count > 0; target++)
        {
            if (target != host)
            {
                HostSystem.AddTargetToDepths(
                    points, window.Pair(host, target), window[target].Image, target, window.OutlierEnergy(host, target));
            }
        }
    }

    /// <summary>Back-substitutes a step of the window into the depths of a host's points, as they were last added.</summary>
    public void StepDepths(int host, ReadOnlySpan<double> step)
    {
        if (window[host].Points.Count == 0)
        {
            return;
        }

        Span<double> relativeStep = stackalloc double[step.Length];
        step.CopyTo(relativeStep);
        for (int target = 0; target < window.Count; target++)
        {
            for (int unknown = 0; unknown < Side && target != host; unknown++)
            {
                Span<double> effect = HostJacobian(host, target).Slice(unknown * Side, Side);
                NormalEquations.AddScaled(relativeStep[Unknowns.Of(target)..], step[Unknowns.Of(host) + unknown], effect);
            }
        }

        window[host].Equations.StepDepths(window[host].Points, relativeStep, limit: 4 * window.TypicalInverseDepth);
    }

    private Span<double> HostJacobian(int host, int target) => hostJacobians.AsSpan((host * window.Capacity + target) * Block, Block);

    /// <summary>
    /// Changes from relative to absolute states. A target's rows stay as they are, and the host's become combinations of
    /// them. Doing so in double precision, after the Schur complement, keeps rigid motions exactly in the null space.
    /// </summary>
    private void FillInHost(int host)
    {
        int first = Unknowns.Of(host);
        for (int unknown = 0; unknown < Side; unknown++)
        {
            Span<double> row = relative.Row(first + unknown);
            for (int target = 0; target < window.Count; target++)
            {
                ReadOnlySpan<double> weights = HostJacobian(host, target).Slice(unknown * Side, Side);
                for (int other = 0; other < Side && target != host; other++)
                {
                    if (weights[other] != 0)
                    {
                        NormalEquations.AddScaled(row, weights[other], relative.Row(Unknowns.Of(target) + other));
                        relative.Gradient[first + unknown] += weights[other] * relative.Gradient[Unknowns.Of(target) + other];
                    }
                }
            }

            for (int target = 0; target < window.Count; target++)
            {
                for (int other = 0; other < Side && target != host; other++)
                {
                    row[first + other] += NormalEquations.Dot(
                        HostJacobian(host, target).Slice(other * Side, Side), row[Unknowns.Of(target)..]);
                }
            }
        }

        for (int row = 0; row < relative.Size; row++)
        {
            for (int column = first; column < first + Side && (row < first || row >= first + Side); column++)
            {
                relative[row, column] = relative[column, row];
            }
        }
    }
}
