using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Geometry;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Cameras;

/// <summary>
/// Carries a host's pixel p with inverse depth ρ into a target: <c>q = K R K⁻¹ (p, 1) + ρ K t</c>.
/// The target's pixel is <c>(q.X, q.Y) / q.Z</c>, and the inverse depth there is <c>ρ / q.Z</c>.
/// </summary>
internal readonly struct Warp
{
    /// <summary>q.Z is the depth in the target over that in the host. Below this the point counts as behind the camera.</summary>
    public const float LeastDepthRatio = 1e-3f;

    /// <summary>The columns of <c>K R K⁻¹</c>.</summary>
    public readonly Vector3 PerX, PerY, Origin;

    /// <summary><c>K t</c>.</summary>
    public readonly Vector3 PerInverseDepth;

    public Warp(Pose targetFromHost, Pinhole camera)
    {
        Vector3 TimesK(Vector3d v) =>
            new((float)(camera.Fx * v.X + camera.Cx * v.Z), (float)(camera.Fy * v.Y + camera.Cy * v.Z), (float)v.Z);

        PerX = TimesK(targetFromHost.Rotation * new Vector3d(1 / camera.Fx, 0, 0));
        PerY = TimesK(targetFromHost.Rotation * new Vector3d(0, 1 / camera.Fy, 0));
        Origin = TimesK(targetFromHost.Rotation * camera.Ray(0, 0));
        PerInverseDepth = TimesK(targetFromHost.Translation);
    }

    /// <summary>The pixel of a warped point q.</summary>
    [MethodImpl(Inline)]
    public static Vector2 Pixel(Vector3 q) => new Vector2(q.X, q.Y) / q.Z;

    /// <summary>How a pixel that <see cref="Project"/> has given moves when its q changes a little.</summary>
    [MethodImpl(Inline)]
    public static Vector2Wide PixelMotion(Vector2Wide pixel, Floats zoom, in Vector3 change) =>
        zoom * (Vector3Wide.Broadcast(change).XY - All(change.Z) * pixel);

    /// <summary>The derivative of <c>gradient · (u, v)</c> by a step of the pose, where (u, v, 1) is the ray in the target.</summary>
    [MethodImpl(Inline)]
    public static unsafe void PoseJacobian(Vector2Wide ray, Floats inverseDepth, Vector2Wide gradient, Floats* six)
    {
        Floats radial = gradient.Dot(ray);
        six[0] = gradient.X * inverseDepth;
        six[1] = gradient.Y * inverseDepth;
        six[2] = -radial * inverseDepth;
        six[3] = -Fma(radial, ray.Y, gradient.Y);
        six[4] = Fma(radial, ray.X, gradient.X);
        six[5] = gradient.Y * ray.X - gradient.X * ray.Y;
    }

    /// <returns>q.</returns>
    [MethodImpl(Inline)]
    public Vector3 Apply(float x, float y, float inverseDepth) => x * PerX + y * PerY + inverseDepth * PerInverseDepth + Origin;

    /// <summary>The target's pixel, which is NaN for a point behind the camera.</summary>
    /// <param name="pixel">In the host.</param>
    /// <param name="inverseDepth">In the host.</param>
    /// <param name="zoom"><c>1 / q.Z</c>: how many times larger the point's surroundings look in the target.</param>
    [MethodImpl(Inline)]
    public Vector2Wide Project(Vector2Wide pixel, Floats inverseDepth, out Floats zoom)
    {
        Vector3Wide q = Vector3Wide.Broadcast(Origin).Plus(inverseDepth, PerInverseDepth).Plus(pixel.Y, PerY).Plus(pixel.X, PerX);
        zoom = Vector.ConditionalSelect(Vector.GreaterThan(q.Z, All(LeastDepthRatio)), Floats.One / q.Z, All(float.NaN));
        return zoom * q.XY;
    }
}
