using System.Numerics;
using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>A <see cref="Box"/> at one instant, with the camera at the origin.</summary>
/// <param name="Min">Its lowest corner.</param>
/// <param name="Max">Its highest corner.</param>
/// <param name="Index">Which box it is; the walls are 0.</param>
/// <param name="Blank">Whether it lacks texture.</param>
internal readonly record struct Solid(Vector3 Min, Vector3 Max, int Index, bool Blank)
{
    /// <summary>The width in pixels over which a lens spreads a point.</summary>
    private const float Blur = 1.25f;

    public static Solid Of(Box box, int index, Vector3d camera, double seconds)
    {
        Vector3d shift = (box.Offset?.Invoke(seconds) ?? default) - camera;
        return new(Narrow(box.Min + shift), Narrow(box.Max + shift), index, box.Blank);
    }

    public static Vector3 Narrow(Vector3d vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);

    /// <summary>Whether its bounding sphere reaches into a cone from the camera.</summary>
    public bool MayMeet(Vector3 axis, float halfAngle)
    {
        Vector3 centre = (Min + Max) / 2;
        float sine = Vector3.Distance(Min, centre) / centre.Length();
        float offAxis = MathF.Acos(Vector3.Dot(axis, Vector3.Normalize(centre)));
        // Negated, so that NaN (a camera inside the sphere, or a cone with no axis) keeps the box.
        return !(offAxis > halfAngle + MathF.Asin(sine));
    }

    /// <summary>The light that a ray brings from the point where it meets a face.</summary>
    public float Radiance(Vector3 ray, float distance, int axis, float spread)
    {
        Vector3 hit = distance * ray, local = hit - Min;
        (float u, float v, float cosine) = axis == 0 ? (local.Y, local.Z, ray.X) : axis == 1
            ? (local.X, local.Z, ray.Y)
            : (local.X, local.Y, ray.Z);
        // Each face shows its own part of the texture, and the side that it faces sets how well it is lit.
        int side = 2 * axis + (cosine > 0 ? 1 : 0), face = 6 * Index + side;
        ReadOnlySpan<float> lighting = [0.6f, 1, 1.3f, 0.5f, 0.8f, 1.1f];
        float footprint = Blur * distance * spread / MathF.Abs(cosine);
        float pattern = Blank ? 0.5f : Texture.Sample(u + 3.71f * face, v + 5.93f * face, footprint);
        return lighting[side] * (0.1f + pattern * pattern * 2.8f);
    }
}
