using ScottPlot;
using SkiaSharp;

namespace Sparrow.Formats.Drawing;

/// <summary>
/// Translucent dots, so that dense structure glows and stray points fade. ScottPlot's markers are drawn one by one,
/// which is too slow for a map; these go to Skia in one call for each colour.
/// </summary>
/// <param name="dots">Each with its place on <see cref="Palette.Ramp"/>, from 0 to 1.</param>
internal sealed class PointCloud(IReadOnlyList<(Coordinates At, double Shade)> dots) : IPlottable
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
        List<SKPoint>[] byShade = [.. Enumerable.Range(0, Shades).Select(_ => new List<SKPoint>())];
        foreach ((Coordinates at, double shade) in dots)
        {
            byShade[Math.Clamp((int)(shade * Shades), 0, Shades - 1)].Add(Axes.GetPixel(at).ToSKPoint());
        }

        double opacity = Math.Clamp(Ink * rp.DataRect.Width * rp.DataRect.Height / (dots.Count + 1), LeastOpacity, MostOpacity);
        using SKPaint paint = new() { StrokeWidth = DotPixels, IsAntialias = true };
        for (int shade = 0; shade < Shades; shade++)
        {
            paint.Color = Palette.Ramp.GetColor(shade / (Shades - 1.0)).WithAlpha(opacity).ToSKColor();
            rp.Canvas.DrawPoints(SKPointMode.Points, [.. byShade[shade]], paint);
        }
    }
}
