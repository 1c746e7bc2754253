using System.Diagnostics;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;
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
    public const int MaxPoints = 100_000, MaxPoses = 4000;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    private readonly NodeContext node;
    private readonly TopicWriter window;
    private readonly LatchedTopic map = new(TimeSpan.FromSeconds(1)), path = new(TimeSpan.FromMilliseconds(200));
    private readonly TopicWriter mapWriter, pathWriter;
    private readonly Lock gate = new();
    private readonly ManualResetEventSlim stop = new();
    private readonly Thread thread;
    private ThinnedList<MapPoint> points = new(MaxPoints);
    private ThinnedList<StampedPose> poses = new(MaxPoses);
    private StampedPose? latest;

    public MapPublisher(NodeContext node)
    {
        this.node = node;
        window = node.Advertise("~/points", RosTypes.PointCloud, new(2));
        mapWriter = node.Advertise("~/map", RosTypes.PointCloud, new(1, Latched: true));
        pathWriter = node.Advertise("~/path", RosTypes.Path, new(1, Latched: true));
        thread = new(Run) { Name = "map publisher", IsBackground = true };
        thread.Start();
    }

    public bool WantsWindow => window.Subscribers > 0;

    public void PublishWindow(long stamp, ReadOnlySpan<MapPoint> current) =>
        window.Publish(MapMessages.WriteCloud(window.Cdr, stamp, node.Settings.OdomFrame, current));

    public void Add(ReadOnlySpan<MapPoint> finished)
    {
        lock (gate)
        {
            foreach (MapPoint point in finished)
            {
                points.Add(point);
            }

            map.HasChanged = true;
        }
    }

    public void Add(StampedPose odomFromBase)
    {
        lock (gate)
        {
            poses.Add(odomFromBase);
            (latest, path.HasChanged) = (odomFromBase, true);
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            (points, poses, map.HasChanged) = (new(MaxPoints), new(MaxPoses), true);
        }
    }

    /// <summary>Sends what has changed one last time.</summary>
    public void Dispose()
    {
        stop.Set();
        thread.Join();
        stop.Dispose();
        mapWriter.Flush(TimeSpan.FromMilliseconds(200));
    }

    private void Run()
    {
        for (bool isLast = false; !isLast;)
        {
            isLast = stop.Wait(Tick);
            ReadOnlySpan<byte> cloud = [], track = [];
            (int mapSubscribers, int pathSubscribers) = (mapWriter.Subscribers, pathWriter.Subscribers);
            lock (gate)
            {
                if (latest is StampedPose last)
                {
                    cloud = map.IsDue(mapSubscribers, isLast)
                        ? MapMessages.WriteCloud(mapWriter.Cdr, last.Stamp, node.Settings.OdomFrame, points.Items)
                        : [];
                    track = path.IsDue(pathSubscribers, isLast)
                        ? MapMessages.WritePath(pathWriter.Cdr, node.Settings.OdomFrame, poses.Items, last)
                        : [];
                }
            }

            // Sending takes milliseconds, and the tracking thread must not wait for that.
            PublishAny(mapWriter, cloud);
            PublishAny(pathWriter, track);
        }
    }

    private static void PublishAny(TopicWriter writer, ReadOnlySpan<byte> message)
    {
        if (!message.IsEmpty)
        {
            writer.Publish(message);
        }
    }

    /// <summary>
    /// Decides when to send. A new subscriber gets the content at once, since rviz by default does not ask for
    /// what is latched.
    /// </summary>
    private sealed class LatchedTopic(TimeSpan period)
    {
        private long lastSent;
        private int lastSubscribers;

        public bool HasChanged { get; set; }

        public bool IsDue(int subscribers, bool isUrgent)
        {
            bool isDue = subscribers > lastSubscribers
                || (subscribers > 0 && HasChanged && (isUrgent || Stopwatch.GetElapsedTime(lastSent) >= period));
            lastSubscribers = subscribers;
            if (isDue)
            {
                (lastSent, HasChanged) = (Stopwatch.GetTimestamp(), false);
            }

            return isDue;
        }
    }
}
