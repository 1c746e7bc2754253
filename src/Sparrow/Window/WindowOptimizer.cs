using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>
/// Photometric bundle adjustment: Gauss-Newton over the poses, brightnesses, shared unknowns and inverse depths, on the sum of the
/// marginal prior, the photometric residuals and the other factors.
/// </summary>
internal sealed class WindowOptimizer(SlidingWindow window, WindowLinearizer linearizer)
{
    private const string Solver = "the window";

    private readonly NormalEquations system = new(Unknowns.Of(window.Capacity), window.Faults, Solver);
    private readonly WindowSettings settings = window.Settings;
    private readonly Gauge gauge = new(window.Faults);
    private readonly float[] energies = new float[window.MaxPoints];

    /// <returns>Of the points in view of the newest keyframe, the share that are inliers there.</returns>
    public double Optimize()
    {
        using IDisposable? timing = Stage.Begin("optimise");
        Span<double> step = stackalloc double[Unknowns.Of(window.Count)];
        int iterations = window.Newest.Number < settings.FirstKeyframes ? settings.FirstIterations : settings.Iterations;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            Linearize();
            AdaptOutlierEnergy();
            if (!FindStep(step))
            {
                break;
            }

            Apply(step);
            if (PixelsMoved(step) < settings.ConvergedPixels)
            {
                break;
            }
        }

        FreeIfContradicted(0, Unknowns.PinholeIntrinsics);
        FreeIfContradicted(Unknowns.PinholeIntrinsics, Unknowns.Intrinsics);
        return RemoveOutliers();
    }

    private void Linearize()
    {
        Span<double> increments = stackalloc double[Unknowns.Of(window.Count)];
        window.GetIncrements(increments);
        system.Clear(increments.Length);
        system.Add(window.Prior);
        system.MoveOrigin(increments);
        window.Factors.Linearize(system);
        for (int host = 0; host < window.Count; host++)
        {
            linearizer.Add(host, window[host].Points, window.HessianUnit, system);
        }

        for (int unknown = 0; unknown < system.Size; unknown++)
        {
            system[unknown, unknown] += settings.LeastCurvature;
        }

        DampPoses();
        HoldIntrinsics(window.FreeIntrinsics, Unknowns.Intrinsics, settings.HeldIntrinsicsWeight);
    }

    /// <summary>Levenberg's damping, measured in pixels, so that it does not depend on the map's unit.</summary>
    private void DampPoses()
    {
        double ofRotation = settings.PoseDamping * window.Camera.Fx * window.Camera.Fx;
        double ofTranslation = ofRotation * window.TypicalInverseDepth * window.TypicalInverseDepth;
        for (int frame = 0; frame < window.Count; frame++)
        {
            for (int axis = 0; axis < 6; axis++)
            {
                int unknown = Unknowns.Of(frame) + axis;
                system[unknown, unknown] += axis < 3 ? ofTranslation : ofRotation;
            }
        }
    }

    private bool FindStep(Span<double> step)
    {
        if (!system.Solve(step, settings.Damping))
        {
            return false;
        }

        gauge.ProjectOut(window, step);

        // Residuals are linear over a pixel or two. A step across the whole image comes from a direction that nothing holds.
        if (PixelsMoved(step) > window.Camera.Extent())
        {
            window.Faults.RejectedStep(Solver);
            return false;
        }

        return true;
    }

    private void Apply(ReadOnlySpan<double> step)
    {
        for (int host = 0; host < window.Count; host++)
        {
            linearizer.StepDepths(host, step);
        }

        window.Step(step);
    }

    private void HoldIntrinsics(int first, int end, double weight)
    {
        for (int index = first; index < end; index++)
        {
            system.AddResidual(weight, window.Shared[index], [1], index);
        }
    }

    /// <summary>
    /// Free intrinsics mend a poor calibration, but add drift to a good one. So they are held, outside the prior, until the window
    /// without that hold would move one by more than a good calibration ever needs. That frees those before it too.
    /// </summary>
    /// <param name="first">The first of those to test. The system must no longer hold those before it.</param>
    /// <param name="end">The one after the last.</param>
    private void FreeIfContradicted(int first, int end)
    {
        if (window.FreeIntrinsics >= end)
        {
            return;
        }

        Span<double> step = stackalloc double[system.Size];
        HoldIntrinsics(first, end, -settings.HeldIntrinsicsWeight);
        if (!system.Solve(step, settings.Damping))
        {
            return;
        }

        foreach (double pixels in step[first..end])
        {
            if (Math.Abs(pixels) > settings.CalibrationTolerance * window.Camera.Fx)
            {
                window.FreeIntrinsics = end;
            }
        }
    }

    /// <summary>The root mean square over the keyframes of how far a step moves a typical point.</summary>
    private double PixelsMoved(ReadOnlySpan<double> step)
    {
        double sum = 0;
        for (int frame = 0; frame < window.Count; frame++)
        {
            Twist twist = Twist.From(step[Unknowns.Of(frame)..]);
            double parallax = twist.Linear.Length * window.TypicalInverseDepth;
            sum += parallax * parallax + twist.Angular.Dot(twist.Angular);
        }

        return window.Camera.Fx * Math.Sqrt(sum / window.Count);
    }

    /// <summary>A blurred or noisy keyframe tolerates more energy than a sharp one.</summary>
    private void AdaptOutlierEnergy()
    {
        int newest = 1 << (window.Count - 1);
        int count = 0;
        foreach (Keyframe host in window)
        {
            for (int index = 0; index < host.Points.Count; index++)
            {
                Point point = host.Points[index];
                if ((point.Visible & newest) != 0)
                {
                    energies[count++] = point.Energy;
                }
            }
        }

        if (count > 0)
        {
            float typical = Statistics.Quantile(energies.AsSpan(0, count), settings.TypicalEnergyQuantile);
            float root = settings.OutlierFloor + settings.OutlierSlope * MathF.Sqrt(typical);
            window.Newest.OutlierEnergy = root * root;
        }
    }

    /// <summary>A residual goes if it was an outlier at the last linearisation; a point with its last, or with a negative depth.</summary>
    private double RemoveOutliers()
    {
        int newest = window.Count - 1;
        int visible = 0;
        int inliers = 0;
        foreach (Keyframe host in window)
        {
            for (int index = 0; index < host.Points.Count; index++)
            {
                Point point = host.Points[index];
                if (float.IsNaN(point.InverseDepth))
                {
                    window.Faults.NonFiniteValue("the window's depths");
                }

                point.Targets = point.InverseDepth > 0 ? point.Inliers : 0;
                visible += point.Visible >> newest;
                inliers += point.Targets >> newest;
            }

            host.Points.RemoveUnobserved();
        }

        return (double)inliers / Math.Max(visible, 1);
    }
}
