using ScottPlot;
using SkiaSharp;
using Sparrow.Calibration;

namespace Sparrow.Formats.Drawing;

/// <summary>A picture of a response, a vignette, or both.</summary>
internal static class CalibrationPlot
{
    // The page's layout, in pixels: square panels in a row, under a heading.
    private const int Side = 520;
    private const int Margin = 20;
    private const int Top = 64;

    private const float CurveWidth = 2.5f;

    /// <summary>The vignette is shown in steps of 5 %, whose edges are contours that show its shape.</summary>
    private const int VignetteSteps = 20;

    public static byte[] ToPng(PhotometricResult result, int width, int height)
    {
        List<(string Title, Action<Plot> Fill)> panels = [];
        if (result.InverseResponse is float[] response)
        {
            panels.Add(("Inverse response", plot => DrawResponse(plot, response)));
        }

        if (result.Vignette is float[] vignette)
        {
            panels.Add(("Vignette along the two diagonals", plot => DrawDiagonals(plot, vignette, width, height)));
            panels.Add(($"Vignette, in steps of {100 / VignetteSteps} %", plot => DrawVignette(plot, vignette, width, height)));
        }

        using Page page = new(Margin + panels.Count * (Side + Margin), Top + Side + Margin);
        page.Text($"Residual {result.Residual:0.00} grey levels RMS, {result.Frames} frames", Margin, y: 40, size: 20, Palette.Text);
        foreach ((int index, (string title, Action<Plot> fill)) in panels.Index())
        {
            page.Plot(SKRectI.Create(Margin + index * (Side + Margin), Top, Side, Side), title, fill);
        }

        return page.ToPng();
    }

    private static void DrawResponse(Plot plot, float[] response)
    {
        const double White = byte.MaxValue;
        Curve(plot, "linear", Palette.Faint.WithAlpha(0.4), [new(0, 0), new(White, White)]);
        Curve(plot, "this camera", Palette.Accent, [.. response.Select((light, level) => new Coordinates(level, light))]);
        plot.Axes.SetLimits(0, White, 0, White);
        plot.XLabel("grey level");
        plot.YLabel("light");
    }

    private static void DrawDiagonals(Plot plot, float[] vignette, int width, int height)
    {
        Coordinates[] Diagonal(Func<int, int> row) =>
            [.. Enumerable.Range(0, width).Select(column => new Coordinates(column, vignette[row(column) * width + column]))];

        Curve(plot, "from the top left", Palette.Blue, Diagonal(column => column * height / width));
        Curve(plot, "from the bottom left", Palette.Accent, Diagonal(column => height - 1 - column * height / width));
        plot.Axes.SetLimits(0, width, 0, 1.02);
        plot.XLabel("column");
        plot.YLabel("share of light");
    }

    private static void DrawVignette(Plot plot, float[] vignette, int width, int height)
    {
        // The panel has no use for more cells than it has pixels.
        int stride = Math.Max(Math.Max(width, height) / Side, 1);
        double[,] cells = new double[height / stride, width / stride];
        for (int row = 0; row < cells.GetLength(0); row++)
        {
            for (int column = 0; column < cells.GetLength(1); column++)
            {
                cells[row, column] = Math.Ceiling(VignetteSteps * vignette[stride * (row * width + column)]) / VignetteSteps;
            }
        }

        var heatmap = plot.Add.Heatmap(cells);
        heatmap.Colormap = Palette.Ramp;
        heatmap.ManualRange = new(0, 1);
        plot.Add.ColorBar(heatmap).Axis.TickLabelStyle.ForeColor = Palette.Faint;
        plot.HideGrid();
        plot.Axes.Margins(0, 0);
        plot.Axes.Left.IsVisible = false;
        plot.Axes.Bottom.TickLabelStyle.IsVisible = false;
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
    }

    private static void Curve(Plot plot, string name, Color colour, Coordinates[] points)
    {
        var curve = plot.Add.ScatterLine(points, colour);
        curve.LineWidth = CurveWidth;
        curve.LegendText = name;
    }
}
