using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Outputs;

/// <summary>
/// Publishes <c>~/points</c>, <c>~/map</c> and <c>~/path</c>. The last two are an even sample of the whole run, so they
/// stay bounded. They are sent from a thread of their own, and only when somebody listens.
/// </summary>
internal sealed class MapPublisher : IDisposable
{
    /// <summary>A message of 1.6 MB, which a wireless link can still carry once a second.</summary>
    public const int MaxPoints = 100_000;

    /// <summary>A message of about 0.3 MB.</summary>
    public const int MaxPoses = 4000;

    /// <summary>Long enough for the last map to leave, and short enough not to delay Ctrl-C.</summary>
    private static readonly TimeSpan LastFlush = TimeSpan.FromMilliseconds(200);

    private readonly NodeContext node;
    private readonly TopicWriter window;
    private readonly LatchedTopic map;
    private readonly LatchedTopic path;
    private readonly Lock gate = new();
    private readonly PublishingFailures failures;
    private readonly Ticker ticker;
    private readonly ThinnedList<MapPoint> points = new(MaxPoints);
    private readonly ThinnedList<StampedPose> poses = new(MaxPoses);

    /// <summary>The newest pose, which the sample may have left out. Null until there is one, and after a reset.</summary>
    private StampedPose? latest;

    /// <summary>The stamp of the newest pose that there has been. Nothing is sent before the first.</summary>
    private long? stamp;

    public MapPublisher(NodeContext node, PublishingFailures failures)
    {
        this.node = node;
        this.failures = failures;
        window = node.Advertise("~/points", RosTypes.PointCloud, new(Depth: 2));
        map = new(node, "~/map", RosTypes.PointCloud, period: TimeSpan.FromSeconds(1), WriteMap);
        path = new(node, "~/path", RosTypes.Path, period: TimeSpan.FromMilliseconds(200), WritePath);
        ticker = new("map publisher", PublishIfDue);
    }

    public bool WantsWindow => window.Subscribers > 0;

    private string OdomFrame => node.Settings.OdomFrame;

    public void PublishWindow(long keyframeStamp, ReadOnlySpan<MapPoint> current)
    {
        try
        {
            window.Publish(MapMessages.WriteCloud(window.Cdr, keyframeStamp, OdomFrame, current));
        }
        catch (Exception error)
        {
            failures.Report(window.Topic, error);
        }
    }

    public void Add(ReadOnlySpan<MapPoint> finished)
    {
        lock (gate)
        {
            foreach (MapPoint point in finished)
            {
                points.Add(point);
            }

            map.MarkChanged();
        }
    }

    public void Add(StampedPose odomFromBase)
    {
        lock (gate)
        {
            poses.Add(odomFromBase);
            latest = odomFromBase;
            stamp = odomFromBase.Stamp;
            path.MarkChanged();
        }
    }

    /// <summary>Replaces all three topics' content by empty messages. The odometer must not be reporting a window meanwhile.</summary>
    public void Clear()
    {
        long? lastStamp;
        lock (gate)
        {
            points.Clear();
            poses.Clear();
            latest = null;
            lastStamp = stamp;
            map.Withdraw();
            path.Withdraw();
        }

        if (lastStamp is not null && WantsWindow)
        {
            PublishWindow(lastStamp.Value, []);
        }
    }

    /// <summary>Sends what has changed one last time.</summary>
    public void Dispose()
    {
        ticker.Dispose();
        map.Flush(LastFlush);
    }

    private void PublishIfDue(bool isUrgent)
    {
        lock (gate)
        {
            if (stamp is null)
            {
                return;
            }
        }

        map.PublishIfDue(failures, isUrgent);
        path.PublishIfDue(failures, isUrgent);
    }

    private ReadOnlySpan<byte> WriteMap(CdrWriter writer)
    {
        lock (gate)
        {
            return MapMessages.WriteCloud(writer, stamp.GetValueOrDefault(), OdomFrame, points.Items);
        }
    }

    private ReadOnlySpan<byte> WritePath(CdrWriter writer)
    {
        lock (gate)
        {
            return MapMessages.WritePath(writer, stamp.GetValueOrDefault(), OdomFrame, poses.Items, latest);
        }
    }
}
