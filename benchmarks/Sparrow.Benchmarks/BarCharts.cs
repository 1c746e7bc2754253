using ScottPlot;
using SkiaSharp;
using Sparrow.Formats.Drawing;
using Palette = Sparrow.Formats.Drawing.Palette;

namespace Sparrow.Benchmarks;

/// <summary>Draws comparisons as bar charts.</summary>
internal static class BarCharts
{
    // The page's layout, in pixels: a grid of panels under a legend.
    private const int Columns = 2;
    private const int Rows = 4;
    private const int PanelWidth = 520;
    private const int PanelHeight = 230;
    private const int Gap = 12;
    private const int Top = 40;

    /// <summary>The axis is this many times the longest bar, which leaves room for its number.</summary>
    private const double Headroom = 1.25;

    public static byte[] ToPng(Comparison[] results)
    {
        Row[] Pairs(Func<Figures, double> figure) =>
            [.. results.Select(result => new Row(result.Name, figure(result.Ours), result.Peer is null ? null : figure(result.Peer)))];

        Row[] stages = [.. Report.Stages(results)
            .Select(stage => new Row(stage, results.Average(result => result.Stages.GetValueOrDefault(stage)), Peer: null))];
        (string Title, Row[] Rows)[] panels =
        [
            ("Error, % of the path", Pairs(run => run.ErrorPercent)),
            ("Peak memory, MB", Pairs(run => run.MemoryMb)),
            ("Odometry, CPU ms per frame", Pairs(run => run.CpuMs)),
            ("Sparrow's CPU by stage, ms per frame", stages),
            ("Whole process, CPU s", Pairs(run => run.CpuSeconds)),
            ("Whole process, wall s", Pairs(run => run.WallSeconds)),
            ("Offline latency, median ms", Pairs(run => run.LatencyMs)),
            ("Offline latency, 99th percentile ms", Pairs(run => run.SlowLatencyMs)),
        ];
        using Page page = new(Gap + Columns * (PanelWidth + Gap), Top + Rows * (PanelHeight + Gap));
        page.Text("Sparrow", Gap, y: 27, size: 18, Palette.Accent);
        if (results.Any(result => result.Peer is not null))
        {
            page.Text("the peer", Gap + 100, y: 27, size: 18, Palette.Blue);
        }

        foreach ((int index, (string title, Row[] rows)) in panels.Index())
        {
            int left = Gap + index % Columns * (PanelWidth + Gap);
            int top = Top + index / Columns * (PanelHeight + Gap);
            page.Plot(SKRectI.Create(left, top, PanelWidth, PanelHeight), title, plot => Draw(plot, rows));
        }

        return page.ToPng();
    }

    /// <summary>The rows lie one unit apart, from the top down.</summary>
    private static void Draw(Plot plot, Row[] rows)
    {
        const double Thickness = 0.36;
        List<Bar> bars = [];
        foreach ((int index, Row row) in rows.Index())
        {
            if (row.Peer is double peer)
            {
                bars.Add(NewBar(row.Ours, -index + Thickness / 2, Thickness, Palette.Accent));
                bars.Add(NewBar(peer, -index - Thickness / 2, Thickness, Palette.Blue));
            }
            else
            {
                bars.Add(NewBar(row.Ours, -index, 2 * Thickness, Palette.Accent));
            }
        }

        bars.RemoveAll(bar => !double.IsFinite(bar.Value));
        var chart = plot.Add.Bars(bars);
        chart.Horizontal = true;
        chart.ValueLabelStyle.ForeColor = Palette.Text;
        plot.Axes.Left.SetTicks([.. rows.Select((_, index) => (double)-index)], [.. rows.Select(row => row.Name)]);
        plot.Axes.SetLimits(0, Headroom * bars.Select(bar => bar.Value).DefaultIfEmpty(1).Max(), 0.5 - rows.Length, 0.5);
        plot.Grid.YAxisStyle.IsVisible = false;
    }

    private static Bar NewBar(double value, double position, double thickness, Color colour) =>
        new() { Value = value, Position = position, Size = thickness, FillColor = colour, LineWidth = 0, Label = $"{value:G3}" };

    private sealed record Row(string Name, double Ours, double? Peer);
}
