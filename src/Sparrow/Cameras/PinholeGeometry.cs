using System.Numerics;
using Sparrow.Geometry;

namespace Sparrow.Cameras;

internal static class PinholeGeometry
{
    /// <summary>The point at depth 1 that a pixel sees.</summary>
    public static Vector3d Ray(this Pinhole camera, double x, double y) => new((x - camera.Cx) / camera.Fx, (y - camera.Cy) / camera.Fy, 1);

    /// <summary>Width plus height: thresholds on image motion are shares of it.</summary>
    public static int Extent(this Pinhole camera) => camera.Width + camera.Height;

    public static Vector2 FocalLengths(this Pinhole camera) => new((float)camera.Fx, (float)camera.Fy);

    public static Vector2 PrincipalPoint(this Pinhole camera) => new((float)camera.Cx, (float)camera.Cy);
}
