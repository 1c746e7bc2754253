using Sparrow.Ros.Cdr;
using Sparrow.Ros.Messages;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>Nothing fails in silence, nothing stale is shown, and nothing slow holds up tracking.</summary>
public sealed class NodeFaultTests
{
    private static SimulatedFrame[] Frames => TestRobot.Frames;

    [Theory]
    [InlineData("/sparrow/map", RosTypes.PointCloud)]
    [InlineData("/sparrow/path", RosTypes.Path)]
    [InlineData("/sparrow/points", RosTypes.PointCloud)]
    public void AFailureToPublishTheMapIsReportedAndPublishingGoesOn(string topic, string type)
    {
        using NodeRig rig = new();
        rig.Graph.Publishing = sending => _ = sending == topic ? throw new InvalidOperationException("the writer broke") : 0;
        List<byte[]> received = rig.Robot.Listen(topic, type);
        rig.Robot.SendInfo();
        rig.Drive(Frames[..40]);

        rig.Logs($"{topic} could not be published");
        Assert.Equal("Warning", rig.Reports("Map not published", "the writer broke")["level"]);
        Assert.Empty(received);

        rig.Graph.Publishing = null;
        rig.Drive(Frames[40..]);
        rig.Robot.Until(() => received.Count > 0);
    }

    [Fact]
    public void AfterAResetTheOldPathAndPointsAreGone()
    {
        using NodeRig rig = new();
        List<byte[]> paths = rig.Robot.Listen("/sparrow/path", RosTypes.Path);
        List<byte[]> windows = rig.Robot.Listen("/sparrow/points", RosTypes.PointCloud);
        rig.Robot.SendInfo();
        long last = rig.Drive(Frames[..40]).Stamp;
        rig.Robot.Until(() => windows.Count > 0 && paths.Count > 0 && Stamp(paths[^1]) == last);
        Assert.InRange(PoseCount(paths[^1]), 10, 40);

        Assert.True(rig.Trigger("reset").Success);

        rig.Robot.Until(() => PoseCount(paths[^1]) == 0);
        rig.Robot.Until(() => PointCount(windows[^1]) == 0);
        last = rig.Drive(Frames[40..]).Stamp;
        rig.Robot.Until(() => Stamp(paths[^1]) == last);
        Assert.Equal(rig.Odometry.Count(pose => pose.Stamp >= Frames[40].Stamp), PoseCount(paths[^1]));
    }

    [Fact]
    public void TrackingGoesOnWhileASaveIsStuckAndTheFilesShowTheMomentOfTheCall()
    {
        using ScratchFolder scratch = new();
        using ManualResetEventSlim stuck = new();
        using ManualResetEventSlim freed = new();
        using NodeRig rig = new("-p", $"output_dir:={scratch.Root}");
        rig.Outputs.Saving += () =>
        {
            stuck.Set();
            freed.Wait();
        };
        rig.Robot.SendInfo();
        rig.Drive(Frames[..30]);
        rig.Reports("tracked", "30");

        (bool success, _) = rig.Trigger("save_map", meanwhile: () =>
        {
            try
            {
                rig.Robot.Until(() => stuck.IsSet);
                rig.Drive(Frames[30..]);
                rig.Reports("tracked", $"{Frames.Length}");
                Assert.Equal((false, "save_map: an earlier call is still writing"), rig.Trigger("save_map"));
            }
            finally
            {
                freed.Set();
            }
        });

        Assert.True(success);
        string[] saved = Stamps(scratch["trajectory.txt"]);
        Assert.Equal(saved.Distinct(), saved);
        Assert.Equal(Frames[29].Stamp / 1e9, double.Parse(saved[^1], null), 1e-6);
        Assert.Equal(saved[^1], Stamps(scratch["online.txt"])[^1]);
        Assert.Equal(Frames.Length, rig.Stop()!.Frames);
        Assert.Equal(Frames.Length, Stamps(scratch["trajectory.txt"]).Length);
    }

    private static string[] Stamps(string trajectory) => [.. File.ReadLines(trajectory).Select(line => line.Split(' ')[0])];

    private static long Stamp(byte[] message)
    {
        CdrReader reader = new(message);
        return reader.ReadStamp();
    }

    private static int PoseCount(byte[] path)
    {
        CdrReader reader = new(path);
        reader.ReadHeaderStamp();
        return reader.ReadInt32();
    }

    private static int PointCount(byte[] cloud)
    {
        CdrReader reader = new(cloud);
        reader.ReadHeaderStamp();
        return reader.ReadInt32() * reader.ReadInt32();
    }
}
