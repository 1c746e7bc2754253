using System.Numerics;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Outputs;

/// <summary>The last message that could not be sent, and how many could not so far.</summary>
internal sealed record PublishingFailure(string Topic, string Cause, long Count);

/// <summary>
/// Publishes <c>~/points</c>, <c>~/map</c> and <c>~/path</c>. The last two are an even sample of the whole run, so they
/// stay bounded. They are sent from a thread of their own, and only when somebody listens.
/// These topics are only looked at, so a failure here is reported, and stops neither the odometry nor later messages.
/// </summary>
internal sealed class MapPublisher : IDisposable
{
    /// <summary>A message of 1.6 MB, which a wireless link can still carry once a second.</summary>
    public const int MaxPoints = 100_000;

    /// <summary>A message of about 0.3 MB.</summary>
    public const int MaxPoses = 4000;

    /// <summary>How soon a new subscriber is served.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    /// <summary>Long enough for the last map to leave, and short enough not to delay Ctrl-C.</summary>
    private static readonly TimeSpan LastFlush = TimeSpan.FromMilliseconds(200);

    private readonly NodeContext node;
    private readonly TopicWriter window;
    private readonly LatchedTopic map;
    private readonly LatchedTopic path;
    private readonly Lock gate = new();
    private readonly ManualResetEventSlim stop = new();
    private readonly Thread thread;
    private ThinnedList<MapPoint> points = new(MaxPoints);
    private ThinnedList<StampedPose> poses = new(MaxPoses);

    /// <summary>The newest pose, which the sample may have left out. Null until there is one, and after a reset.</summary>
    private StampedPose? latest;

    /// <summary>The stamp of the newest pose that there has been. Nothing is sent before the first.</summary>
    private long? stamp;
    private volatile PublishingFailure? failure;

    public MapPublisher(NodeContext node)
    {
        this.node = node;
        window = node.Advertise("~/points", RosTypes.PointCloud, new(Depth: 2));
        map = new(node.Advertise("~/map", RosTypes.PointCloud, LatchedTopic.Qos), period: TimeSpan.FromSeconds(1));
        path = new(node.Advertise("~/path", RosTypes.Path, LatchedTopic.Qos), period: TimeSpan.FromMilliseconds(200));
        thread = new(Run) { Name = "map publisher", IsBackground = true };
        thread.Start();
    }

    public bool WantsWindow => window.Subscribers > 0;

    public PublishingFailure? Failure => failure;

    private string OdomFrame => node.Settings.OdomFrame;

    public void PublishWindow(long keyframeStamp, ReadOnlySpan<MapPoint> current)
    {
        try
        {
            window.Publish(MapMessages.WriteCloud(window.Cdr, keyframeStamp, OdomFrame, current));
        }
        catch (Exception error)
        {
            Report(window, error);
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
            points = new(MaxPoints);
            poses = new(MaxPoses);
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
        stop.Set();
        thread.Join();
        stop.Dispose();
        map.Writer.Flush(LastFlush);
    }

    private void Run()
    {
        bool isLast = false;
        while (!isLast)
        {
            isLast = stop.Wait(Tick);
            PublishIfDue(map, isLast);
            PublishIfDue(path, isLast);
        }
    }

    private void PublishIfDue(LatchedTopic topic, bool isUrgent)
    {
        try
        {
            int subscribers = topic.Writer.Subscribers;
            ReadOnlySpan<byte> message;
            lock (gate)
            {
                if (stamp is not long now || !topic.TakeTurn(subscribers, isUrgent))
                {
                    return;
                }

                message = topic == map
                    ? MapMessages.WriteCloud(map.Writer.Cdr, now, OdomFrame, points.Items)
                    : MapMessages.WritePath(path.Writer.Cdr, now, OdomFrame, poses.Items, latest);
            }

            // Sending takes milliseconds, and the tracking thread must not wait for that.
            topic.Writer.Publish(message);
        }
        catch (Exception error)
        {
            Report(topic.Writer, error);
            lock (gate)
            {
                topic.MarkChanged();
            }
        }
    }

    /// <summary>Logs the first, second, fourth, eighth failure and so on, so that a lasting one cannot flood the log.</summary>
    private void Report(TopicWriter writer, Exception error)
    {
        long count;
        lock (gate)
        {
            count = (failure?.Count ?? 0) + 1;
            failure = new(writer.Topic, error.Message, count);
        }

        try
        {
            if (BitOperations.IsPow2(count))
            {
                node.Log.PublishingFailed(error, writer.Topic, count);
            }
        }
        catch (Exception)
        {
            // What broke this topic may have broken /rosout too. The console has the line by then, and Failure has the cause.
        }
    }
}
