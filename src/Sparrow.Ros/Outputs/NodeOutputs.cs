using Sparrow.Formats;
using Sparrow.Formats.Maps;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Parameters;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Ros.Context;
using Sparrow.Ros.Inputs;

namespace Sparrow.Ros.Outputs;

/// <summary>Passes what the odometer finds on to the topics and, with an <c>output_dir</c>, to the files.</summary>
internal sealed class NodeOutputs : IMapListener, IDisposable
{
    private readonly PosePublisher poses;
    private readonly PublishingFailures failures;
    private readonly MapPublisher map;
    private readonly OutputFiles? files;

    public NodeOutputs(NodeContext node, RobotInput robot)
    {
        Directory = node.Settings.Parameters.PathOf(ParameterTable.OutputDir);
        bool hasMap = node.Settings.Parameters.Get(ParameterTable.MapMode) != "off";
        files = Directory is null ? null : new(Directory, node.Log, hasMap);
        MapRun? run = MapRun.Open(node.Settings.Parameters, isLive: true, keepsTrail: files is not null, node.Log);
        poses = new(node, robot);
        DebugImage = new(node);
        failures = new(node.Log);
        map = new(node, failures);
        Site = run is null ? null : new(node, run, poses, failures);
    }

    /// <summary>Raised on the thread that saves, just before the files are written.</summary>
    public event Action? Saving;

    public string? Directory { get; }

    public DebugImagePublisher DebugImage { get; }

    /// <summary>Null with <c>map.mode:=off</c>.</summary>
    public NodeMap? Site { get; }

    public PublishingFailure? MapFailure => failures.Last;

    /// <summary>Why poses cannot be written to <c>output_dir</c> now, if they cannot.</summary>
    public InputException? FileFailure => files?.Failure;

    /// <summary>For the summary.</summary>
    public WarningHistory Warnings { get; } = new();

    public bool WantsWindow => files is not null || map.WantsWindow;

    /// <summary>The finished poses of the camera, if there is an <c>output_dir</c>.</summary>
    public StampedPose[] SamplePath() => files?.SamplePath() ?? [];

    public void Publish(in Estimate estimate)
    {
        poses.Publish(estimate);
        map.Add(new StampedPose(estimate.Stamp, estimate.OdomFromBase));
    }

    /// <inheritdoc cref="RunRecorder.AddFrame"/>
    public void Record(in Estimate estimate, double? latencyMs, bool isPublished, in Location? location) =>
        files?.AddFrame(estimate, latencyMs, isPublished, location);

    public void WindowChanged(long stamp, ReadOnlySpan<MapPoint> points)
    {
        if (map.WantsWindow)
        {
            map.PublishWindow(stamp, points);
        }

        files?.WindowChanged(points);
    }

    public void PointsFinished(long hostStamp, ReadOnlySpan<MapPoint> points)
    {
        map.Add(points);
        Site?.Run.BackEnd.AddPoints(points);
        files?.PointsFinished(hostStamp, points);
    }

    public void PoseFinished(long stamp, Pose odomFromCamera) => files?.PoseFinished(stamp, odomFromCamera);

    /// <inheritdoc cref="OutputFiles.AllFinished"/>
    public void AllFinished()
    {
        files?.AllFinished();
        Site?.Run.BackEnd.Interrupt();
    }

    /// <summary>Empties the published points, map and path and, if asked, what has been collected for the files.</summary>
    public void Clear(bool filesToo)
    {
        map.Clear();
        if (filesToo)
        {
            files?.Clear();
        }
    }

    /// <exception cref="InputException">There is no <c>output_dir</c>, or it cannot be written to.</exception>
    public RunSummary Save(RunTotals totals) =>
        files?.Save(totals with { Warnings = Warnings.All, Map = Site?.Run.Result() }, Saving)
        ?? throw new InputException(ParameterTable.OutputDir.Name, "is not set: start the node with -p output_dir:=DIR");

    public void Dispose()
    {
        Site?.Dispose();
        map.Dispose();
        files?.Dispose();
    }
}
