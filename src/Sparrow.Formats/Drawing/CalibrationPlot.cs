using Sparrow.Calibration;

namespace Sparrow.Formats.Drawing;

/// <summary>A picture of a response, a vignette, or both.</summary>
internal static class CalibrationPlot
{
    private const int Side = 520, Margin = 20, Top = 64;

    public static byte[] ToPng(PhotometricResult result, int width, int height)
    {
        List<Action<Canvas>> panels = [];
        if (result.InverseResponse is float[] response)
        {
            panels.Add(canvas => DrawResponse(canvas, response));
        }

        if (result.Vignette is float[] vignette)
        {
            panels.Add(canvas => DrawProfiles(canvas, vignette, width, height));
            panels.Add(canvas => DrawVignette(canvas, vignette, width, height));
        }

        using Canvas page = new(Margin + panels.Count * (Side + Margin), Top + Side + Margin);
        page.Text($"Residual {result.Residual:0.00} grey levels RMS, {result.Frames} frames", Margin, 40, 14, Palette.Text);
        foreach ((int index, Action<Canvas> draw) in panels.Index())
        {
            using Canvas panel = page.Part(Margin + index * (Side + Margin), Top, Side, Side, Palette.Panel);
            draw(panel);
        }

        return page.ToPng();
    }

    private static void DrawResponse(Canvas canvas, float[] response)
    {
        Chart chart = new(canvas, "Inverse response: light by grey level", 255, 255);
        chart.Plot([(0, 0), (255, 255)], Palette.Grid, 1);
        chart.Plot(response.Select((light, level) => ((double)level, (double)light)), Palette.Accent, 2.5);
    }

    private static void DrawProfiles(Canvas canvas, float[] vignette, int width, int height)
    {
        Chart chart = new(canvas, "Vignette along the two diagonals, by column", width, 1);
        IEnumerable<(double, double)> Diagonal(Func<int, int> row) =>
            Enumerable.Range(0, width).Select(column => ((double)column, (double)vignette[row(column) * width + column]));
        chart.Plot(Diagonal(column => column * height / width), Palette.Blue, 2.5);
        chart.Plot(Diagonal(column => height - 1 - column * height / width), Palette.Accent, 2.5);
    }

    private static void DrawVignette(Canvas canvas, float[] vignette, int width, int height)
    {
        canvas.Text("Vignette, in steps of 5 %", 18, 27, 11, Palette.Faint);
        double scale = (Side - 92.0) / Math.Max(width, height);
        (int shownWidth, int shownHeight) = ((int)(scale * width), (int)(scale * height));
        using Canvas picture = canvas.Part((Side - shownWidth) / 2, (Side - shownHeight) / 2, shownWidth, shownHeight, Palette.Panel);
        picture.Fill(vignette.Select(share => MathF.Ceiling(20 * share) / 20), width, height);
    }
}
