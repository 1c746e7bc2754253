using System.Numerics;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>Converts to the 8 bits that corner trackers and people look at.</summary>
internal static unsafe class ByteImage
{
    /// <summary>Writes <c>gain · image</c>, clamped, row by row. Invalid pixels become black.</summary>
    public static void Convert(FloatImage image, float gain, Span<byte> bytes)
    {
        Vector<uint> Clamped(Floats values)
        {
            Floats rounded = (gain * values + Lanes.All(0.5f)).Where(Vector.GreaterThan(values, Floats.Zero));
            return Vector.AsVectorUInt32(Vector.ConvertToInt32Native(Vector.MinNative(rounded, Lanes.All(255))));
        }

        for (int y = 0; y < image.Height; y++)
        {
            Span<byte> row = bytes.Slice(y * image.Width, image.Width);
            Floats* four = (Floats*)(image.Pixels + y * image.Stride);
            int x = 0;
            for (; x <= row.Length - Vector<byte>.Count; x += Vector<byte>.Count, four += 4)
            {
                Vector<ushort> low = Vector.Narrow(Clamped(four[0]), Clamped(four[1]));
                Vector.Narrow(low, Vector.Narrow(Clamped(four[2]), Clamped(four[3]))).CopyTo(row[x..]);
            }

            for (; x < row.Length; x++)
            {
                row[x] = image[x, y] > 0 ? (byte)Math.Min(gain * image[x, y] + 0.5f, 255) : (byte)0;
            }
        }
    }

    /// <summary>The gain that brings a frame to a fixed mean, since corner tracking assumes constant brightness.</summary>
    public static float LevellingGain(Pyramid pyramid) => (float)(90 / Math.Max(pyramid.MeanIntensity(), 10));
}
