using System.Runtime.InteropServices;
using Sparrow.Geometry;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Messages;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>What the node publishes, and its use of TF and wheels.</summary>
public sealed class NodeOutputTests
{
    private static SimulatedFrame[] Frames => TestRobot.Frames;

    [Fact]
    public void WithWheelsAndAMountTheBasesPoseIsInMetresAndALateViewerGetsTheMap()
    {
        using NodeRig rig = new("-p", "odom_frame:=vo");
        TestRobot robot = rig.Robot;
        List<byte[]> tf = robot.Listen("/tf", RosTypes.Transforms), debug = robot.Listen("/sparrow/debug_image", RosTypes.Image);
        robot.SendInfo();
        robot.SendMount();

        // The wheels report a footprint that is turned against the base.
        Pose baseFromFootprint = new(Rotation.Exp(new(0, 0, 1)), new(0.1, 0, 0));
        robot.Send("/tf_static", RosTypes.Transforms, new TransformMessage(0, "base_link", "footprint", baseFromFootprint).Write(new()));
        OdometryMessage last = rig.Drive(Frames, frame =>
            robot.Writer("/wheel_odom", RosTypes.Odometry)
                .Publish(new OdometryMessage(frame.Stamp, "odom", "footprint", frame.WheelOdomFromBase * baseFromFootprint).Write(new())));
        List<byte[]> map = robot.Listen("/sparrow/map", RosTypes.PointCloud);
        robot.Until(() => map.Count > 0 && Transform(tf[^1]).Stamp == last.Stamp);

        Assert.Equal(new(last.Stamp, "vo", "base_link", last.Pose), Transform(tf[^1]));
        Assert.InRange((last.Pose.Translation - Frames[^1].WorldFromBase.Translation).Length, 0, 0.15);
        Assert.InRange(Cloud(map[^1]).Count(point => Math.Abs(point.Z) < 0.05), 50, int.MaxValue);
        Assert.Contains(debug, HasColouredPoints);
        Assert.Equal("Ok", rig.Reports("scale", "metric, from wheel odometry")["level"]);
        rig.Logs("The scale is metric");
    }

    [Fact]
    public void AMountThatComesLateIsNamedAndThenUsed()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();

        // This joins the camera to the base only through the node's own transform, which makes no mount.
        rig.Robot.Send(
            "/tf", RosTypes.Transforms, new TransformMessage(1, "odom", TestRobot.CameraFrame, Pose.BodyFromOptical).Write(new()));
        rig.Drive(Frames[..30]);
        rig.Reports("No mount in TF", "no transform from base_link to 'camera'");

        rig.Robot.SendMount();
        Vector3d moved = rig.Drive(Frames[30..]).Pose.Translation;

        // The camera is pitched by 0.1 rad, so without the mount the robot would seem to climb.
        Assert.InRange(Math.Abs(moved.Z) / moved.Length, 0, 0.02);
        Assert.DoesNotContain("No mount in TF", rig.Reports("scale", "arbitrary").Keys);
    }

    [Fact]
    public void AParentThatTheBaseHasAlreadyIsNamedAndBothCuresWork()
    {
        using NodeRig rig = new("-p", "odom_frame:=vo");
        List<byte[]> tf = rig.Robot.Listen("/tf", RosTypes.Transforms);
        rig.Robot.SendInfo();
        rig.Drive(Frames[..30]);
        Assert.DoesNotContain("TF parent conflict", rig.Reports("posed", "").Keys);

        rig.Robot.Send(
            "/tf_static", RosTypes.Transforms, new TransformMessage(1, "odom", "base_link", Pose.Identity).Write(new()), latched: true);
        rig.Reports("TF parent conflict", "base_link already has the parent odom");
        rig.Logs("invert_tf:=true");
        rig.Set("publish_tf", false);
        OdometryMessage silent = rig.Drive(Frames[30..31]);
        rig.Set("publish_tf", true);
        rig.Set("invert_tf", true);
        OdometryMessage inverted = rig.Drive(Frames[31..32]);

        rig.Robot.Until(() => Transform(tf[^1]).Stamp == inverted.Stamp);
        Assert.Equal(("base_link", "vo"), (Transform(tf[^1]).Parent, Transform(tf[^1]).Child));
        Assert.Equal(0, (Transform(tf[^1]).ParentFromChild * inverted.Pose).Translation.Length, 1e-9);
        Assert.DoesNotContain(tf, message => Transform(message).Stamp == silent.Stamp);
        Assert.DoesNotContain("TF parent conflict", rig.Reports("posed", "").Keys);
    }

    [Fact]
    public void ItSaysWhenItWaitsAndWhenItIsLostAndThenPublishesNoPose()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        rig.Feed(Frames[0].Stamp - 1_000_000, Frames[0].Image);
        rig.Logs("Waiting for translation");
        Assert.Equal("Warning", rig.Reports("message", "Waiting for translation")["level"]);
        long lastSeen = rig.Drive(Frames[..30]).Stamp;
        rig.Logs("The scale is arbitrary");

        Array.ForEach(Frames[30..33], frame => rig.Feed(frame.Stamp, new(320, 240, new byte[320 * 240])));

        rig.Logs("Lost");
        Assert.Equal("Error", rig.Reports("state", "lost")["level"]);
        Assert.Equal(lastSeen, rig.Odometry[^1].Stamp);
        rig.Drive(Frames[33..60]);
    }

    private static TransformMessage Transform(byte[] message)
    {
        List<TransformMessage> transforms = [];
        TransformMessage.Read(message, new(), transforms);
        return Assert.Single(transforms);
    }

    /// <summary>The points stand just before the last byte and its padding.</summary>
    private static MapPoint[] Cloud(byte[] message)
    {
        CdrReader reader = new(message);
        reader.ReadHeaderStamp();
        int size = reader.ReadInt32() * reader.ReadInt32() * 16;
        return MemoryMarshal.Cast<byte, MapPoint>(message.AsSpan(message.Length - 4 - size, size)).ToArray();
    }

    private static bool HasColouredPoints(byte[] message) =>
        ImageMessage.Read(message, new()).Data.ToArray().Chunk(3).Count(rgb => rgb[0] != rgb[2]) > 1000;
}
