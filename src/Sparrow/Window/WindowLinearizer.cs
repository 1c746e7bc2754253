using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>Builds the normal equations of the photometric residuals, host by host, with the depths eliminated.</summary>
internal sealed class WindowLinearizer(SlidingWindow window)
{
    private const int Side = Unknowns.PerFrame;

    /// <summary>One host's system, first over relative states and then over absolute ones.</summary>
    private readonly NormalEquations hostSystem = new(Unknowns.Of(window.Capacity));

    /// <summary>For each host and target, the pair's <see cref="FramePair.HostJacobian"/>. It is zero where they are the same.</summary>
    private readonly double[] hostJacobians = new double[window.Capacity * window.Capacity * Side * Side];

    /// <summary>Adds these points of a host to the window's system, at the current estimate, with a damping on their depths.</summary>
    public void Add(int host, PointSet points, float damping, NormalEquations system)
    {
        if (points.Count == 0)
        {
            return;
        }

        HostEquations equations = window[host].Equations;
        equations.Begin(points, window.Count, hostSystem);
        for (int target = 0; target < window.Count; target++)
        {
            if (target != host)
            {
                FramePair pair = window.Pair(host, target);
                pair.HostJacobian(HostJacobian(host, target));
                equations.AddTarget(points, pair, window[target].Image, target, hostSystem);
            }
        }

        equations.EliminateDepths(points, damping, hostSystem);
        ChangeToAbsoluteStates(host);
        system.Add(hostSystem);
    }

    /// <summary>Tests the points' residuals, and sums each depth's own Hessian and gradient.</summary>
    public void MeasureDepths(int host, PointSet points)
    {
        if (points.Count == 0)
        {
            return;
        }

        HostEquations.ClearDepths(points);
        for (int target = 0; target < window.Count; target++)
        {
            if (target != host)
            {
                HostEquations.AddTargetToDepths(points, window.Pair(host, target), window[target].Image, target);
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

        Span<double> relativeStep = stackalloc double[Unknowns.Of(window.Count)];
        step.CopyTo(relativeStep);
        for (int target = 0; target < window.Count; target++)
        {
            for (int unknown = 0; unknown < Side; unknown++)
            {
                Span<double> ofTarget = relativeStep[Unknowns.Of(target)..];
                NormalEquations.AddScaled(ofTarget, step[Unknowns.Of(host) + unknown], HostJacobianRow(host, target, unknown));
            }
        }

        float limit = window.Settings.LargestDepthStep * window.TypicalInverseDepth;
        window[host].Equations.StepDepths(window[host].Points, relativeStep, limit);
    }

    private Span<double> HostJacobian(int host, int target) =>
        hostJacobians.AsSpan((host * window.Capacity + target) * Side * Side, Side * Side);

    private Span<double> HostJacobianRow(int host, int target, int unknown) => HostJacobian(host, target).Slice(unknown * Side, Side);

    /// <summary>
    /// A target's rows stay as they are, and the host's become combinations of them. Doing so in double precision, after the
    /// Schur complement, keeps rigid motions exactly in the null space.
    /// </summary>
    private void ChangeToAbsoluteStates(int host)
    {
        int first = Unknowns.Of(host);
        for (int unknown = 0; unknown < Side; unknown++)
        {
            CombineTargetRows(host, unknown);
            CombineTargetColumns(host, hostSystem.Row(first + unknown));
        }

        for (int row = 0; row < hostSystem.Size; row++)
        {
            if (row >= first && row < first + Side)
            {
                continue;
            }

            for (int column = first; column < first + Side; column++)
            {
                hostSystem[row, column] = hostSystem[column, row];
            }
        }
    }

    private void CombineTargetRows(int host, int unknown)
    {
        int row = Unknowns.Of(host) + unknown;
        for (int target = 0; target < window.Count; target++)
        {
            ReadOnlySpan<double> weights = HostJacobianRow(host, target, unknown);
            for (int other = 0; other < Side; other++)
            {
                if (weights[other] != 0)
                {
                    int source = Unknowns.Of(target) + other;
                    NormalEquations.AddScaled(hostSystem.Row(row), weights[other], hostSystem.Row(source));
                    hostSystem.Gradient[row] += weights[other] * hostSystem.Gradient[source];
                }
            }
        }
    }

    private void CombineTargetColumns(int host, Span<double> row)
    {
        for (int target = 0; target < window.Count; target++)
        {
            if (target == host)
            {
                continue;
            }

            for (int unknown = 0; unknown < Side; unknown++)
            {
                double sum = NormalEquations.Dot(HostJacobianRow(host, target, unknown), row[Unknowns.Of(target)..]);
                row[Unknowns.Of(host) + unknown] += sum;
            }
        }
    }
}
