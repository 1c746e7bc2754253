using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Tracking;

/// <summary>
/// What the pixels would say of the translation if each saw its motion in both directions, and not only along its gradient. The
/// moments are of their rays (u, v, 1), with each pixel's weight in the tracker's Hessian.
/// </summary>
/// <param name="Sum">Of the weights.</param>
/// <param name="U">The first moment.</param>
/// <param name="V">Likewise.</param>
/// <param name="SquaredRadius">The second.</param>
internal readonly record struct FlowMoments(double Sum, double U, double V, double SquaredRadius)
{
    /// <summary>That Hessian times a translation t, which moves a pixel by <c>(t.X − u t.Z, t.Y − v t.Z)</c>.</summary>
    public Vector3d Times(Vector3d t) => new(Sum * t.X - U * t.Z, Sum * t.Y - V * t.Z, SquaredRadius * t.Z - U * t.X - V * t.Y);
}

/// <summary>
/// Finds a direction of travel along which all edges run, as in a bare corridor. The tracker's Hessian does not show it as open: the
/// noise and the stair steps of strong edges give it a little curvature there, and hold the camera at rest with confidence.
/// </summary>
internal sealed class Aperture(TrackingSettings settings)
{
    /// <summary>Of inverse iteration. An open direction is tens of times weaker than the others, so each gains over a digit.</summary>
    private const int Iterations = 4;

    private readonly NormalEquations translation = new(3);

    /// <param name="system">The tracker's.</param>
    /// <param name="flow">Of the same pixels.</param>
    /// <returns>A unit vector in the frame's axes, or zero if there is none.</returns>
    public Vector3d OpenDirection(NormalEquations system, in FlowMoments flow)
    {
        for (int row = 0; row < 3; row++)
        {
            system.Row(row)[..3].CopyTo(translation.Row(row));
        }

        // Solving factorises it for the substitutions.
        if (!translation.Solve(stackalloc double[3], settings.LeastDamping))
        {
            return default;
        }

        Vector3d direction = new(1, 1, 1);
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            direction = Substituted(flow.Times(direction)).Normalized();
        }

        ReadOnlySpan<double> along = [direction.X, direction.Y, direction.Z];
        double seenShare = translation.Product(along, along) / direction.Dot(flow.Times(direction));
        return seenShare < settings.LeastSeenFlowShare ? direction : default;
    }

    private Vector3d Substituted(Vector3d vector)
    {
        Span<double> three = [vector.X, vector.Y, vector.Z];
        translation.Substitute(three);
        return new(three[0], three[1], three[2]);
    }
}
