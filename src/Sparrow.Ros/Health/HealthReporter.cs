using System.Diagnostics;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Health;

/// <summary>
/// Tells the log what has changed, and <c>/diagnostics</c> how things stand: each second, and at once when the
/// state changes.
/// </summary>
internal sealed class HealthReporter(NodeContext node, NodeInputs inputs)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly TopicWriter diagnostics = node.Advertise("/diagnostics", RosTypes.Diagnostics, new(10));
    private readonly CameraInput camera = inputs.Camera;
    private readonly FaultFinder faultFinder = new(node, inputs.Camera, inputs.Robot);
    private readonly Stopwatch sincePeriod = new();
    private Fault[] faults = [];
    private HashSet<string> logged = [];
    private (string? State, string? Scale) said;
    private (long Received, TrackingStatus Status) atPeriod;
    private (double Images, double Poses, double LatencyMs) recent;

    /// <summary>Called often, on the graph's thread.</summary>
    public void Update(TrackingStatus status)
    {
        sincePeriod.Start();
        bool isPeriodOver = sincePeriod.Elapsed >= Period;
        bool hasChanged = LogChanges(status);
        if (!isPeriodOver && !hasChanged)
        {
            return;
        }

        Fault[] earlier = faults;
        faults = faultFinder.Find();
        if (isPeriodOver)
        {
            MeasureRates(status);
            LogFaults(earlier);
        }

        if (diagnostics.Subscribers > 0)
        {
            diagnostics.Publish(Describe(status).Write(diagnostics.Cdr, node.Clock.Now));
        }
    }

    private bool LogChanges(TrackingStatus status)
    {
        (string? State, string? Scale) before = said;
        said = (status.Tracked > 0 ? status.StateText : null, status.State == TrackingState.Tracking ? status.ScaleText : said.Scale);
        if (said.State != before.State)
        {
            node.Log.Write(status.State == TrackingState.Lost ? LogLevel.Warn : LogLevel.Info, status.StateText);
        }

        if (said.Scale != before.Scale)
        {
            node.Log.Info(
                $"The scale is {said.Scale}{(status.Health.Scale == ScaleSource.None ? ": metres need wheel_odom or scale.camera_height" : "")}");
        }

        return said != before;
    }

    /// <summary>Logs a fault once, when it is seen for the second time running: discovery alone takes a moment.</summary>
    private void LogFaults(Fault[] earlier)
    {
        Fault[] lasting = [.. faults.Where(fault => Array.Exists(earlier, old => old.Subject == fault.Subject))];
        foreach (Fault fault in lasting.Where(fault => !logged.Contains(fault.Subject)))
        {
            // Before the first image, the driver may simply not be up yet.
            bool isError = fault.Level == DiagnosticLevel.Error && camera.Received > 0;
            node.Log.Write(isError ? LogLevel.Error : fault.Level == DiagnosticLevel.Ok ? LogLevel.Info : LogLevel.Warn, fault.ToString());
        }

        logged = [.. lasting.Select(fault => fault.Subject)];
    }

    private void MeasureRates(TrackingStatus status)
    {
        double seconds = sincePeriod.Elapsed.TotalSeconds;
        recent = (
            (camera.Received - atPeriod.Received) / seconds,
            (status.Posed - atPeriod.Status.Posed) / seconds,
            (status.TotalLatencyMs - atPeriod.Status.TotalLatencyMs) / Math.Max(status.Tracked - atPeriod.Status.Tracked, 1));
        atPeriod = (camera.Received, status);
        sincePeriod.Restart();
    }

    private DiagnosticStatus Describe(TrackingStatus status)
    {
        Fault? worst = faults.FirstOrDefault(fault => fault.Level != DiagnosticLevel.Ok);
        (DiagnosticLevel level, string message) =
            camera.IsPaused ? (DiagnosticLevel.Warning, "Paused")
            : worst?.Level == DiagnosticLevel.Error ? (DiagnosticLevel.Error, worst.ToString())
            : status.State == TrackingState.Lost ? (DiagnosticLevel.Error, status.StateText)
            : status.State == TrackingState.Starting ? (DiagnosticLevel.Warning, status.StateText)
            : (worst?.Level ?? DiagnosticLevel.Ok, $"Tracking; the scale is {status.ScaleText}{(worst is null ? "" : $"; {worst}")}");
        return new(level, $"{node.Arguments.Node.FullName[1..]}: odometry", message, camera.FrameId ?? "",
        [
            ("state", camera.IsPaused ? "paused" : status.State.ToString().ToLowerInvariant()),
            ("scale", status.ScaleText),
            ("exposure_source", camera.Frames.HasExposures ? camera.Exposure.Type ?? "none" : "none"),
            ("image_rate_hz", $"{recent.Images:0.0}"),
            ("pose_rate_hz", $"{recent.Poses:0.0}"),
            ("latency_ms", $"{recent.LatencyMs:0.0}"),
            ("images", $"{camera.Received}"),
            ("tracked", $"{status.Tracked}"),
            ("posed", $"{status.Posed}"),
            ("dropped", $"{camera.Dropped + status.Uncalibrated}"),
            ("malformed", $"{faultFinder.Malformed}"),
            ("points", $"{status.Health.Points}"),
            ("keyframes", $"{status.Health.Keyframes}"),
            ("restarts", $"{status.Health.Restarts}"),
            ("photometric_error", $"{status.Health.Error:0.0}"),
            .. faults.Select(fault => (fault.Subject, fault.Text)),
        ]);
    }
}
