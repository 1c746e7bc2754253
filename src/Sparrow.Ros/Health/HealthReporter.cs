using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Sparrow.Formats;
using Sparrow.Formats.Outputs;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Outputs;

namespace Sparrow.Ros.Health;

/// <summary>
/// Tells the log what has changed, and <c>/diagnostics</c> how things stand: each second, and at once when the
/// state changes.
/// </summary>
internal sealed class HealthReporter(NodeContext node, NodeInputs inputs, NodeOutputs outputs)
{
    /// <summary>The rate that ROS's diagnostic tools expect.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private readonly TopicWriter diagnostics = node.Advertise("/diagnostics", RosTypes.Diagnostics, new(Depth: 10));
    private readonly CameraInput camera = inputs.Camera;
    private readonly FaultFinder faultFinder = new(node, inputs.Camera, inputs.Robot);
    private readonly Stopwatch sincePeriod = new();
    private readonly IncidentMemory outputIncidents = new();
    private Fault[] inputFaults = [];
    private HashSet<string> loggedSubjects = [];
    private string? loggedState;
    private ScaleSource? loggedScale;
    private bool wasLocated;
    private long imagesAtPeriod;
    private TrackingStatus statusAtPeriod;
    private Rates rates;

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

        Fault[] earlier = inputFaults;
        inputFaults = [.. DiskFaults().Concat(MapFaults(status)).Concat(faultFinder.Find()).OrderByDescending(fault => fault.Level)];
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
        bool isNewState = status.Tracked > 0 && status.StateText != loggedState;
        if (isNewState)
        {
            loggedState = status.StateText;
            LogLevel level = status.State == TrackingState.Lost || status.IsWithoutImages ? LogLevel.Warning : LogLevel.Information;
            node.Log.StateChanged(level, status.StateText);
        }

        bool isNewScale = status.State == TrackingState.Tracking && status.Health.Scale != loggedScale;
        if (isNewScale)
        {
            loggedScale = status.Health.Scale;
            if (loggedScale == ScaleSource.None)
            {
                node.Log.ScaleIsArbitrary();
            }
            else
            {
                node.Log.ScaleIsMetric(status.ScaleText);
            }
        }

        bool isNewFix = outputs.Site is NodeMap site && site.IsLocated != wasLocated;
        wasLocated ^= isNewFix;
        if (isNewFix && wasLocated)
        {
            node.Log.Located();
        }

        return isNewState || isNewScale || isNewFix;
    }

    /// <summary>Logs a fault once, when it is seen for the second time running: discovery alone takes a moment.</summary>
    private void LogFaults(Fault[] earlier)
    {
        Fault[] lasting = [.. inputFaults.Where(fault => Array.Exists(earlier, old => old.Subject == fault.Subject))];
        foreach (Fault fault in lasting.Where(fault => !loggedSubjects.Contains(fault.Subject)))
        {
            LogLevel level = fault.Level switch
            {
                DiagnosticLevel.Ok => LogLevel.Information,

                // Before the first image, the driver may simply not be up yet.
                DiagnosticLevel.Error when camera.Received > 0 => LogLevel.Error,
                _ => LogLevel.Warning,
            };
            node.Log.FaultFound(level, fault.Subject, fault.Text);
        }

        foreach (Fault fault in lasting.Where(fault => fault.Level != DiagnosticLevel.Ok && camera.Received > 0))
        {
            outputs.Warnings.Add(new SensorWarning(fault.Subject, fault.Text));
        }

        loggedSubjects = [.. lasting.Select(fault => fault.Subject)];
    }

    private void MeasureRates(TrackingStatus status)
    {
        double seconds = sincePeriod.Elapsed.TotalSeconds;
        long tracked = status.Tracked - statusAtPeriod.Tracked;
        rates = new(
            ImagesHz: (camera.Received - imagesAtPeriod) / seconds,
            PosesHz: (status.Posed + status.PosedWithoutImage - statusAtPeriod.Posed - statusAtPeriod.PosedWithoutImage) / seconds,
            LatencyMs: (status.TotalLatencyMs - statusAtPeriod.TotalLatencyMs) / Math.Max(tracked, 1));
        imagesAtPeriod = camera.Received;
        statusAtPeriod = status;
        sincePeriod.Restart();
    }

    private IEnumerable<Fault> DiskFaults() => outputs.FileFailure is InputException failure
        ? [Fault.Warning("Outputs not written", $"{failure.Message}; tracking goes on, and the poses wait in memory")]
        : [];

    private IEnumerable<Fault> MapFaults(TrackingStatus status)
    {
        if (outputs.Site is { IsLocated: false } && status.Posed > 0)
        {
            yield return Fault.Warning(
                "Not located",
                $"no place of the map is recognised for sure, so there is no transform from {node.Settings.MapFrame}; "
                + "drive on along a mapped way, past something distinctive");
        }

        if (outputs.Site?.Failure is string failure)
        {
            yield return Fault.Warning("Map fault", failure);
        }

        if (inputs.Hints?.Subscription is { Malformed: > 0 } hints)
        {
            yield return Fault.Note($"Bad messages on {hints.Topic}", $"{hints.Malformed} dropped; in the last, {hints.LastError}");
        }
    }

    private IEnumerable<(string Key, string Value)> MapValues() => outputs.Site is { Run.BackEnd.Loops: var loops } site
        ?
        [
            ("map", site.IsLocated ? "located" : "searching"),
            ("loops_closed", $"{loops.Closed}"),
            ("loops_taken_back", $"{loops.TakenBack}"),
        ]
        : [];

    /// <summary>These have been logged already, where they happened.</summary>
    private IEnumerable<Fault> OutputFaults()
    {
        if (outputs.MapFailure is PublishingFailure failure)
        {
            yield return Fault.Warning("Map not published", $"{failure.Count} failed; the last, on {failure.Topic}: {failure.Cause}");
        }
    }

    /// <summary>The one line that stands for the node in a list of all the robot's parts.</summary>
    private (DiagnosticLevel Level, string Message) Summarise(TrackingStatus status, Fault[] faults)
    {
        if (camera.IsPaused)
        {
            return (DiagnosticLevel.Warning, "Paused");
        }

        Fault? worst = faults.FirstOrDefault(fault => fault.Level != DiagnosticLevel.Ok);
        return status.State switch
        {
            _ when worst?.Level == DiagnosticLevel.Error => (DiagnosticLevel.Error, worst.ToString()),
            TrackingState.Lost => (DiagnosticLevel.Error, status.StateText),
            TrackingState.Starting => (DiagnosticLevel.Warning, status.StateText),
            _ when worst is not null => (worst.Level, $"Tracking; the scale is {status.ScaleText}; {worst}"),
            _ => (DiagnosticLevel.Ok, $"Tracking; the scale is {status.ScaleText}"),
        };
    }

    private DiagnosticStatus Describe(TrackingStatus status)
    {
        IEnumerable<Fault> sensorFaults = status.Health.Warnings.Select(warning => Fault.Warning(warning.Title, warning.Text));
        Fault[] faults = [.. inputFaults.Concat(sensorFaults).Concat(OutputFaults().Where(outputIncidents.IsRecent))
            .DistinctBy(fault => fault.Subject)];
        (DiagnosticLevel level, string message) = Summarise(status, faults);
        return new(level, $"{node.Arguments.Node.FullName[1..]}: odometry", message, camera.FrameId ?? "",
        [
            ("state", camera.IsPaused ? "paused" : status.State.ToString().ToLowerInvariant()),
            ("scale", status.ScaleText),
            ("exposure_source", camera.Frames.HasExposures ? camera.Exposure.Type ?? "none" : "none"),
            ("image_rate_hz", $"{rates.ImagesHz:0.0}"),
            ("pose_rate_hz", $"{rates.PosesHz:0.0}"),
            ("latency_ms", $"{rates.LatencyMs:0.0}"),
            ("process_cpu_s", $"{Environment.CpuUsage.TotalTime.TotalSeconds:0.00}"),
            ("images", $"{camera.Received}"),
            ("tracked", $"{status.Tracked}"),
            ("posed", $"{status.Posed}"),
            ("posed_without_image", $"{status.PosedWithoutImage}"),
            ("dropped", $"{camera.Dropped + status.Untracked}"),
            ("malformed", $"{faultFinder.Malformed}"),
            ("points", $"{status.Health.Points}"),
            ("keyframes", $"{status.Health.Keyframes}"),
            ("restarts", $"{status.Health.Restarts}"),
            ("photometric_error", $"{status.Health.Error:0.0}"),
            ("failed_factorisations", $"{status.Health.Faults.FailedFactorisations}"),
            ("rejected_steps", $"{status.Health.Faults.RejectedSteps}"),
            ("non_finite_values", $"{status.Health.Faults.NonFiniteValues}"),
            ("camera_overruled", $"{status.Rejected.Camera}"),
            ("wheels_overruled", $"{status.Rejected.Wheels}"),
            ("imu_overruled", $"{status.Rejected.Imu}"),
            .. MapValues(),
            .. ReadoutValues(status.Health.Readout),
            .. status.Health.Calibration is FoundCalibration found
                ? CalibrationReport.Lines(found).Select(line => (line.Key, line.Text))
                : [],
            .. faults.Select(fault => (fault.Subject, fault.Text)),
        ]);
    }

    private static IEnumerable<(string Key, string Text)> ReadoutValues(Found? readout) =>
        readout is Found found && CalibrationReport.ReadoutLine(found) is var (key, _, text) ? [(key, text)] : [];

    /// <summary>Means over the last period.</summary>
    private readonly record struct Rates(double ImagesHz, double PosesHz, double LatencyMs);
}
