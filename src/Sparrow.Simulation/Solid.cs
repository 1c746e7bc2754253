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
    private const int Sides = 6;

    private static readonly RenderSettings Settings = RenderSettings.Default;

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

    /// <summary>The light that a ray brings from the point where it meets a face, at this cosine with the normal.</summary>
    public float Radiance(Vector3 ray, float distance, int axis, float cosine, float spread)
    {
        Vector3 local = distance * ray - Min;
        float u = axis == 0 ? local.Y : local.X;
        float v = axis == 2 ? local.Y : local.Z;

        // Each face shows its own part of the texture, and the side that it faces sets how well it is lit.
        int side = 2 * axis + (cosine > 0 ? 1 : 0);
        int face = Sides * Index + side;
        float footprint = Settings.Blur * distance * spread / MathF.Abs(cosine);
        float shade = Blank ? Texture.MidShade : Texture.Sample(u + Settings.FaceShiftU * face, v + Settings.FaceShiftV * face, footprint);
        return Settings.SideLighting[side] * (Settings.DarkestRadiance + shade * shade * Settings.RadianceRange);
    }
}
