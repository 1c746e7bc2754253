using System.Globalization;

namespace Sparrow.Benchmarks;

/// <summary>Prints comparisons as Markdown tables.</summary>
internal static class Report
{
    private const string Missing = "–";

    private static readonly Column[] WholeProcess =
    [
        new("Process, CPU s", run => run.CpuSeconds, "0.00"),
        new("Wall s", run => run.WallSeconds, "0.00"),
        new("Peak MB", run => run.MemoryMb, "0"),
    ];

    private static readonly Column[] All =
    [
        new("Error, % of path", run => run.ErrorPercent, "0.000"),
        new("Odometry, CPU ms a frame", run => run.CpuMs, "0.00"),
        .. WholeProcess,
        new("Latency ms, median", run => run.LatencyMs, "0.0"),
        new("99th percentile", run => run.SlowLatencyMs, "0.0"),
    ];

    public static void Print(Comparison[] results, Comparison? startUp)
    {
        Pairs("Sequence", results, All);
        if (startUp is not null)
        {
            Pairs("Start-up", [startUp], WholeProcess);
        }

        Table(
            ["Stage, ms per frame", .. results.Select(result => result.Name)],
            Stages(results).Select(stage =>
                (string[])[stage, .. results.Select(result => $"{result.Stages.GetValueOrDefault(stage):0.00}")]));
    }

    /// <summary>The costliest first.</summary>
    public static string[] Stages(Comparison[] results) =>
        [.. results.SelectMany(result => result.Stages)
            .GroupBy(stage => stage.Key)
            .OrderByDescending(group => group.Sum(stage => stage.Value))
            .Select(group => group.Key)];

    public static void Table(string[] header, IEnumerable<string[]> rows)
    {
        foreach (string[] row in rows.Prepend([.. header.Select(_ => "---")]).Prepend(header))
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }

        Console.WriteLine();
    }

    /// <summary>A row for each run, and under them Sparrow's figures over the peer's.</summary>
    private static void Pairs(string title, Comparison[] results, Column[] columns)
    {
        string[] Row(string name, string program, Figures run) => [name, program, .. columns.Select(column => column.Text(run))];

        List<string[]> rows = [];
        foreach (Comparison result in results)
        {
            rows.Add(Row(result.Name, "Sparrow", result.Ours));
            if (result.Peer is not null)
            {
                rows.Add(Row("", "peer", result.Peer));
            }
        }

        if (results.All(result => result.Peer is not null))
        {
            Figures ratios = Figures.Each(figure => Math.Exp(results.Average(pair => Math.Log(figure(pair.Ours) / figure(pair.Peer!)))));
            string name = results.Length > 1 ? "geometric mean" : "";
            rows.Add([name, "ratio", .. columns.Select(column => Ratio(column.Figure(ratios)))]);
        }

        Table([title, "Program", .. columns.Select(column => column.Title)], rows);
    }

    private static string Ratio(double ratio) => ratio switch
    {
        > 0 and < 0.25 => $"1/{1 / ratio:0.0}",
        > 0 and < double.PositiveInfinity => $"{ratio:0.00}",
        _ => Missing,
    };

    private sealed record Column(string Title, Func<Figures, double> Figure, string Format)
    {
        public string Text(Figures run) =>
            double.IsFinite(Figure(run)) ? Figure(run).ToString(Format, CultureInfo.InvariantCulture) : Missing;
    }
}
