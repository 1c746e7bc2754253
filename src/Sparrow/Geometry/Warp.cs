using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Geometry;

/// <summary>
/// Carries a host's pixel p with inverse depth ρ into a target: <c>q = K R K⁻¹ (p, 1) + ρ K t</c>.
/// The target's pixel is <c>(q.X, q.Y) / q.Z</c>, and the inverse depth there is <c>ρ / q.Z</c>.
/// </summary>
internal readonly struct Warp
{
    /// <summary>The columns of <c>K R K⁻¹</c>, and <c>K t</c>.</summary>
    public readonly Vector3 PerX, PerY, Origin, PerInverseDepth;

    public Warp(Pose targetFromHost, Pinhole camera)
    {
        Vector3 Image(Vector3d v) =>
            new((float)(camera.Fx * v.X + camera.Cx * v.Z), (float)(camera.Fy * v.Y + camera.Cy * v.Z), (float)v.Z);

        PerX = Image(targetFromHost.Rotation * new Vector3d(1 / camera.Fx, 0, 0));
        PerY = Image(targetFromHost.Rotation * new Vector3d(0, 1 / camera.Fy, 0));
        Origin = Image(targetFromHost.Rotation * camera.Ray(0, 0));
        PerInverseDepth = Image(targetFromHost.Translation);
    }

    [MethodImpl(Inline)]
    public Vector3 Apply(float x, float y, float inverseDepth) => x * PerX + y * PerY + inverseDepth * PerInverseDepth + Origin;

    [MethodImpl(Inline)]
    public void Apply(Floats x, Floats y, Floats inverseDepth, out Floats qx, out Floats qy, out Floats qz)
    {
        qx = Fma(x, All(PerX.X), Fma(y, All(PerY.X), Fma(inverseDepth, All(PerInverseDepth.X), All(Origin.X))));
        qy = Fma(x, All(PerX.Y), Fma(y, All(PerY.Y), Fma(inverseDepth, All(PerInverseDepth.Y), All(Origin.Y))));
        qz = Fma(x, All(PerX.Z), Fma(y, All(PerY.Z), Fma(inverseDepth, All(PerInverseDepth.Z), All(Origin.Z))));
    }

    /// <summary>The target's pixel, which is NaN for a point behind the camera.</summary>
    /// <returns><c>1 / q.Z</c>.</returns>
    [MethodImpl(Inline)]
    public Floats Project(Floats x, Floats y, Floats inverseDepth, out Floats targetX, out Floats targetY)
    {
        Apply(x, y, inverseDepth, out Floats qx, out Floats qy, out Floats qz);
        Floats scale = Vector.ConditionalSelect(Vector.GreaterThan(qz, All(1e-3f)), Floats.One / qz, All(float.NaN));
        (targetX, targetY) = (qx * scale, qy * scale);
        return scale;
    }

    /// <summary>
    /// The derivative of <c>gx·u + gy·v</c> by a step of the pose, where (u, v, 1) is the point's ray in the target.
    /// </summary>
    [MethodImpl(Inline)]
    public static unsafe void PoseJacobian(Floats u, Floats v, Floats inverseDepth, Floats gx, Floats gy, Floats* six)
    {
        Floats radial = Fma(gx, u, gy * v);
        six[0] = gx * inverseDepth;
        six[1] = gy * inverseDepth;
        six[2] = -radial * inverseDepth;
        six[3] = -Fma(radial, v, gy);
        six[4] = Fma(radial, u, gx);
        six[5] = gy * u - gx * v;
    }
}
