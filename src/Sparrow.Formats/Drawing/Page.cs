using ScottPlot;
using SkiaSharp;

namespace Sparrow.Formats.Drawing;

/// <summary>A picture made of plots and text. All lengths are in pixels, from the top left.</summary>
internal sealed class Page : IDisposable
{
    public const float SmallText = 14;

    /// <summary>zlib's fastest level, with no filter: the node draws while it is being stopped.</summary>
    private static readonly SKPngEncoderOptions Fastest = new(SKPngEncoderFilterFlags.None, zLibLevel: 1);

    private static readonly EmbeddedFont Font = new();

    private readonly SKSurface surface;

    static Page() => Fonts.FontResolvers.Insert(0, Font);

    public Page(int width, int height)
    {
        surface = SKSurface.Create(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Clear(Palette.Background.ToSKColor());
    }

    /// <summary>Draws a plot in Sparrow's style.</summary>
    /// <param name="area">Where on the page.</param>
    /// <param name="title">Written above the axes.</param>
    /// <param name="fill">Adds the plot's content.</param>
    public void Plot(SKRectI area, string title, Action<Plot> fill)
    {
        using Plot plot = new();
        Style(plot, title);
        fill(plot);

        // ScottPlot would draw again until the axes' limits stay as they were, which is two or three times.
        plot.RenderManager.RenderFinished += (_, _) => plot.RenderManager.EnableRendering = false;
        using SKAutoCanvasRestore restore = new(surface.Canvas);
        surface.Canvas.ClipRect(area);
        surface.Canvas.Translate(area.Left, area.Top);
        plot.Render(surface.Canvas, area.Width, area.Height);
    }

    public void Panel(SKRectI area)
    {
        using SKPaint paint = new() { Color = Palette.Panel.ToSKColor() };
        surface.Canvas.DrawRect(area, paint);
    }

    /// <summary>Writes on the baseline <paramref name="y"/>.</summary>
    public void Text(string text, float x, float y, float size, Color colour, SKTextAlign align = SKTextAlign.Left)
    {
        using SKFont font = new(Font.Typeface, size) { Subpixel = true };
        using SKPaint paint = new() { Color = colour.ToSKColor(), IsAntialias = true };
        surface.Canvas.DrawText(text, x, y, align, font, paint);
    }

    public byte[] ToPng()
    {
        using SKPixmap pixels = surface.PeekPixels();
        using SKData png = pixels.Encode(Fastest) ?? throw new InvalidOperationException("The picture could not be encoded.");
        return png.ToArray();
    }

    public void Dispose() => surface.Dispose();

    private static void Style(Plot plot, string title)
    {
        plot.FigureBackground.Color = Palette.Panel;
        plot.Grid.MajorLineColor = Palette.Grid;
        plot.Axes.Color(Palette.Faint);
        plot.Axes.FrameWidth(0);
        plot.Axes.Right.MinimumSize = 22;
        plot.Axes.Left.MinimumSize = 62;
        plot.Axes.Bottom.MinimumSize = 32;
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            axis.MajorTickStyle.Color = Colors.Transparent;
            axis.MinorTickStyle.Color = Colors.Transparent;
            axis.Label.FontSize = SmallText;
        }

        plot.Title(title, SmallText + 1);
        plot.Legend.BackgroundColor = Palette.Panel;
        plot.Legend.FontColor = Palette.Faint;
        plot.Legend.OutlineColor = Palette.Grid;
        plot.Legend.ShadowColor = Colors.Transparent;
    }
}
