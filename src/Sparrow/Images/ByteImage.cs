using System.Numerics;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>Converts to the 8 bits that corner trackers and people look at.</summary>
internal static unsafe class ByteImage
{
    /// <summary>Writes <c>gain · image</c>, rounded and clamped, row by row. Invalid pixels become black.</summary>
    public static void Convert(FloatImage image, float gain, Span<byte> bytes) => Convert(image, gain, takesRoot: false, bytes);

    /// <summary>
    /// Writes the root of a frame at a fixed mean, which keeps the corners of a dark corridor and of the sunlit room beyond.
    /// </summary>
    public static void Compress(Pyramid pyramid, Span<byte> bytes) =>
        Convert(pyramid[0], (float)pyramid.Settings.LevelledMean * LevellingGain(pyramid), takesRoot: true, bytes);

    /// <summary>The gain that brings a frame to a fixed mean, since corner tracking assumes constant brightness.</summary>
    public static float LevellingGain(Pyramid pyramid) =>
        (float)(pyramid.Settings.LevelledMean / Math.Max(pyramid.MeanIntensity(), pyramid.Settings.DarkestLevelledMean));

    private static void Convert(FloatImage image, float gain, bool takesRoot, Span<byte> bytes)
    {
        Vector<uint> Clamped(Floats values)
        {
            Floats scaled = takesRoot ? Vector.SquareRoot(gain * values) : gain * values;
            Floats rounded = (scaled + Lanes.All(0.5f)).Where(Vector.GreaterThan(values, Floats.Zero));
            return Vector.AsVectorUInt32(Vector.ConvertToInt32Native(Vector.MinNative(rounded, Lanes.All(byte.MaxValue))));
        }

        for (int y = 0; y < image.Height; y++)
        {
            Span<byte> row = bytes.Slice(y * image.Width, image.Width);
            int x = 0;
            for (; x <= row.Length - Vector<byte>.Count; x += Vector<byte>.Count)
            {
                // Four vectors of floats make one of bytes.
                Floats* blocks = (Floats*)(image.Pixels + y * image.Stride + x);
                Vector<ushort> low = Vector.Narrow(Clamped(blocks[0]), Clamped(blocks[1]));
                Vector<ushort> high = Vector.Narrow(Clamped(blocks[2]), Clamped(blocks[3]));
                Vector.Narrow(low, high).CopyTo(row[x..]);
            }

            for (; x < row.Length; x++)
            {
                float scaled = takesRoot ? MathF.Sqrt(gain * image[x, y]) : gain * image[x, y];
                row[x] = image[x, y] > 0 ? (byte)Math.Min(scaled + 0.5f, byte.MaxValue) : (byte)0;
            }
        }
    }
}
