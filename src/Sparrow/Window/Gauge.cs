using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>The seven directions in which the window can move without any image noticing: six rigid ones, and scale.</summary>
internal sealed class Gauge
{
    public const int Directions = 7;

    /// <summary>
    /// Keyframes closer together than this share of the scene's depth say little about scale. Holding their spread would
    /// turn each correction of a position into a change of the whole map's size.
    /// </summary>
    private const double SmallestBaseline = 0.02;

    private readonly NormalEquations fit = new(Directions);

    /// <summary>
    /// How a keyframe's pose moves along a direction, at its first estimate. Rotation and scale are about the oldest keyframe.
    /// </summary>
    public static Twist Direction(SlidingWindow window, int frame, int direction)
    {
        Pose frameFromOldest = window[frame].State.FirstCameraFromWorld * window[0].State.FirstCameraFromWorld.Inverse();
        return direction < 6 ? frameFromOldest.Adjoint(Twist.Axis(direction)) : new(frameFromOldest.Translation, default);
    }

    /// <summary>Removes from a step its motion along the gauge, so that the older keyframes on average stay where they are.</summary>
    public void ProjectOut(SlidingWindow window, Span<double> step)
    {
        Span<double> directions = stackalloc double[window.Count * 6 * Directions], amounts = stackalloc double[Directions];
        double typical = window.TypicalInverseDepth;
        fit.Clear(Directions);
        fit[6, 6] = window.Count == 2 ? 0 : SmallestBaseline * SmallestBaseline;
        for (int frame = 0; frame < window.Count; frame++)
        {
            for (int direction = 0; direction < Directions; direction++)
            {
                Twist motion = Direction(window, frame, direction);
                for (int axis = 0; axis < 6; axis++)
                {
                    directions[(frame * 6 + axis) * Directions + direction] = motion[axis];
                }
            }

            // The newest keyframe's step is mostly the correction of its own tracking error, which the others should not share.
            double weight = frame == window.Count - 1 ? 0.01 : 1;
            for (int axis = 0; axis < 6; axis++)
            {
                Span<double> row = directions.Slice((frame * 6 + axis) * Directions, Directions);
                fit.AddResidual(axis < 3 ? weight * typical * typical : weight, step[Unknowns.Of(frame) + axis], row);
            }
        }

        for (int row = 0, rows = fit.Solve(amounts) ? window.Count * 6 : 0; row < rows; row++)
        {
            step[Unknowns.Of(row / 6) + row % 6] += NormalEquations.Dot(amounts, directions[(row * Directions)..]);
        }
    }
}
