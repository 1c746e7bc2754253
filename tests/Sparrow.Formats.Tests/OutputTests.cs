using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using Sparrow.Formats.Images;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;

namespace Sparrow.Formats.Tests;

public class OutputTests : FileTest
{
    private const long Start = 1_700_000_000_123_456_789;

    private static readonly string[] Files = ["map.ply", "odometry.csv", "online.txt", "overview.png", "summary.json", "trajectory.txt"];

    [Fact]
    public void TheFilesHoldWhatWasRecorded()
    {
        using RunRecorder recorder = new(Folder.Root, Log);
        recorder.AddFrame(new() { Stamp = Start - 1 }, latencyMs: 9);
        recorder.AddFrame(new() { Stamp = Start, HasPose = true, IsMetric = true, OdomFromCamera = Pose.Identity }, latencyMs: 2);
        recorder.PoseFinished(Start, new(Rotation.Identity, new(1.5, -2, 0)));
        recorder.PointsFinished(Start, [new(1, 2, 3, 300)]);
        OdometerHealth health = new(4, 1, 0, 0, ScaleSource.Wheels) { Faults = new(6, 7, 8) };
        recorder.Save(new(health, Dropped: 3, CpuMs: 10), unfinished: [new(4, 5, 6, 7)]);

        Assert.Equal(Files, Directory.GetFiles(Folder.Root).Select(Path.GetFileName).Order());
        Assert.Equal(
            "1700000000.123456789 1.500000 -2.000000 0.000000 0.000000000 0.000000000 0.000000000 1.000000000\n",
            File.ReadAllText(Folder["trajectory.txt"]));
        Assert.Equal([new(Start, Pose.Identity)], PoseFile.Read(Folder["online.txt"]));
        Assert.Equal(1600, ImageFileDecoder.Read(Folder["overview.png"]).Width);

        byte[] ply = File.ReadAllBytes(Folder["map.ply"]);
        Assert.Matches("(?s)^ply\n.*element vertex 2\n.*end_header\n$", Encoding.ASCII.GetString(ply[..^30]));
        Assert.Equal([.. MemoryMarshal.AsBytes([1f, 2, 3]), 255, 255, 255, .. MemoryMarshal.AsBytes([4f, 5, 6]), 7, 7, 7], ply[^30..]);

        JsonNode summary = JsonNode.Parse(File.ReadAllText(Folder["summary.json"]))!;
        Assert.Equal(
            "2 1 3 4 1 true 5",
            string.Join(' ', "frames posed dropped keyframes restarts metric cpu_ms_per_frame".Split().Select(key => summary[key])));
        Assert.Equal(
            "6 7 8", string.Join(' ', "failed_factorisations rejected_steps non_finite_values".Split().Select(key => summary[key])));
        Assert.Equal(2, (double)summary["latency_ms_p50"]!, 0.02);
        Assert.Equal(9, (double)summary["latency_ms_p99"]!, 0.05);
        Assert.True((double)summary["peak_rss_mb"]! > 10);
    }

    [Fact]
    public void ALongRunAllocatesNothingAndKeepsEveryPose()
    {
        const int Frames = 30_000;
        using RunRecorder recorder = new(Folder.Root, Log);
        MapPoint[] points = new MapPoint[40];
        recorder.Save(default);
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        for (int frame = 0; frame < Frames; frame++)
        {
            recorder.AddFrame(new() { Stamp = frame }, 1);
            recorder.PointsFinished(frame, points);
        }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocated, 0, Frames);
        Array.ForEach([.. Enumerable.Range(0, Frames)], frame => recorder.PoseFinished(frame, Pose.Identity));
        recorder.Save(default);

        Assert.Equal(Frames, File.ReadLines(Folder["trajectory.txt"]).Count());
        Assert.InRange(new FileInfo(Folder["map.ply"]).Length / 15, RunRecorder.MostPoints / 2, RunRecorder.MostPoints);
    }

    [Fact]
    public void AThinnedListStaysEven()
    {
        ThinnedList<int> list = new(8);
        Array.ForEach([.. Enumerable.Range(0, 100)], list.Add);

        Assert.Equal([0, 16, 32, 48, 64, 80, 96], list.Items.ToArray());
    }

    [Fact]
    public void AFailedWriteLeavesTheEarlierFilesAndNoOthers()
    {
        Folder.Write("a", "earlier");
        OutputFolder folder = new(Folder.Root);

        Assert.Contains(
            "disk full",
            Assert.Throws<InputException>(
                () => folder.Write(("a", OutputFolder.Bytes([1])), ("b", _ => throw new IOException("disk full")))).Message);
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Root))));
        AssertRefused(() => new OutputFolder(Folder["a"]), "cannot be written to");
    }

    [Fact]
    public void TheErrorIgnoresASimilarityButNotAMirror()
    {
        StampedPose[] truth = [.. Enumerable.Range(0, 100)
            .Select(
                step => new StampedPose(
                    step * 100_000_000L, new(Rotation.Identity, new(Math.Cos(step / 9.0), Math.Sin(step / 9.0), step / 50.0))))];
        Pose moved = Pose.Exp(new(new(1, 2, 3), new(0.3, -1, 0.5)));
        TrajectoryError similar = TrajectoryError.Of(truth.Select(pose => pose with { Pose = moved * pose.Pose.Scaled(0.25) }), truth)!;

        Assert.Equal(4, similar.Scale, 1e-9);
        Assert.Equal(0, similar.Rms, 1e-6);
        Assert.True(TrajectoryError.Of(truth.Select(pose => pose with { Pose = pose.Pose.Scaled(-1) }), truth)!.Percent > 3);
        Assert.Null(TrajectoryError.Of(truth.Select(pose => pose with { Stamp = pose.Stamp + Start }), truth));
    }
}
