using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>Keeps the window from wandering along the directions that nothing observes.</summary>
internal sealed class Gauge(FaultLog faults)
{
    /// <summary>The window can move in these without any image noticing: along and about the oldest keyframe's axes, and in size.</summary>
    public const int Directions = 7;

    private const int ScaleDirection = 6;

    private readonly NormalEquations fit = new(Directions, faults, "the window's gauge");

    /// <summary>How a keyframe's pose moves along a direction, at its first estimate.</summary>
    public static Twist Direction(SlidingWindow window, int frame, int direction)
    {
        Pose frameFromOldest = window[frame].State.FirstEstimate.Pose * window[0].State.FirstEstimate.Pose.Inverse();
        return direction == ScaleDirection ? new(frameFromOldest.Translation, default) : frameFromOldest.Adjoint(Twist.Axis(direction));
    }

    /// <summary>
    /// Removes from a step its motion along those directions, so that the older keyframes on average
    /// stay where they are.
    /// </summary>
    public void ProjectOut(SlidingWindow window, Span<double> step)
    {
        // A row for each unknown of each pose, and a column for each direction.
        Span<double> basis = stackalloc double[window.Count * 6 * Directions];
        FillBasis(window, basis);

        Span<double> amounts = stackalloc double[Directions];
        if (!FitAmounts(window, basis, step, amounts))
        {
            return;
        }

        for (int row = 0; row < window.Count * 6; row++)
        {
            step[Unknowns.Of(row / 6) + row % 6] += NormalEquations.Dot(amounts, basis[(row * Directions)..]);
        }
    }

    private static void FillBasis(SlidingWindow window, Span<double> basis)
    {
        for (int frame = 0; frame < window.Count; frame++)
        {
            for (int direction = 0; direction < Directions; direction++)
            {
                Twist motion = Direction(window, frame, direction);
                for (int axis = 0; axis < 6; axis++)
                {
                    basis[(frame * 6 + axis) * Directions + direction] = motion[axis];
                }
            }
        }
    }

    /// <summary>Finds how much of each direction cancels most of the step, as the images see it.</summary>
    private bool FitAmounts(SlidingWindow window, ReadOnlySpan<double> basis, ReadOnlySpan<double> step, Span<double> amounts)
    {
        fit.Clear(Directions);
        double baseline = window.Settings.SmallestGaugeBaseline;
        fit[ScaleDirection, ScaleDirection] = window.Count == 2 ? 0 : baseline * baseline;
        double inverseDepth = window.TypicalInverseDepth;
        for (int frame = 0; frame < window.Count; frame++)
        {
            double weight = frame == window.Count - 1 ? window.Settings.NewestGaugeWeight : 1;
            for (int axis = 0; axis < 6; axis++)
            {
                ReadOnlySpan<double> row = basis.Slice((frame * 6 + axis) * Directions, Directions);
                fit.AddResidual(axis < 3 ? weight * inverseDepth * inverseDepth : weight, step[Unknowns.Of(frame) + axis], row);
            }
        }

        return fit.Solve(amounts);
    }
}
