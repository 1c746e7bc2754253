using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sparrow.Formats.Recordings;
using Sparrow.Simulation;

namespace Sparrow.Cli.Tests.Offline;

public sealed class RunTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SkippableFact]
    public void ARealSequenceIsTrackedAlikeWithAndWithoutItsGroundTruth()
    {
        string sequence = Folders.Shared("sequences/tsukuba");
        Array.ForEach(
            ["images", "times.txt", "camera.txt"], name => File.CreateSymbolicLink(folder[$"blind/{name}"], Path.Join(sequence, name)));
        CommandResult first = CommandResult.Of("run", sequence, "--out", folder["first"]).Succeeded();
        CommandResult second = CommandResult.Of("run", folder["blind"], "--out", folder["second"]).Succeeded();

        StampedPose[] poses = PoseFile.Read(folder["first/trajectory.txt"]);
        TrajectoryError error = TrajectoryError.Of(poses, PoseFile.Read(Path.Join(sequence, "groundtruth.txt")))!;
        Assert.InRange(poses.Length, 140, 150);
        Assert.InRange(error.Percent, 0, 0.03);
        Assert.Equal((150, poses.Length), (Summary("first", "frames"), Summary("first", "posed")));
        Assert.Equal(error.Percent, double.Parse(Regex.Match(first.Output, @"([0-9.]+) % of the").Groups[1].Value, provider: null), 0.002);
        Assert.DoesNotContain("ground truth", second.Output);
        Assert.All(
            ["trajectory.txt", "online.txt", "map.ply"],
            name => Assert.Equal(File.ReadAllBytes(folder[$"first/{name}"]), File.ReadAllBytes(folder[$"second/{name}"])));
    }

    [SkippableFact]
    public void ALensThatTheImagesContradictIsNamed()
    {
        string undistorted = folder.Write("camera.txt", "Pinhole 458.654 457.296 367.215 248.375 0\n752 480");
        CommandResult result = CommandResult
            .Of("run", Folders.Shared("sequences/euroc_mh01"), "--out", folder["out"], "-p", $"camera.calibration:={undistorted}")
            .Succeeded();

        Assert.Single(Regex.Matches(result.Errors, "the images contradict the calibration"));
    }

    [Fact]
    public void BadFramesAreCountedOutAndAResetClockIsFollowed()
    {
        string input = StillSequence(6);
        folder.Write("input/times.txt", "0 10.0\n1 10.1\n2 10.1\n3 10.3\n4 0.0\n5 0.1");
        folder.Write("input/images/3.pgm", "damaged");
        CommandResult result = CommandResult.Of("run", input, "--out", folder["out"]).Succeeded();

        Assert.Equal((4, 2), (Summary("out", "frames"), Summary("out", "dropped")));
        Assert.All(
            ["frame 3 is no later", "3.pgm", "time goes back by 10.1 s", "no frame got a pose"],
            warning => Assert.Contains(warning, result.Errors));
    }

    [Fact]
    public void ASignalToStopSavesWhatWasTracked()
    {
        const int Frames = 20_000;
        string input = StillSequence(1);
        Array.ForEach([.. Enumerable.Range(1, Frames - 1)], index => File.CreateSymbolicLink(folder[$"input/images/{index}.pgm"], "0.pgm"));
        folder.Write("input/times.txt", string.Join('\n', Enumerable.Range(0, Frames).Select(index => $"{index} {Math.Max(index, 1)}")));

        // The repeated time draws a warning, which shows that tracking has begun.
        CommandResult result = CommandResult.Of(["run", input, "--out", folder["out"]], process =>
        {
            Assert.Contains("frame 2", process.StandardError.ReadLine());
            using Process kill = Process.Start("sh", ["-c", $"kill -TERM {process.Id}"]);
        });

        Assert.Equal(130, result.ExitCode);
        Assert.InRange(Summary("out", "frames"), 1, Frames - 2);
        Assert.Equal(6, Directory.GetFiles(folder["out"]).Length);
    }

    [Theory]
    [InlineData("run IN", "'--out' is required")]
    [InlineData("run --fast IN --out OUT", "unexpected '--fast'")]
    [InlineData("run IN/missing --out OUT", "missing: no such file or folder")]
    [InlineData("run IN/images --out OUT", "has no calibration")]
    [InlineData("run IN/damaged.mp4 --out OUT", "damaged.mp4: is not a video")]
    [InlineData("run IN --out IN/times.txt", "times.txt: cannot be written to")]
    [InlineData("run IN --out OUT -p scale.sorce:=none", "did you mean 'scale.source'")]
    [InlineData("run IN --out OUT --params-file IN/times.txt", "times.txt, line 1")]
    public void AMistakeGetsOneLineAndNoOutput(string command, string explanation)
    {
        string input = StillSequence(2);
        folder.Write("input/damaged.mp4", "no video");
        File.Copy(folder["input/times.txt"], folder["input/images/times.txt"]);

        CommandResult.Of(
            [.. command.Split().Select(word => word == "OUT" ? folder["out"] : word.Replace("IN", input))]).AssertRefused(explanation);
        Assert.False(Directory.Exists(folder["out"]));
    }

    private string StillSequence(int frames) =>
        Shots.Save(Shots.Sweep(Optics.Ideal(), frames + 1, ratio: 1).Take(frames), folder, Optics.Ideal());

    private int Summary(string output, string key) => (int)JsonNode.Parse(File.ReadAllText(folder[$"{output}/summary.json"]))![key]!;
}
