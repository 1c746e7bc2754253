using System.CommandLine;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Sparrow.Formats;
using Sparrow.Formats.Maps;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;
using Sparrow.OpenCv;
using Sparrow.Places;

namespace Sparrow.Cli;

/// <summary><c>sparrow run</c>: odometry on a recording, with no ROS graph.</summary>
internal static partial class RunCommand
{
    public static Command Create() =>
        OfflineOptions.Command("run", "Tracks a recording, and writes its trajectory, map and summary.", isInputOptional: false, Run);

    private static int Run(OfflineOptions options)
    {
        OpenCvRuntime.Load();

        // Parameters that contradict each other are refused before anything is read or made.
        _ = options.Parameters.ToSettings();
        using IRecording recording = RecordingInput.Open(options.Input, options.Topics, options.Parameters);
        CameraRecording input = CameraRecording.Of(options.Input, recording, options.Parameters, Terminal.Log);
        using MapRun? map = MapRun.Open(options.Parameters, isLive: false, keepsTrail: true, Terminal.Log);
        using RunRecorder recorder = new(options.Out, Terminal.Log, hasMap: map is not null);
        using Interruption interruption = new();
        RunTotals totals = Track(input, options, recorder, map, interruption);

        // The odometer's memory goes back to the system before the picture takes its own.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // Neither the map nor the other files are lost because the other cannot be written.
        SavedMap? saved;
        RunSummary summary;
        try
        {
            saved = map?.Save();
        }
        finally
        {
            summary = recorder.Save(totals with { Map = map?.Result() });
        }

        Report(summary, options);
        if (recording is SequenceFolder folder && !interruption.IsRequested)
        {
            ReportError("Error", recorder.SamplePath(), folder.Layout, summary.Metric);
            ReportError("In the map, error", recorder.GlobalPath, folder.Layout, summary.Totals.Map?.Saved.IsMetric ?? false);
        }

        if (map is not null)
        {
            MapReport.Print(map, saved, summary);
        }

        Console.Write(interruption.IsRequested ? "Stopped early. " : "");
        string picture = File.Exists(Path.Join(options.Out, RunRecorder.PictureName)) ? $", {RunRecorder.PictureName}" : "";
        string global = map is null ? "" : ", global.txt, global_online.txt, global.ply";
        Console.WriteLine($"Wrote trajectory.txt, online.txt, odometry.csv, map.ply{global}{picture} and summary.json to {options.Out}");
        return interruption.IsRequested ? Interruption.ExitCode : 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static RunTotals Track(CameraRecording input, OfflineOptions options, RunRecorder recorder, MapRun? map, Interruption stop)
    {
        using OfflineOdometry odometry = new(input, options.Parameters, recorder, Terminal.Log, map);
        Terminal.Progress("Tracking", input.Recording.FrameCount, step =>
        {
            foreach ((Estimate estimate, double? latencyMs) in odometry.Track().TakeWhile(_ => !stop.IsRequested))
            {
                recorder.AddFrame(estimate, latencyMs, location: odometry.Location);
                if (recorder.Failure is InputException diskIsFull)
                {
                    throw diskIsFull;
                }

                if (latencyMs is not null)
                {
                    step();
                }
            }

            odometry.Finish();
        });
        return odometry.Totals;
    }

    private static void Report(RunSummary summary, OfflineOptions options)
    {
        OdometerHealth health = summary.Totals.Health;
        Console.WriteLine(
            $"Posed {summary.Posed} of {summary.Frames} frames ({summary.Totals.Dropped} dropped), "
            + $"with {health.Keyframes} keyframes and {health.Restarts} restarts, at {summary.CpuMsPerFrame:0.0} ms of CPU a frame.");
        if (summary.Posed == 0)
        {
            LogNoPose(Terminal.Log, options.Input);
        }
        else
        {
            Console.WriteLine(summary.Metric
                ? "The scale is metric."
                : "The scale is arbitrary: metres need wheel odometry, an IMU or scale.camera_height.");
        }

        SensorReport.Print(summary);
    }

    /// <summary>The outputs are saved by now, and a fault in the ground truth does not spoil them.</summary>
    private static void ReportError(string title, StampedPose[] path, FolderLayout layout, bool isMetric)
    {
        try
        {
            if (path.Length > 0 && TrajectoryError.Of(path, GroundTruth.Of(layout)) is TrajectoryError error)
            {
                Console.WriteLine(
                    $"{title} against the ground truth: {error.Rms:0.0000} m RMS, "
                    + $"{error.Percent:0.000} % of the {error.PathLength:0.0} m path, "
                    + $"after a similarity alignment{(isMetric ? $" that scales by {error.Scale:0.000}" : "")}.");
            }
        }
        catch (InputException error)
        {
            LogBadGroundTruth(Terminal.Log, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Path}: no frame got a pose; a start needs translation, not only turning, and texture in view")]
    private static partial void LogNoPose(ILogger logger, string path);

    [LoggerMessage(LogLevel.Warning, "{Fault}; the error is not reported")]
    private static partial void LogBadGroundTruth(ILogger logger, string fault);
}
