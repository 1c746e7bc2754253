using Sparrow.Formats.Drawing;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;

namespace Sparrow.Formats.Outputs;

/// <summary>Chooses what <c>overview.png</c> shows of a run.</summary>
internal static class RunPicture
{
    public static byte[] ToPng(RunSummary summary, MapPoint[] points, StampedPose[] poses, FrameRecord[] records, ClosedPath? closed)
    {
        Pose[] path = [.. poses.Select(pose => pose.Pose)];
        double length = path.Zip(path.Skip(1), (from, to) => (to.Translation - from.Translation).Length).Sum();
        Figure[] figures =
        [
            new($"{summary.Posed:N0}", $"poses of {summary.Frames:N0} frames"),
            summary.Metric ? new($"{length:N1} m", "path") : new($"{length:N1}", "path, arbitrary scale"),
            new($"{summary.CpuMsPerFrame:0.0} ms", "CPU per frame"),
            new($"{summary.LatencyMsP50:0.0} ms", "median latency"),
            new($"{summary.Totals.Health.Keyframes:N0}", "keyframes"),
            new($"{summary.Totals.Health.Restarts:N0} / {summary.Totals.Dropped:N0}", "restarts / dropped"),
        ];
        Timeline timeline = new(records, summary.Frames + summary.PosedWithoutImage, summary.LatencyMsP99);
        Overview overview = new(points, path, summary.Metric, figures, timeline);
        if (closed is { Poses.Length: > 0 } && summary.Totals.Map is { } map)
        {
            overview = new([.. map.Saved.Points], [.. closed.Poses.Select(pose => pose.Pose)], map.Saved.IsMetric, figures, timeline)
            {
                Correction = new(closed.Uncorrected, [.. map.Saved.Loops]),
            };
        }

        return overview.ToPng();
    }
}
