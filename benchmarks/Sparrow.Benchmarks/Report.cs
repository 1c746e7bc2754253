namespace Sparrow.Benchmarks;

/// <summary>Prints comparisons as Markdown tables.</summary>
internal static class Report
{
    public static void Print(Comparison[] results)
    {
        static string[] Cells(string name, string program, Figures run) =>
            [name, program, $"{run.ErrorPercent:0.000}", $"{run.CpuMs:0.0}", $"{run.LatencyMs:0.0}", $"{run.SlowLatencyMs:0.0}",
                $"{run.MemoryMb:0}"];

        Table(
            ["Sequence", "Program", "Error, % of path", "CPU ms per frame", "Latency ms, median", "99th percentile", "Peak MB"],
            results.SelectMany(result => new[] { (Program: "Sparrow", Run: result.Ours), (Program: "peer", Run: result.Peer) }
                .Where(entry => entry.Run is not null)
                .Select(entry => Cells(result.Name, entry.Program, entry.Run!))));
        if (results.All(result => result.Peer is not null))
        {
            double ratio = Math.Exp(results.Average(result => Math.Log(result.Ours.CpuMs / result.Peer!.CpuMs)));
            Console.WriteLine($"CPU time over the peer's, geometric mean: {ratio:0.000}\n");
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
}
