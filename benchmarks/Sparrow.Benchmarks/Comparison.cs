using System.Diagnostics;
using System.Text.Json;
using Sparrow.Cli;
using Sparrow.Formats;
using Sparrow.Formats.Recordings;

namespace Sparrow.Benchmarks;

/// <summary>What one program did on one sequence. A figure that it did not report is NaN.</summary>
internal sealed record Figures(double ErrorPercent, double CpuMs, double LatencyMs, double SlowLatencyMs, double MemoryMb)
{
    /// <summary>Runs a shell command, in which {sequence} and {out} stand for the folders.</summary>
    public static Figures Of(string command, string sequence)
    {
        DirectoryInfo output = Directory.CreateTempSubdirectory("sparrow-benchmark-");
        try
        {
            // The paths go in as arguments, so that the shell never reads them.
            string script = $"({command.Replace("{sequence}", "\"$1\"").Replace("{out}", "\"$2\"")}) >/dev/null";
            using Process process = Process.Start("sh", ["-c", script, "sh", sequence, output.FullName]);
            process.WaitForExit();
            return process.ExitCode == 0 ? Read(sequence, output.FullName) : throw new IOException($"'{command}' failed on {sequence}.");
        }
        finally
        {
            output.Delete(recursive: true);
        }
    }

    public static Figures Median(IReadOnlyList<Figures> runs)
    {
        double Of(Func<Figures, double> figure) => runs.Select(figure).Order().ElementAt(runs.Count / 2);

        return new(Of(r => r.ErrorPercent), Of(r => r.CpuMs), Of(r => r.LatencyMs), Of(r => r.SlowLatencyMs), Of(r => r.MemoryMb));
    }

    private static Figures Read(string sequence, string output)
    {
        using JsonDocument summary = JsonDocument.Parse(File.ReadAllText(Path.Join(output, "summary.json")));
        using SequenceFolder folder = new(sequence, Terminal.Log);
        double Number(string name) =>
            summary.RootElement.TryGetProperty(name, out JsonElement value) && value.ValueKind == JsonValueKind.Number
                ? value.GetDouble()
                : double.NaN;

        TrajectoryError? error = TrajectoryError.Of(PoseFile.Read(Path.Join(output, "trajectory.txt")), GroundTruth.Of(folder.Layout));
        double percent = error?.Percent ?? double.NaN;
        return new(percent, Number("cpu_ms_per_frame"), Number("latency_ms_p50"), Number("latency_ms_p99"), Number("peak_rss_mb"));
    }
}

/// <summary>Sparrow and a peer on one sequence, and Sparrow's milliseconds per frame in each stage.</summary>
internal sealed record Comparison(string Name, Figures Ours, Figures? Peer, IReadOnlyDictionary<string, double> Stages)
{
    /// <summary>The programs run in turn, so that a change in the machine's speed meets both.</summary>
    public static Comparison Run(DirectoryInfo folder, string command, string? peer, int rounds)
    {
        List<Figures> ours = [];
        List<Figures> theirs = [];
        for (int round = 1; round <= rounds; round++)
        {
            Console.Error.WriteLine($"{folder.Name}: round {round} of {rounds}");
            ours.Add(Figures.Of(command, folder.FullName));
            if (peer is not null)
            {
                theirs.Add(Figures.Of(peer, folder.FullName));
            }
        }

        ScaleSource source = command.Contains("scale.source:=none", StringComparison.Ordinal) ? ScaleSource.None : ScaleSource.Auto;
        return new(folder.Name, Figures.Median(ours), peer is null ? null : Figures.Median(theirs), TimeStages(folder.FullName, source));
    }

    private static SortedDictionary<string, double> TimeStages(string path, ScaleSource source)
    {
        using SequenceFolder folder = new(path, Terminal.Log);
        OdometerSettings settings = new() { ScaleSource = source };
        using Odometer odometer = new(folder.Calibration ?? throw new IOException($"{path} has no calibration."), settings);
        SortedDictionary<string, double> milliseconds = [];
        using ActivityListener listener = new()
        {
            ShouldListenTo = each => each == Diagnostics.Stage.Source,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = stage => milliseconds[stage.OperationName] =
                milliseconds.GetValueOrDefault(stage.OperationName) + stage.Duration.TotalMilliseconds / (folder.FrameCount ?? 1),
        };
        ActivitySource.AddActivityListener(listener);
        odometer.BaseFromCamera = folder.BaseFromCamera ?? odometer.BaseFromCamera;
        odometer.BaseFromImu = odometer.BaseFromCamera * folder.ImuFromCamera?.Inverse();
        foreach (Reading reading in folder.Read())
        {
            switch (reading)
            {
                case WheelReading wheels:
                    odometer.AddWheelOdometry(wheels.Stamp, wheels.OdomFromBase);
                    break;
                case InertialReading imu:
                    odometer.AddImu(imu.Stamp, imu.AngularVelocity, imu.SpecificForce);
                    break;
                case FrameReading frame:
                    odometer.Track(frame.Image, frame.Stamp, frame.Exposure);
                    break;
            }
        }

        return milliseconds;
    }
}
