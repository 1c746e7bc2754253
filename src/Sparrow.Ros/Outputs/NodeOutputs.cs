using Sparrow.Formats;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Parameters;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Ros.Context;
using Sparrow.Ros.Inputs;

namespace Sparrow.Ros.Outputs;

/// <summary>Passes what the odometer finds on to the topics and, with an <c>output_dir</c>, to the files.</summary>
internal sealed class NodeOutputs : IMapListener, IDisposable
{
    private readonly PosePublisher poses;
    private readonly MapPublisher map;
    private readonly CallbackLogger log;
    private readonly Lock gate = new();

    // What the odometer has not finished yet. Files saved in mid-run would otherwise lack their newest part.
    private readonly List<MapPoint> window = [];
    private readonly Queue<StampedPose> provisional = new(8192);
    private long lastFinished = long.MinValue;
    private RunRecorder? recorder;

    public NodeOutputs(NodeContext node, RobotInput robot)
    {
        Directory = node.Settings.Parameters.PathOf(ParameterTable.OutputDir);
        log = new(node.Log.Warn);
        recorder = Directory is null ? null : new(Directory, log);
        (poses, DebugImage, map) = (new(node, robot), new(node), new(node));
    }

    public string? Directory { get; }

    public DebugImagePublisher DebugImage { get; }

    public bool WantsWindow => recorder is not null || map.WantsWindow;

    /// <summary>The finished poses of the camera, if there is an <c>output_dir</c>.</summary>
    public StampedPose[] SamplePath() => recorder?.SamplePath() ?? [];

    public void Publish(in Estimate estimate)
    {
        poses.Publish(estimate);
        map.Add(new StampedPose(estimate.Stamp, estimate.OdomFromBase));
    }

    public void Record(in Estimate estimate, double latencyMs)
    {
        lock (gate)
        {
            recorder?.AddFrame(estimate, latencyMs);
            if (recorder is not null && estimate.HasPose && estimate.Stamp > lastFinished)
            {
                provisional.Enqueue(new(estimate.Stamp, estimate.OdomFromCamera));
            }
        }
    }

    public void WindowChanged(long stamp, ReadOnlySpan<MapPoint> points)
    {
        if (map.WantsWindow)
        {
            map.PublishWindow(stamp, points);
        }

        lock (gate)
        {
            window.Clear();
            window.AddRange(points);
        }
    }

    public void PointsFinished(long hostStamp, ReadOnlySpan<MapPoint> points)
    {
        map.Add(points);
        recorder?.PointsFinished(hostStamp, points);
    }

    public void PoseFinished(long stamp, Pose odomFromCamera)
    {
        lock (gate)
        {
            recorder?.PoseFinished(lastFinished = stamp, odomFromCamera);
            while (provisional.TryPeek(out StampedPose oldest) && oldest.Stamp <= stamp)
            {
                provisional.Dequeue();
            }
        }
    }

    /// <summary>To be told when the odometer has handed over all its poses and points.</summary>
    public void AllFinished()
    {
        lock (gate)
        {
            window.Clear();
            provisional.Clear();
            lastFinished = long.MinValue;
        }
    }

    /// <summary>Empties the published map and path. The files keep their part unless <paramref name="files"/> says otherwise.</summary>
    public void Clear(bool files)
    {
        map.Clear();
        lock (gate)
        {
            if (files && Directory is not null)
            {
                recorder?.Dispose();
                recorder = new(Directory, log);
            }
        }
    }

    /// <exception cref="InputException">There is no <c>output_dir</c>, or it cannot be written to.</exception>
    public RunSummary Save(RunTotals totals)
    {
        lock (gate)
        {
            return recorder?.Save(totals, [.. window], [.. provisional])
                ?? throw new InputException(ParameterTable.OutputDir.Name, "is not set: start the node with -p output_dir:=DIR");
        }
    }

    public void Dispose()
    {
        map.Dispose();
        recorder?.Dispose();
    }
}
