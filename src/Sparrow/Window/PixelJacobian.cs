using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Geometry;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Window;

/// <summary>How a point's pixel in the target moves with its unknowns, at the first estimate of the two poses.</summary>
internal readonly unsafe struct PixelJacobian
{
    /// <summary>The intrinsics and the relative pose.</summary>
    public const int Size = Unknowns.Intrinsics + 6;

    public readonly Floats XByDepth, YByDepth;
    private readonly Floats x, y, scale;

    /// <summary>Lanes outside the mask come out finite, whatever they held.</summary>
    [MethodImpl(Inline)]
    public PixelJacobian(in PointBlock points, in FramePair pair, Ints mask)
    {
        scale = pair.FirstWarp.Project(points.X, points.Y, points.InverseDepth, out x, out y);
        mask &= scale.IsNumber();
        (x, y, scale) = (x.Where(mask), y.Where(mask), scale.Where(mask));
        Follow(pair.FirstWarp.PerInverseDepth, out XByDepth, out YByDepth);
    }

    /// <summary>Writes the derivatives of the pixel's x and y by (fx, fy, cx, cy) and by the six of the relative pose.</summary>
    [MethodImpl(Inline)]
    public void ByCameras(in PointBlock points, in FramePair pair, Floats* ofX, Floats* ofY)
    {
        float fx = (float)pair.Camera.Fx;
        float fy = (float)pair.Camera.Fy;
        float cx = (float)pair.Camera.Cx;
        float cy = (float)pair.Camera.Cy;
        Floats u = 1 / fx * (x - All(cx)), v = 1 / fy * (y - All(cy));
        Floats hostU = 1 / fx * (points.X - All(cx)), hostV = 1 / fy * (points.Y - All(cy));

        // The intrinsics act twice: in the target's projection, and against the host's pixel.
        Follow(pair.FirstWarp.PerX, out Floats xByHostX, out Floats yByHostX);
        Follow(pair.FirstWarp.PerY, out Floats xByHostY, out Floats yByHostY);
        ofX[0] = u - xByHostX * hostU;
        ofX[1] = -xByHostY * hostV;
        ofX[2] = Floats.One - xByHostX;
        ofX[3] = -xByHostY;
        ofY[0] = -yByHostX * hostU;
        ofY[1] = v - yByHostY * hostV;
        ofY[2] = -yByHostX;
        ofY[3] = Floats.One - yByHostY;
        Warp.PoseJacobian(u, v, points.InverseDepth * scale, All(fx), Floats.Zero, ofX + Unknowns.Intrinsics);
        Warp.PoseJacobian(u, v, points.InverseDepth * scale, Floats.Zero, All(fy), ofY + Unknowns.Intrinsics);
    }

    /// <summary>How the pixel moves when the warped point q does.</summary>
    [MethodImpl(Inline)]
    private void Follow(Vector3 change, out Floats dx, out Floats dy)
    {
        dx = scale * (All(change.X) - change.Z * x);
        dy = scale * (All(change.Y) - change.Z * y);
    }
}
