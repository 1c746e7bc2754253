using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>Photometric bundle adjustment: Gauss-Newton over the poses, brightnesses, intrinsics and inverse depths.</summary>
internal sealed class WindowOptimizer(SlidingWindow window, WindowLinearizer linearizer)
{
    private const int Iterations = 6, FirstIterations = 15, FirstKeyframes = 4;
    private const double Damping = 1e-7, LeastCurvature = 10;

    /// <summary>A step that moves images by fewer pixels than this is the last.</summary>
    private const double ConvergedPixels = 0.05;

    /// <summary>
    /// The weight that holds the intrinsics, and the share of the focal length by which they may seem off before it is lifted.
    /// </summary>
    private const double CalibrationHold = 2e6, CalibrationTolerance = 0.004;

    private readonly NormalEquations system = new(Unknowns.Of(window.Capacity));
    private readonly Gauge gauge = new();
    private readonly float[] energies = new float[window.MaxPoints];

    /// <returns>Of the points in view of the newest keyframe, the share that fit it.</returns>
    public double Refine()
    {
        using IDisposable? timing = Stage.Begin("optimise");
        Span<double> step = stackalloc double[Unknowns.Of(window.Count)];
        for (int left = window.Newest.Number < FirstKeyframes ? FirstIterations : Iterations; left > 0; left--)
        {
            Linearize();
            AdaptOutlierEnergy();
            if (!system.Solve(step, Damping))
            {
                break;
            }

            gauge.ProjectOut(window, step);
            for (int host = 0; host < window.Count; host++)
            {
                linearizer.StepDepths(host, step);
            }

            window.Step(step);
            if (PixelsMoved(step) < ConvergedPixels)
            {
                break;
            }
        }

        TestCalibration(step);
        return RemoveOutliers();
    }

    private void Linearize()
    {
        Span<double> increments = stackalloc double[Unknowns.Of(window.Count)];
        window.GetIncrements(increments);
        system.Clear(increments.Length);
        system.Add(window.Prior);
        system.MoveOrigin(increments);
        for (int host = 0; host < window.Count; host++)
        {
            linearizer.Add(host, window[host].Points, window.HessianUnit, system);
        }

        for (int unknown = 0; unknown < system.Size; unknown++)
        {
            system[unknown, unknown] += LeastCurvature;
        }

        HoldCalibration(window.TrustsCalibration ? CalibrationHold : 0);
    }

    private void HoldCalibration(double weight)
    {
        for (int index = 0; index < Unknowns.Intrinsics; index++)
        {
            system.AddResidual(weight, window.IntrinsicsIncrement[index], [1], index);
        }
    }

    /// <summary>
    /// Free intrinsics mend a poor calibration, but add drift to a good one. So they are held, outside the prior, until
    /// the window without that hold would move them by more than a good calibration ever needs.
    /// </summary>
    private void TestCalibration(Span<double> step)
    {
        if (!window.TrustsCalibration)
        {
            return;
        }

        HoldCalibration(-CalibrationHold);
        for (int index = 0, count = system.Solve(step, Damping) ? Unknowns.Intrinsics : 0; index < count; index++)
        {
            window.TrustsCalibration &= Math.Abs(step[index]) < CalibrationTolerance * window.Camera.Fx;
        }
    }

    private double PixelsMoved(ReadOnlySpan<double> step)
    {
        double sum = 0;
        for (int frame = 0; frame < window.Count; frame++)
        {
            Twist twist = Twist.From(step[Unknowns.Of(frame)..]);
            sum += Math.Pow(twist.Linear.Length * window.TypicalInverseDepth, 2) + twist.Angular.Dot(twist.Angular);
        }

        return window.Camera.Fx * Math.Sqrt(sum / window.Count);
    }

    /// <summary>A blurred or noisy keyframe tolerates more energy than a sharp one.</summary>
    private void AdaptOutlierEnergy()
    {
        int count = 0, newest = 1 << window.Count - 1;
        foreach (Keyframe host in window)
        {
            for (int index = 0; index < host.Points.Count; index++)
            {
                if ((host.Points[index].Visible & newest) != 0)
                {
                    energies[count++] = host.Points[index].Energy;
                }
            }
        }

        if (count > 0)
        {
            window.Newest.OutlierEnergy = MathF.Pow(13 + 0.75f * MathF.Sqrt(Statistics.Quantile(energies.AsSpan(0, count), 0.7)), 2);
        }
    }

    private double RemoveOutliers()
    {
        int visible = 0, fitting = 0, newest = window.Count - 1;
        foreach (Keyframe host in window)
        {
            for (int index = 0; index < host.Points.Count; index++)
            {
                Point point = host.Points[index];
                point.Targets = point.InverseDepth > 0 ? point.Inliers : 0;
                visible += point.Visible >> newest;
                fitting += point.Targets >> newest;
            }

            host.Points.RemoveUnobserved();
        }

        return (double)fitting / Math.Max(visible, 1);
    }
}
