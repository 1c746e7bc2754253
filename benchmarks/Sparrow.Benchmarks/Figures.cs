using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Sparrow.Formats.Recordings;

namespace Sparrow.Benchmarks;

/// <summary>What one program did on one sequence. A figure that it did not report is NaN.</summary>
/// <param name="ErrorPercent">Of its trajectory against the ground truth.</param>
/// <param name="CpuMs">The odometry's alone, for a frame, by the program's own account.</param>
/// <param name="LatencyMs">The median, likewise.</param>
/// <param name="SlowLatencyMs">The 99th percentile, likewise.</param>
/// <param name="CpuSeconds">Of the whole command, measured from outside.</param>
/// <param name="WallSeconds">Likewise.</param>
/// <param name="MemoryMb">The peak of resident memory, likewise.</param>
internal sealed record Figures(
    double ErrorPercent, double CpuMs, double LatencyMs, double SlowLatencyMs, double CpuSeconds, double WallSeconds, double MemoryMb)
{
    /// <summary>A process inherits the peak memory of the one that starts it, so a small one must: GNU time.</summary>
    private const string Timer = "/usr/bin/time";

    /// <summary>Runs a shell command, in which {sequence} and {out} stand for the folders.</summary>
    public static Figures Of(string command, string sequence)
    {
        if (!File.Exists(Timer))
        {
            throw new IOException($"{Timer} is missing: install the package 'time'.");
        }

        using ScratchFolder output = new();
        string usage = Path.Join(output.Path, "usage.txt");

        // The paths go in as arguments, so that the shell never reads them.
        string script = $"({command.Replace("{sequence}", "\"$1\"").Replace("{out}", "\"$2\"")}) >/dev/null";
        Stopwatch wall = Stopwatch.StartNew();
        using Process process =
            Process.Start(Timer, ["--output", usage, "--format", "%U %S %M", "sh", "-c", script, "sh", sequence, output.Path]);
        process.WaitForExit();
        wall.Stop();
        if (process.ExitCode != 0)
        {
            throw new IOException($"'{command}' failed on {sequence}.");
        }

        double[] used = [.. File.ReadAllText(usage).Split(' ').Select(field => double.Parse(field, CultureInfo.InvariantCulture))];
        using JsonDocument summary = JsonDocument.Parse(File.ReadAllText(Path.Join(output.Path, "summary.json")));
        double Reported(string name) =>
            summary.RootElement.TryGetProperty(name, out JsonElement value) && value.ValueKind == JsonValueKind.Number
                ? value.GetDouble()
                : double.NaN;

        return new(
            ErrorOf(Path.Join(output.Path, "trajectory.txt"), sequence),
            Reported("cpu_ms_per_frame"),
            Reported("latency_ms_p50"),
            Reported("latency_ms_p99"),
            CpuSeconds: used[0] + used[1],
            wall.Elapsed.TotalSeconds,
            MemoryMb: used[2] / 1024);
    }

    public static Figures Median(IReadOnlyList<Figures> runs) =>
        Each(figure => runs.Select(figure).Order().ElementAt(runs.Count / 2));

    /// <summary>Makes each figure in the same way from the same figure of other runs.</summary>
    public static Figures Each(Func<Func<Figures, double>, double> combine) => new(
        combine(run => run.ErrorPercent),
        combine(run => run.CpuMs),
        combine(run => run.LatencyMs),
        combine(run => run.SlowLatencyMs),
        combine(run => run.CpuSeconds),
        combine(run => run.WallSeconds),
        combine(run => run.MemoryMb));

    /// <summary>A program that never started may write no poses.</summary>
    private static double ErrorOf(string trajectory, string sequence) => new FileInfo(trajectory) is { Exists: true, Length: > 0 }
        ? TrajectoryError.Of(PoseFile.Read(trajectory), GroundTruth.Of(FolderLayout.Of(sequence)))?.Percent ?? double.NaN
        : double.NaN;
}
