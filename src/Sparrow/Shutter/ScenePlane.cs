using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Tracking;

namespace Sparrow.Shutter;

/// <summary>Fits a plane to a keyframe's points. It gives every pixel a depth, by which a translation skews it.</summary>
internal sealed class ScenePlane(ShutterSettings settings)
{
    /// <summary>In typical inverse depths: caps the say of a point that is very near, or wrong.</summary>
    private const float LargestInverseDepth = 4;

    private readonly NormalEquations system = new(3);
    private long? keyframeStamp;

    /// <summary>The inverse depth along a ray (x, y, 1) is the ray's product with this.</summary>
    public Vector3d Coefficients { get; private set; }

    public void Fit(TrackingReference reference)
    {
        if (keyframeStamp == reference.Stamp)
        {
            return;
        }

        keyframeStamp = reference.Stamp;
        system.Clear(3);
        system[0, 0] = settings.PlaneTiltWeight;
        system[1, 1] = settings.PlaneTiltWeight;
        foreach (SeenPoint point in reference.Points)
        {
            Vector3d ray = reference.Camera.Ray(point.X, point.Y);
            float inverseDepth = Math.Min(point.InverseDepth, LargestInverseDepth * reference.TypicalInverseDepth);
            system.AddResidual(1, -inverseDepth, [ray.X, ray.Y, ray.Z]);
        }

        Span<double> plane = stackalloc double[3];
        Coefficients = system.Solve(plane) ? new(plane[0], plane[1], plane[2]) : default;
    }
}
