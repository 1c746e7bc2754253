using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Window;

/// <summary>How a point's pixel in the target moves with its unknowns, at the first estimate of the two poses.</summary>
internal readonly unsafe struct PixelJacobian
{
    /// <summary>The intrinsics and the relative pose.</summary>
    public const int Size = Unknowns.Intrinsics + 6;

    /// <summary>By the inverse depth.</summary>
    public readonly Vector2Wide ByDepth;

    private readonly Vector2Wide pixel;
    private readonly Floats zoom;

    /// <summary>Lanes outside the mask come out finite, whatever they held.</summary>
    [MethodImpl(Inline)]
    public PixelJacobian(in PointBlock points, in FramePair pair, Ints mask)
    {
        Vector2Wide projected = pair.FirstWarp.Project(points.Pixel, points.InverseDepth, out Floats anyZoom);
        mask &= anyZoom.IsNumber();
        pixel = projected.Where(mask);
        zoom = anyZoom.Where(mask);
        ByDepth = PixelMotion(pair.FirstWarp.PerInverseDepth);
    }

    /// <summary>Writes the derivatives by fx, fy, cx, cy and the distortion, then by the six of the relative pose.</summary>
    [MethodImpl(Inline)]
    public void ByCameras(in PointBlock points, in FramePair pair, Vector2Wide* derivatives)
    {
        Vector2 focal = pair.Camera.FocalLengths();
        Vector2 inverseFocal = Vector2.One / focal;
        Vector2Wide centre = Vector2Wide.Broadcast(pair.Camera.PrincipalPoint());
        Vector2Wide ray = inverseFocal * (pixel - centre);
        Vector2Wide hostRay = inverseFocal * (points.Pixel - centre);

        // The intrinsics act twice: in the target's projection, and against the host's pixel.
        Vector2Wide byHostX = PixelMotion(pair.FirstWarp.PerX);
        Vector2Wide byHostY = PixelMotion(pair.FirstWarp.PerY);
        derivatives[0] = new Vector2Wide(ray.X, Floats.Zero) - hostRay.X * byHostX;
        derivatives[1] = new Vector2Wide(Floats.Zero, ray.Y) - hostRay.Y * byHostY;
        derivatives[2] = new Vector2Wide(Floats.One, Floats.Zero) - byHostX;
        derivatives[3] = new Vector2Wide(Floats.Zero, Floats.One) - byHostY;
        Vector2Wide hostShift = pair.Distortion.UnitShift(points.Pixel);
        derivatives[4] = pair.Distortion.UnitShift(pixel) - hostShift.X * byHostX - hostShift.Y * byHostY;

        // Translation moves a pixel in proportion to its inverse depth, and rotation whatever its depth.
        Floats inverseDepth = points.InverseDepth * zoom;
        Vector2Wide scaledRay = focal * ray;
        Floats fx = All(focal.X);
        Floats fy = All(focal.Y);
        derivatives[5] = new(fx * inverseDepth, Floats.Zero);
        derivatives[6] = new(Floats.Zero, fy * inverseDepth);
        derivatives[7] = -inverseDepth * scaledRay;
        derivatives[8] = new Vector2Wide(Floats.Zero, -fy).Plus(-ray.Y, scaledRay);
        derivatives[9] = new Vector2Wide(fx, Floats.Zero).Plus(ray.X, scaledRay);
        derivatives[10] = new(-fx * ray.Y, fy * ray.X);
    }

    [MethodImpl(Inline)]
    private Vector2Wide PixelMotion(in Vector3 change) => Warp.PixelMotion(pixel, zoom, change);
}
