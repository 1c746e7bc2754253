using System.Runtime.Intrinsics;
using Sparrow.Cameras;

namespace Sparrow.Mapping;

/// <summary>How far each place is from the nearest point, at half resolution, up to <see cref="Reach"/>.</summary>
internal sealed class DistanceMap(Pinhole camera)
{
    /// <summary>In half-size pixels: a row of twice this fills a 128-bit vector.</summary>
    public const int Reach = 8;
    private const int Side = 2 * Reach;

    /// <summary>Distances are bytes, in sixteenths of a pixel.</summary>
    private const int StepsPerPixel = 16;

    /// <summary>The distances around one point. Adding a point takes the minimum with them, a row at a time.</summary>
    private static readonly byte[] Cone =
        [.. Enumerable.Range(0, Side * Side).Select(index =>
            (byte)(StepsPerPixel * Math.Min(double.Hypot(index % Side - Reach, index / Side - Reach), Reach)))];

    private readonly int stride = camera.Width / 2 + 1 + Side;
    private readonly byte[] distances = new byte[(camera.Width / 2 + 1 + Side) * (camera.Height / 2 + 1 + Side)];

    /// <summary>The distance in half-size pixels, at a full-size pixel inside the image.</summary>
    public float this[float x, float y] => (float)distances[Corner(x, y) + Reach * stride + Reach] / StepsPerPixel;

    public void Clear() => Array.Fill(distances, (byte)(Reach * StepsPerPixel));

    public void Add(float x, float y)
    {
        ref byte square = ref distances.AsSpan(Corner(x, y), (Side - 1) * stride + Side)[0];
        ref byte cone = ref Cone[0];
        for (nuint row = 0; row < Side; row++)
        {
            nuint first = row * (nuint)stride;
            Vector128.Min(
                Vector128.LoadUnsafe(ref square, first), Vector128.LoadUnsafe(ref cone, row * Side)).StoreUnsafe(ref square, first);
        }
    }

    private int Corner(float x, float y) => float.ConvertToIntegerNative<int>(y / 2) * stride + float.ConvertToIntegerNative<int>(x / 2);
}
