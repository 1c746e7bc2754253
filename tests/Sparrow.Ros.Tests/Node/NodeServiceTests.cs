using Sparrow.Formats.Parameters;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Tests.Messages;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>Services, parameters, the log and the clock.</summary>
public sealed class NodeServiceTests
{
    private static SimulatedFrame[] Frames => TestRobot.Frames;

    [Fact]
    public void ParametersAreListedDescribedReadAndSet()
    {
        using NodeRig rig = new("-r", "__ns:=/robot", "-p", "base_frame:=chassis");

        Assert.Equal(
            ParameterTable.All.Select(parameter => parameter.Name),
            rig.Call("list_parameters", RosTypes.ListParameters, 0, 0L).ReadStrings(100));
        Assert.Equal(
            ["scale.source", "scale.camera_height"], rig.Call("list_parameters", RosTypes.ListParameters, 1, "scale", 1L).ReadStrings(100));
        Assert.Equal(
            [4, 0], rig.Call("get_parameter_types", RosTypes.GetParameterTypes, 2, "base_frame", "nonsense").ReadBytes().ToArray());
        Assert.True(rig.Set("scale.camera_height", 2L).Success);

        CdrReader values = rig.Call("get_parameters", RosTypes.GetParameters, 3, "base_frame", "scale.camera_height", "nonsense");
        Assert.Equal(
            [3, "chassis", 2.0, null],
            (object?[])[values.ReadInt32(), values.ReadParameterValue(), values.ReadParameterValue(), values.ReadParameterValue()]);

        CdrReader description = rig.Call("describe_parameters", RosTypes.DescribeParameters, 1, "window.points");
        object[] fields = [0L, 0L, 1, "window.points", (byte)2, ParameterTable.Points.Description, "", false, false, 0, 1, 200L, 8000L, 1L];
        Assert.Equal(HandWritten.Message(false, fields)[20..], description.Rest.ToArray());
    }

    [Fact]
    public void ABadValueIsRefusedWithItsReason()
    {
        using NodeRig rig = new();
        (string Name, object Value, string Reason)[] attempts =
        [
            ("window.points", 5L, "from 200 to 8000"),
            ("publish_tf", "yes", "true or false"),
            ("scale.source", "height", "needs scale.camera_height"),
            ("scale.camera_height", double.NaN, "must be a number"),
            ("output_dir", "elsewhere", "read-only"),
            ("odom_fram", "a", "did you mean 'odom_frame'"),
        ];

        Assert.All(
            attempts,
            attempt =>
                Assert.Contains(attempt.Reason, rig.Set(attempt.Name, attempt.Value) is (false, string reason) ? reason : "accepted"));
    }

    [Fact]
    public void PauseResumeResetAndNewSettingsActOnARunningNode()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        double first = rig.Drive(Frames[..25]).Pose.Translation.Length;

        Assert.True(rig.Trigger("pause").Success);
        rig.Robot.SendImage(Frames[25].Stamp, Frames[25].Image);
        Assert.Equal("paused", rig.Reports("images", "26")["state"]);
        Assert.True(rig.Trigger("resume").Success);
        Assert.Equal(25, rig.Handled);

        Assert.True(rig.Set("window.points", 800L).Success);
        double second = rig.Drive(Frames[26..55]).Pose.Translation.Length;
        Assert.True(second > 1.3 * first);

        Assert.True(rig.Trigger("reset").Success);
        Assert.InRange(rig.Drive(Frames[55..]).Pose.Rotation.Angle, 0.1, 0.35);
        Assert.Equal((false, "output_dir: is not set: start the node with -p output_dir:=DIR"), rig.Trigger("save_map"));
    }

    [Fact]
    public void TheMapIsSavedInMidRunAndAgainAtTheEnd()
    {
        using ScratchFolder scratch = new();
        using NodeRig rig = new("-p", $"output_dir:={scratch.Root}");
        rig.Robot.SendInfo();
        rig.Drive(Frames[..30]);

        Assert.True(rig.Trigger("save_map").Success);
        Assert.InRange(new FileInfo(scratch["map.ply"]).Length, 5000, 1 << 20);
        Assert.Equal(File.ReadLines(scratch["online.txt"]).Last(), File.ReadLines(scratch["trajectory.txt"]).Last());

        rig.Drive(Frames[30..40]);
        Assert.Equal((40, 40), (rig.Stop()!.Frames, File.ReadLines(scratch["trajectory.txt"]).Count()));
    }

    [Fact]
    public void TheLogIsLatchedOnRosoutAndUnstampedImagesGetTheSimulatedTime()
    {
        using NodeRig rig = new("-r", "__ns:=/robot", "-p", "use_sim_time:=true");
        rig.Reports("No clock", "use_sim_time");
        List<byte[]> rosout = rig.Robot.Listen("/rosout", RosTypes.Log, latched: true);
        rig.Robot.Until(() => rosout.Count > 0);
        CdrReader entry = new(rosout[0]);
        entry.ReadStamp();
        Assert.Equal(
            (20, "robot.sparrow", "Waiting for images on /robot/image_raw"), (entry.ReadByte(), entry.ReadString(), entry.ReadString()));

        rig.Robot.SendInfo(topic: "/robot/camera_info");
        TopicWriter clock = rig.Robot.Writer("/clock", RosTypes.Clock);
        foreach (SimulatedFrame frame in Frames[..30])
        {
            clock.Publish(HandWritten.Message(false, HandWritten.Header(frame.Stamp)[..2]));
            rig.Feed(0, frame.Image, "/robot/image_raw");
        }

        rig.Reports("No stamps", "time of arrival");
        Assert.InRange(rig.Odometry[^1].Stamp, Frames[20].Stamp, Frames[29].Stamp);
    }
}
