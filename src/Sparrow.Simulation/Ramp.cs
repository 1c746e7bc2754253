using System.Numerics;
using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>A floor that rises along x across the whole room, and is level again beyond.</summary>
/// <param name="Start">The x of its foot, in metres.</param>
/// <param name="Length">Along x, in metres.</param>
/// <param name="Grade">Its rise over its length, which is positive. By default that of a wheelchair ramp.</param>
internal sealed record Ramp(double Start, double Length, double Grade = 0.08)
{
    /// <summary>In metres: the robot tilts while its wheels cross a bend, and not all at once.</summary>
    private const double Wheelbase = 0.5;

    /// <summary>Of the level floor beyond it, in metres.</summary>
    public double Height => Grade * Length;

    /// <summary>The pose of a robot that stands on the ramp, above a pose on the level floor and heading the same way.</summary>
    public Pose Lift(Pose onFloor)
    {
        double pastFoot = onFloor.Translation.X - Start;
        double pastTop = pastFoot - Length;
        double height = Grade * (BendHeight(pastFoot) - BendHeight(pastTop));
        double slope = Grade * (BendSlope(pastFoot) - BendSlope(pastTop));

        Vector3d heading = onFloor.Rotation.Column(0);
        Vector3d forward = (heading with { Z = slope * heading.X }).Normalized();
        Vector3d up = new Vector3d(-slope, 0, 1).Normalized();
        return new(Rotation.FromAxes(forward, up.Cross(forward), up), onFloor.Translation with { Z = height });
    }

    /// <summary>
    /// How far a unit ray goes to meet the slope or the floor beyond, and its cosine with the normal there. The distance is
    /// infinite if it meets neither.
    /// </summary>
    public (float Distance, float Cosine) Meet(Vector3d camera, Vector3 ray)
    {
        // The ramp is all that lies under both planes, so a ray enters it where it has passed under the second of them.
        Vector3d direction = new(ray.X, ray.Y, ray.Z);
        Vector3d top = new(Start + Length, 0, Height);
        double entry = 0;
        double exit = double.PositiveInfinity;
        double entryCosine = 0;
        foreach (Vector3d normal in (ReadOnlySpan<Vector3d>)[new Vector3d(-Grade, 0, 1).Normalized(), new(0, 0, 1)])
        {
            double cosine = normal.Dot(direction);
            double crossing = normal.Dot(top - camera) / cosine;
            if (cosine >= 0)
            {
                exit = Math.Min(exit, crossing);
            }
            else if (crossing > entry)
            {
                entry = crossing;
                entryCosine = cosine;
            }
        }

        return (entry > 0 && entry < exit ? (float)entry : float.PositiveInfinity, (float)entryCosine);
    }

    /// <summary>From 0 before a bend to 1 after it. It is the cubic smoothstep, so that the rate of pitch has no jump.</summary>
    private static double BendSlope(double past)
    {
        double crossed = Crossed(past);
        return crossed * crossed * (3 - 2 * crossed);
    }

    /// <summary>The integral of <see cref="BendSlope"/>.</summary>
    private static double BendHeight(double past)
    {
        double crossed = Crossed(past);
        return crossed < 1 ? Wheelbase * crossed * crossed * crossed * (1 - crossed / 2) : past;
    }

    /// <summary>The share of the wheelbase that is beyond a bend.</summary>
    private static double Crossed(double past) => Math.Clamp(past / Wheelbase + 0.5, 0, 1);
}
