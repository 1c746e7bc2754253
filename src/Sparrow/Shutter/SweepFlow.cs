using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Shutter;

/// <summary>
/// The optical flow of a sweep, which is the camera's motion from its first row to its last: the readout time times its twist. A
/// rolling shutter shows a point away from where a global one would, by this flow times the phase of the row that shows it.
/// </summary>
internal readonly struct SweepFlow(Twist sweep, Pinhole camera)
{
    private readonly Vector3 linear = Single(sweep.Linear);
    private readonly Vector3 angular = Single(sweep.Angular);
    private readonly Vector2 focal = camera.FocalLengths();
    private readonly Vector2 inverseFocal = Vector2.One / camera.FocalLengths();
    private readonly Vector2 centre = camera.PrincipalPoint();

    /// <summary>A pixel's place on the plane z = 1.</summary>
    [MethodImpl(Inline)]
    public Vector2Wide Ray(Vector2Wide pixel) => inverseFocal * (pixel - Vector2Wide.Broadcast(centre));

    /// <summary>In pixels, and to first order, since a sweep is a few hundredths of a radian.</summary>
    [MethodImpl(Inline)]
    public Vector2Wide At(Vector2Wide ray, Floats inverseDepth)
    {
        Floats approach = linear.Z * inverseDepth + angular.X * ray.Y - angular.Y * ray.X;
        Floats x = angular.Z * ray.Y - linear.X * inverseDepth - All(angular.Y);
        Floats y = All(angular.X) - angular.Z * ray.X - linear.Y * inverseDepth;
        return focal * new Vector2Wide(x, y).Plus(approach, ray);
    }

    private static Vector3 Single(Vector3d vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);
}
