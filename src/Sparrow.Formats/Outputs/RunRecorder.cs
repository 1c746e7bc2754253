using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Sparrow.Formats.Drawing;
using Sparrow.Formats.Maps;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Places;

namespace Sparrow.Formats.Outputs;

/// <summary>Collects a run's results in bounded memory, from any thread and without allocating, and writes the output files.</summary>
internal sealed class RunRecorder : IMapListener, IDisposable
{
    public const int MostPoints = 1_000_000;
    public const string PictureName = "overview.png";

    private readonly Lock gate = new();
    private readonly OutputFolder folder;
    private readonly ILogger logger;
    private readonly LineSpool trajectory;
    private readonly LineSpool online;
    private readonly LineSpool odometry;
    private readonly GlobalRecorder? global;
    private readonly ThinnedList<MapPoint> map = new(MostPoints);
    private readonly ThinnedList<StampedPose> path = new(20_000);
    private readonly ThinnedList<FrameRecord> timeline =
        new(4000, (first, second) => first with { Rejected = first.Rejected | second.Rejected });
    private readonly LatencyHistogram latencies = new();
    private long frames;
    private long posedWithoutImage;
    private RejectedCounts rejected;
    private SensorSet rejectedSinceSample;
    private bool isMetric;

    /// <exception cref="InputException">The folder cannot be made or written to.</exception>
    public RunRecorder(string directory, ILogger logger, bool hasMap = false)
    {
        folder = new(directory);
        this.logger = logger;
        trajectory = new(folder.OpenScratch());
        online = new(folder.OpenScratch());
        odometry = new(folder.OpenScratch());
        odometry.Add(PoseLines.OdometryHeader);
        global = hasMap ? new(folder) : null;
    }

    public bool WantsWindow => false;

    /// <summary>Why poses cannot be written now, if they cannot. They wait in memory meanwhile.</summary>
    public InputException? Failure =>
        (odometry.Failure ?? online.Failure ?? trajectory.Failure ?? global?.Failure) is IOException error ? folder.Refusal(error) : null;

    /// <summary>A sample of <c>global.txt</c> as it was last saved.</summary>
    public StampedPose[] GlobalPath { get; private set; } = [];

    /// <summary>The finished poses: all of them, or an even sample of a long run.</summary>
    public StampedPose[] SamplePath()
    {
        lock (gate)
        {
            return [.. path.Items];
        }
    }

    /// <param name="estimate">What the odometer said.</param>
    /// <param name="latencyMs">From image to pose; null if there was no image.</param>
    /// <param name="isPublished">False if the node withheld the pose.</param>
    /// <param name="location">Where it is in the map, if that is known.</param>
    public void AddFrame(in Estimate estimate, double? latencyMs, bool isPublished = true, in Location? location = null)
    {
        if (location is { } located)
        {
            global?.Add(estimate.Stamp, located);
        }

        if (estimate.HasPose)
        {
            online.AddPose(estimate.Stamp, estimate.OdomFromCamera);
        }

        if (estimate.HasPose && isPublished)
        {
            odometry.AddOdometry(estimate);
        }

        lock (gate)
        {
            if (latencyMs is double latency)
            {
                frames++;
                latencies.Add(latency);
            }
            else if (estimate.HasPose)
            {
                posedWithoutImage++;
            }
            else
            {
                return;
            }

            isMetric = estimate.HasPose ? estimate.IsMetric : isMetric;
            rejected = rejected.With(estimate.Rejected);
            AddToTimeline(new(estimate.State, (float)(latencyMs ?? 0), rejectedSinceSample | estimate.Rejected));
        }
    }

    public void WindowChanged(long stamp, ReadOnlySpan<MapPoint> points)
    {
    }

    public void PointsFinished(long hostStamp, ReadOnlySpan<MapPoint> points)
    {
        lock (gate)
        {
            foreach (MapPoint point in points)
            {
                map.Add(point);
            }
        }
    }

    public void PoseFinished(long stamp, Pose odomFromCamera)
    {
        trajectory.AddPose(stamp, odomFromCamera);
        global?.Add(new(stamp, odomFromCamera));
        lock (gate)
        {
            path.Add(new(stamp, odomFromCamera));
        }
    }

    /// <summary>Writes all that has been collected so far. The run may go on, and be saved again.</summary>
    /// <param name="totals">For the summary.</param>
    /// <param name="unfinished">Points to add to the map in this save only, such as those still in the window.</param>
    /// <param name="provisional">Poses to add to the trajectory in this save only: those of the frames that are not finished yet.</param>
    /// <exception cref="InputException">The folder cannot be written to. Files of an earlier save are as they were.</exception>
    public RunSummary Save(RunTotals totals, ReadOnlySpan<MapPoint> unfinished = default, params StampedPose[] provisional)
    {
        using Process self = Process.GetCurrentProcess();
        double peakMb = self.PeakWorkingSet64 / 1048576.0;
        RunSummary summary;
        MapPoint[] points;
        StampedPose[] poses;
        FrameRecord[] records;
        lock (gate)
        {
            summary = new(
                frames,
                Math.Clamp(trajectory.Count + provisional.Length - posedWithoutImage, 0, frames),
                totals,
                isMetric,
                latencies.Percentile(0.5),
                latencies.Percentile(0.99),
                peakMb)
            {
                PosedWithoutImage = posedWithoutImage,
                Rejected = rejected,
                Located = global?.Located ?? 0,
            };
            points = [.. map.Items, .. unfinished];
            poses = [.. path.Items, .. provisional];
            records = [.. timeline.Items];
        }

        ClosedPath? closed = null;
        (string Name, Action<Stream> Write)[] inMapFrame = global is not null && totals.Map is MapResult result
            ?
            [
                ("global.txt", stream => closed = global.WriteFinal(stream, result, provisional)),
                ("global_online.txt", global.WriteOnline),
                ("global.ply", stream => PlyFile.Write(stream, [.. result.Saved.Points])),
            ]
            : [];
        folder.Write(
        [
            ("trajectory.txt", stream => WriteTrajectory(stream, provisional)),
            ("online.txt", online.CopyTo),
            ("odometry.csv", odometry.CopyTo),
            ("map.ply", stream => PlyFile.Write(stream, points)),
            ("summary.json", summary.Write),
            .. inMapFrame,
        ]);
        GlobalPath = closed?.Poses ?? [];
        folder.TryWritePicture(PictureName, () => RunPicture.ToPng(summary, points, poses, records, closed), logger);
        return summary;
    }

    public void Dispose()
    {
        trajectory.Dispose();
        online.Dispose();
        odometry.Dispose();
        global?.Dispose();
    }

    /// <summary>A long run is sampled, and the sample stands for the frames before it, so that no overruling goes unseen.</summary>
    private void AddToTimeline(FrameRecord record)
    {
        rejectedSinceSample = timeline.TakesNext ? SensorSet.None : record.Rejected;
        timeline.Add(record);
    }

    private void WriteTrajectory(Stream stream, StampedPose[] provisional)
    {
        using LineSpool tail = new(folder.OpenScratch());
        Array.ForEach(provisional, pose => tail.AddPose(pose.Stamp, pose.Pose));
        trajectory.CopyTo(stream);
        tail.CopyTo(stream);
    }
}
