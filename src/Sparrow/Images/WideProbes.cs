using System.Runtime.CompilerServices;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>Lets the kernels treat a <see cref="Probe"/> and the <see cref="Pattern"/> as vectors.</summary>
internal static class WideProbes
{
    [MethodImpl(Lanes.Inline)]
    public static void PlaceAt(this ref Probe probe, Vector2Wide pixel)
    {
        probe.X = pixel.X;
        probe.Y = pixel.Y;
    }

    [MethodImpl(Lanes.Inline)]
    public static Vector2Wide Pixel(this ref Probe probe) => new(probe.X, probe.Y);

    [MethodImpl(Lanes.Inline)]
    public static Vector2Wide Gradient(this ref Probe probe) => new(probe.Dx, probe.Dy);

    /// <summary>The pixel with this index in the pattern around each centre.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Vector2Wide InPattern(this Vector2Wide centre, int index) =>
        centre + new Vector2Wide(Lanes.All(Pattern.X[index]), Lanes.All(Pattern.Y[index]));
}
