using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Starting;

/// <summary>The rotation that best explains the corners' motion between two views, and what it leaves unexplained.</summary>
/// <param name="SecondFromFirst">The rotation.</param>
/// <param name="Parallax">
/// The median angle that remains. Most of the view must show parallax, so something that passes a standing camera does not count.
/// </param>
internal readonly record struct TurnFit(Rotation SecondFromFirst, double Parallax)
{
    /// <summary>Minimises the sum of the angles, by reweighted least squares.</summary>
    public static TurnFit Between(Vector3d?[] first, Vector3d?[] second, Rotation guess)
    {
        (Vector3d From, Vector3d To)[] pairs = [.. first.Zip(second)
            .Where(pair => pair is (not null, not null))
            .Select(pair => (pair.First!.Value.Normalized(), pair.Second!.Value.Normalized()))];
        float[] angles = new float[pairs.Length];
        NormalEquations system = new(3);
        Span<double> step = stackalloc double[3];
        for (int iteration = 0; iteration < 6; iteration++)
        {
            system.Clear(3);
            foreach ((int index, (Vector3d from, Vector3d to)) in pairs.Index())
            {
                Vector3d turned = guess * from, gradient = to.Cross(turned);
                angles[index] = (float)(turned - to).Length;
                double weight = 1 / Math.Max(angles[index], 5e-4);
                for (int element = 0; element < 9; element++)
                {
                    (int row, int column) = Math.DivRem(element, 3);
                    system[row, column] += weight * ((row == column ? 1 : 0) - turned[row] * turned[column]);
                    system.Gradient[row] += row == column ? weight * gradient[row] : 0;
                }
            }

            guess = system.Solve(step) ? Rotation.Exp(new(step[0], step[1], step[2])) * guess : guess;
        }

        return new(guess, pairs.Length == 0 ? 0 : Statistics.Median(angles));
    }
}
