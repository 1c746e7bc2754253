using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Starting;

/// <summary>The rotation that best explains the corners' motion between two views, and what it leaves unexplained.</summary>
/// <param name="SecondFromFirst">The rotation.</param>
/// <param name="Parallax">
/// The median angle that remains. Most of the view must show parallax, so something that passes a standing camera does not count.
/// </param>
internal readonly record struct RotationFit(Rotation SecondFromFirst, double Parallax)
{
    /// <summary>Minimises the sum of the angles, by reweighted least squares.</summary>
    public static RotationFit Between(Vector3d?[] first, Vector3d?[] second, Rotation guess, FaultLog faults, StartSettings settings)
    {
        (Vector3d From, Vector3d To)[] pairs = [.. first.Zip(second)
            .Where(pair => pair is (not null, not null))
            .Select(pair => (pair.First!.Value.Normalized(), pair.Second!.Value.Normalized()))];
        if (pairs.Length == 0)
        {
            return new(guess, 0);
        }

        float[] angles = new float[pairs.Length];
        NormalEquations system = new(3, faults, "the start's rotation");
        Span<double> step = stackalloc double[3];
        Rotation rotation = guess;
        for (int iteration = 0; iteration < settings.RotationIterations; iteration++)
        {
            system.Clear(3);
            foreach ((int index, (Vector3d from, Vector3d to)) in pairs.Index())
            {
                Vector3d turned = rotation * from;
                angles[index] = (float)(turned - to).Length;
                AddPair(turned, to, 1 / Math.Max(angles[index], settings.SmallestWeightedAngle), system);
            }

            if (!system.Solve(step))
            {
                break;
            }

            rotation = Rotation.Exp(new(step[0], step[1], step[2])) * rotation;
        }

        return new(rotation, Statistics.Median(angles));
    }

    /// <summary>A turn ω moves a unit vector a by ω × a, so its Hessian is I − aaᵀ.</summary>
    private static void AddPair(Vector3d turned, Vector3d to, double weight, NormalEquations system)
    {
        Vector3d gradient = to.Cross(turned);
        for (int row = 0; row < 3; row++)
        {
            for (int column = 0; column < 3; column++)
            {
                system[row, column] += weight * ((row == column ? 1 : 0) - turned[row] * turned[column]);
            }

            system.Gradient[row] += weight * gradient[row];
        }
    }
}
