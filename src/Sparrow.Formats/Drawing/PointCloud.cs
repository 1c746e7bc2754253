using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ScottPlot;
using SkiaSharp;
using Sparrow.Geometry;

namespace Sparrow.Formats.Drawing;

/// <summary>
/// Translucent dots, so that dense structure glows and stray points fade. Skia takes longer to draw a map's than all else of a picture
/// takes, so they are blended straight into the page's pixels, which are red, green, blue and alpha.
/// </summary>
/// <param name="dots">The later lie on top. Each has its place on <see cref="Palette.Ramp"/>, from 0 to 1, as its intensity.</param>
/// <param name="project">Where a dot is on the plot.</param>
internal sealed class PointCloud(MapPoint[] dots, Func<Vector3d, Coordinates> project) : IPlottable
{
    /// <summary>More steps of colour than the eye tells apart in dots.</summary>
    private const int Shades = 24;

    private const float DotPixels = 1.6f;

    /// <summary>The opacities of all dots add up to this share of the plot's area, within the two bounds below.</summary>
    private const double Ink = 0.06;
    private const double LeastOpacity = 0.15;
    private const double MostOpacity = 0.9;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        float opacity = (float)Math.Clamp(Ink * rp.DataRect.Width * rp.DataRect.Height / (dots.Length + 1), LeastOpacity, MostOpacity);
        Vector128<float>[] colours = [.. Enumerable.Range(0, Shades)
            .Select(shade => Palette.Ramp.GetColor(shade / (Shades - 1.0)))
            .Select(colour => Vector128.Create((float)colour.R, colour.G, colour.B, byte.MaxValue))];
        using SKPixmap page = rp.Canvas.Surface!.PeekPixels();
        Span<uint> pixels = MemoryMarshal.Cast<byte, uint>(page.GetPixelSpan());
        int width = page.RowBytes / sizeof(uint);
        SKMatrix pageFromPlot = rp.Canvas.TotalMatrix;
        SKRect clip = rp.Canvas.DeviceClipBounds;
        foreach (MapPoint dot in dots)
        {
            Pixel at = Axes.GetPixel(project(new(dot.X, dot.Y, dot.Z)));
            SKRect square =
                SKRect.Create(pageFromPlot.TransX + at.X - DotPixels / 2, pageFromPlot.TransY + at.Y - DotPixels / 2, DotPixels, DotPixels);
            if (clip.Contains(square))
            {
                Blend(pixels, width, square, colours[Math.Clamp((int)(dot.Intensity * Shades), 0, Shades - 1)], opacity);
            }
        }
    }

    /// <summary>Each pixel takes the colour as far as the square covers it.</summary>
    private static void Blend(Span<uint> pixels, int width, SKRect square, Vector128<float> colour, float opacity)
    {
        for (int y = (int)square.Top; y < square.Bottom; y++)
        {
            float rowShare = opacity * (float.MinNative(y + 1, square.Bottom) - float.MaxNative(y, square.Top));
            for (int x = (int)square.Left; x < square.Right; x++)
            {
                float share = rowShare * (float.MinNative(x + 1, square.Right) - float.MaxNative(x, square.Left));
                ref uint pixel = ref pixels[y * width + x];
                Vector128<float> below = Channels(pixel);
                pixel = Packed(below + share * (colour - below));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Channels(uint pixel) =>
        Vector128.ConvertToSingle(Vector128.WidenLower(Vector128.WidenLower(Vector128.CreateScalar(pixel).AsByte())).AsInt32());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Packed(Vector128<float> channels)
    {
        Vector128<int> whole = Vector128.ConvertToInt32Native(Vector128.Round(channels));
        return Vector128.Shuffle(whole.AsByte(), Vector128.Create((byte)0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)).AsUInt32()[0];
    }
}
