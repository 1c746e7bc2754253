using System.Runtime.InteropServices;

namespace Sparrow.Images;

/// <summary>A grey image as the sensor gave it: rows without padding, in memory that the caller owns.</summary>
public readonly struct GreyImage
{
    /// <summary>An image of 8 bits.</summary>
    public GreyImage(int width, int height, ReadOnlyMemory<byte> pixels)
    {
        CheckSize(width, height, pixels.Length);
        Width = width;
        Height = height;
        Bytes = pixels;
    }

    /// <summary>An image of 16 bits, in which white is 65,535.</summary>
    public GreyImage(int width, int height, ReadOnlyMemory<ushort> pixels)
    {
        CheckSize(width, height, pixels.Length);
        Width = width;
        Height = height;
        Words = pixels;
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    internal bool IsWide => !Words.IsEmpty;

    internal ReadOnlyMemory<byte> Bytes { get; }

    internal ReadOnlyMemory<ushort> Words { get; }

    /// <summary>A row as it lies in memory.</summary>
    internal ReadOnlySpan<byte> RowBytes(int y) =>
        IsWide ? MemoryMarshal.AsBytes(Words.Span.Slice(y * Width, Width)) : Bytes.Span.Slice(y * Width, Width);

    private static void CheckSize(int width, int height, int pixels)
    {
        if (width <= 0 || height <= 0 || (long)width * height != pixels)
        {
            throw new ArgumentException($"{pixels} pixels do not make an image of {width}x{height}.", nameof(pixels));
        }
    }
}
