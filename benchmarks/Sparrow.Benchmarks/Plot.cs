using Sparrow.Formats.Drawing;

namespace Sparrow.Benchmarks;

/// <summary>Draws comparisons as bar charts.</summary>
internal static class Plot
{
    private const int PanelWidth = 400, PanelHeight = 250, Gap = 12, LabelWidth = 105;

    public static byte[] Draw(Comparison[] results)
    {
        Bar[] Pairs(Func<Figures, double> figure) => [.. results.SelectMany(result => new Bar[]
        {
            new(result.Name, figure(result.Ours), IsPeer: false),
            new("peer", result.Peer is { } peer ? figure(peer) : double.NaN, IsPeer: true),
        })];

        (string Title, Bar[] Bars)[] panels =
        [
            ("Error, % of the path", Pairs(run => run.ErrorPercent)),
            ("CPU, ms per frame", Pairs(run => run.CpuMs)),
            ("Sparrow's CPU by stage, mean ms per frame",
                [.. Report.Stages(results).Select(stage =>
                    new Bar(stage, results.Average(result => result.Stages.GetValueOrDefault(stage)), false))]),
            ("Offline latency, median ms", Pairs(run => run.LatencyMs)),
            ("Offline latency, 99th percentile ms", Pairs(run => run.SlowLatencyMs)),
            ("Peak memory, MB", Pairs(run => run.MemoryMb)),
        ];
        using Canvas canvas = new(3 * (PanelWidth + Gap) + Gap, 2 * (PanelHeight + Gap) + 40);
        canvas.Text("Sparrow", Gap, 26, 13, Palette.Accent);
        canvas.Text("the peer", Gap + 100, 26, 13, Palette.Blue);
        foreach ((int index, (string title, Bar[] bars)) in panels.Index())
        {
            using Canvas panel = canvas.Part(
                Gap + index % 3 * (PanelWidth + Gap), 40 + index / 3 * (PanelHeight + Gap), PanelWidth, PanelHeight, Palette.Panel);
            panel.Text(title, Gap, 24, 11, Palette.Text);
            DrawBars(panel, bars);
        }

        return canvas.ToPng();
    }

    private static void DrawBars(Canvas panel, Bar[] bars)
    {
        double longest = bars.Max(bar => bar.Value), pitch = (PanelHeight - 50.0) / bars.Length;
        foreach ((int index, Bar bar) in bars.Index().Where(entry => double.IsFinite(entry.Item.Value)))
        {
            int top = (int)(42 + index * pitch - (bar.IsPeer ? 0.3 * pitch : 0)), height = Math.Max((int)(0.6 * pitch), 1);
            int length = Math.Max((int)((PanelWidth - LabelWidth - 60) * bar.Value / longest), 1);
            panel.Part(LabelWidth, top, length, height, bar.IsPeer ? Palette.Blue : Palette.Accent).Dispose();
            panel.Text(bar.Label, LabelWidth - 8, top + height - 2, 9, Palette.Faint, anchor: 1);
            panel.Text($"{bar.Value:G3}", LabelWidth + length + 6, top + height - 2, 9, Palette.Text);
        }
    }

    private sealed record Bar(string Label, double Value, bool IsPeer);
}
