using Sparrow.Formats.Maps;
using Sparrow.Geometry;
using Sparrow.Ros.Messages;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>The node with a map.</summary>
public sealed class NodeMapTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private static SimulatedFrame[] Frames => TestRobot.Frames;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AMapThatOneNodeBuiltLocatesTheNextWhichBeginsElsewhere()
    {
        using (NodeRig builder = Start("build"))
        {
            List<byte[]> points = builder.Robot.Listen("/sparrow/site/points", RosTypes.PointCloud);
            builder.Drive(Frames, frame => SendWheels(builder, frame));
            (bool success, string message) = builder.Trigger("site/save");
            Assert.True(success, message);
            Assert.InRange(MapReader.Read(scratch["site.map"]).PlaceCount, 3, 30);
            builder.Robot.Until(() => points.Exists(cloud => cloud.Length > 1000));
        }

        byte[] saved = File.ReadAllBytes(scratch["site.map"]);
        using NodeRig rig = Start("localize", "-p", "map_frame:=world", "-p", $"output_dir:={scratch["out"]}");
        List<byte[]> poses = rig.Robot.Listen("/sparrow/pose", RosTypes.Pose);
        List<byte[]> tf = rig.Robot.Listen("/tf", RosTypes.Transforms);
        rig.Robot.Send("/initialpose", RosTypes.Pose, new PoseMessage(0, "odom", Pose.Identity, default).Write(new()));
        rig.Logs("a pose in 'odom' is ignored");
        rig.Robot.Send("/initialpose", RosTypes.Pose, new PoseMessage(0, "world", Truth(Frames[24]), default).Write(new()));
        rig.Logs("Searching the map around x 0.9");
        OdometryMessage odometry = rig.Drive(Frames[24..], frame => SendWheels(rig, frame));
        rig.Robot.Until(() => poses.Count > 0 && PoseMessage.Read(poses[^1], new()).Stamp == odometry.Stamp);
        rig.Robot.Until(() => Transform(tf[^1]) is { Parent: "world" } last && last.Stamp == odometry.Stamp);

        PoseMessage located = PoseMessage.Read(poses[^1], new());
        Assert.Equal(("world", "odom"), (located.Frame, Transform(tf[^1]).Child));
        Assert.InRange((located.Pose.Translation - Truth(Frames[^1]).Translation).Length, 0, 0.15);
        Assert.InRange((odometry.Pose.Translation - Truth(Frames[^1]).Translation).Length, 0.8, 2);
        Assert.InRange((Transform(tf[^1]).ParentFromChild * odometry.Pose.Translation - located.Pose.Translation).Length, 0, 1e-9);
        Assert.InRange(located.Covariance[0], 1e-8, 0.05);
        rig.Reports("map", "located");
        Assert.False(rig.Trigger("site/save").Success);
        Assert.Contains("read-only", rig.Set("map.file", "other.map").Reason);
        rig.Stop();
        Assert.Equal(poses.Count, File.ReadLines(scratch["out/global_online.txt"]).Count());
        Assert.Equal(saved, File.ReadAllBytes(scratch["site.map"]));
    }

    [Fact]
    public void UntilItIsSureItPublishesNoMapFrameAndSaysSo()
    {
        File.Copy(Path.Join(Folders.Repository, "tests/Maps/version-1.map"), scratch["site.map"]);
        using NodeRig rig = Start("localize");
        List<byte[]> tf = rig.Robot.Listen("/tf", RosTypes.Transforms);
        SimulatedFrame[] upsideDown = [.. Frames[..30].Select(frame =>
            frame with { Image = new(frame.Image.Width, frame.Image.Height, frame.Image.Bytes.ToArray().Reverse().ToArray()) })];
        rig.Drive(upsideDown, frame => SendWheels(rig, frame));

        Assert.Contains("no transform from map", rig.Reports("map", "searching")["Not located"]);
        Assert.Equal(["odom"], tf.Select(message => Transform(message).Parent).Distinct());
    }

    private static Pose Truth(SimulatedFrame frame) => Frames[0].WorldFromBase.Inverse() * frame.WorldFromBase;

    private static TransformMessage Transform(byte[] message)
    {
        List<TransformMessage> transforms = [];
        TransformMessage.Read(message, new(), transforms);
        return Assert.Single(transforms);
    }

    /// <summary>It also waits for the map's thread, which would pass over frames on a slow machine.</summary>
    private static void SendWheels(NodeRig rig, SimulatedFrame frame)
    {
        rig.Robot.Send(
            "/wheel_odom", RosTypes.Odometry, new OdometryMessage(frame.Stamp, "odom", "base_link", frame.WheelOdomFromBase).Write(new()));
        rig.Robot.Until(() => rig.Outputs.Site!.Run.BackEnd.IsIdle);
    }

    private NodeRig Start(string mode, params string[] more)
    {
        NodeRig rig = new(["-p", $"map.mode:={mode}", "-p", $"map.file:={scratch["site.map"]}", .. more]);
        rig.Robot.SendInfo();
        rig.Robot.SendMount();
        return rig;
    }
}
