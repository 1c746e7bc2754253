using System.Diagnostics;
using Sparrow.Formats;
using Sparrow.Formats.Maps;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Context;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Outputs;

/// <summary>
/// On a thread of its own: shows the map on <c>~/site/points</c>, <c>~/site/path</c> and <c>~/site/loops</c> when somebody listens, and
/// saves one that is being built from time to time. A failure here is reported, and stops nothing.
/// </summary>
internal sealed class SitePublisher : IDisposable
{
    /// <summary>The map does not move with time, and rviz shows a stamp of zero whatever its clock says.</summary>
    private const long Stamp = 0;

    /// <summary>A loop moves every point, so the whole map is sent each time.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);

    /// <summary>What a power cut costs at most. Shorter would wear a memory card for little gain.</summary>
    private static readonly TimeSpan SavingPeriod = TimeSpan.FromMinutes(2);

    private readonly NodeContext node;
    private readonly MapRun map;
    private readonly PublishingFailures failures;
    private readonly LatchedTopic[] topics;
    private readonly ThinnedList<MapPoint> points = new(MapPublisher.MaxPoints);
    private readonly ThinnedList<StampedPose> poses = new(MapPublisher.MaxPoses);
    private readonly Stopwatch sinceSaving = Stopwatch.StartNew();
    private readonly Ticker ticker;
    private long shownChanges;
    private SavedMap? copy;
    private volatile InputException? savingFailure;

    public SitePublisher(NodeContext node, MapRun map, PublishingFailures failures)
    {
        this.node = node;
        this.map = map;
        this.failures = failures;
        topics =
        [
            new(node, "~/site/points", RosTypes.PointCloud, Period, writer => WriteCloud(writer, Site.Points)),
            new(node, "~/site/path", RosTypes.Path, Period, WritePath),
            new(node, "~/site/loops", RosTypes.PointCloud, Period, writer => WriteCloud(writer, Site.Loops.Select(ToPoint))),
        ];
        ticker = new("site publisher", Tick);
    }

    /// <summary>Why the map could not be saved the last time, if it could not.</summary>
    public string? SavingFailure => savingFailure?.Message;

    /// <summary>One copy serves all topics, and all subscribers until the map changes.</summary>
    private SavedMap Site => copy ??= map.BackEnd.Save();

    public void Dispose() => ticker.Dispose();

    private static ReadOnlySpan<T> Sample<T>(IEnumerable<T> all, ThinnedList<T> sample)
        where T : struct
    {
        sample.Clear();
        foreach (T item in all)
        {
            sample.Add(item);
        }

        return sample.Items;
    }

    private static MapPoint ToPoint(Vector3d position) => new((float)position.X, (float)position.Y, (float)position.Z, byte.MaxValue);

    private void Tick(bool isLast)
    {
        if (isLast)
        {
            return;
        }

        if (map.BackEnd.Changes != shownChanges)
        {
            shownChanges = map.BackEnd.Changes;
            copy = null;
            Array.ForEach(topics, topic => topic.MarkChanged());
        }

        foreach (LatchedTopic topic in topics)
        {
            topic.PublishIfDue(failures);
        }

        SaveIfDue();
    }

    private ReadOnlySpan<byte> WriteCloud(CdrWriter writer, IEnumerable<MapPoint> cloud) =>
        MapMessages.WriteCloud(writer, Stamp, node.Settings.MapFrame, Sample(cloud, points));

    private ReadOnlySpan<byte> WritePath(CdrWriter writer)
    {
        IEnumerable<StampedPose> places = Site.InMapFrame
            .Where(place => place.Appearance is not null)
            .Select(place => new StampedPose(Stamp, place.MapFromCamera.Pose * Pose.BodyFromOptical.Inverse()));
        return MapMessages.WritePath(writer, Stamp, node.Settings.MapFrame, Sample(places, poses), latest: null);
    }

    private void SaveIfDue()
    {
        if (sinceSaving.Elapsed < SavingPeriod || !map.HasUnsavedChanges)
        {
            return;
        }

        sinceSaving.Restart();
        try
        {
            map.Save();
            savingFailure = null;
        }
        catch (InputException error)
        {
            savingFailure = error;
        }
    }
}
