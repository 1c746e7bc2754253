using Sparrow.Dds;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Outputs;
using Sparrow.Ros.Sensors;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>What the node must not spend: work that nobody wants, garbage, and ever more memory.</summary>
public sealed class NodeCostTests
{
    [Fact]
    public void OutputsThatNobodySubscribesToAreNotMade()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();

        rig.Drive(TestRobot.Frames[..50]);
        rig.Reports("state", "tracking");

        Assert.Equal(["/diagnostics", "/rosout", "/sparrow/odom", "/tf"], rig.Graph.UsedTopics);
    }

    /// <summary>One thread plays the parts of both the graph's and the tracking thread, around the odometer.</summary>
    [Fact]
    public void AFrameMakesNoGarbageOnItsWayInOrOut()
    {
        using TestRobot robot = new();
        using CycloneGraph graph = new(new("/", "sparrow"), robot.Network);
        NodeContext node = new(graph, new([]), _ => { });
        using NodeInputs inputs = new(node);
        using NodeOutputs outputs = new(node, inputs.Robot);
        TopicWriter Advertise(string topic, string type) => new(robot.Graph, topic, type, new(10));
        TopicWriter images = Advertise("/image_raw", RosTypes.Image), info = Advertise("/camera_info", RosTypes.CameraInfo),
            exposures = Advertise("/exposure", RosTypes.Diagnostics), wheels = Advertise("/wheel_odom", RosTypes.Odometry);
        TopicWriter imu = Advertise("/imu", RosTypes.Imu);
        Patience.Until(() => imu.Subscribers > 0, inputs.Spin);
        Patience.Until(() => images.Subscribers * info.Subscribers * exposures.Subscribers * wheels.Subscribers > 0, inputs.Spin);

        long GarbageOf(SimulatedFrame sent)
        {
            long received = inputs.Camera.Received;
            info.Publish(CameraInfoConversion.ToMessage(TestRobot.Scenario.Calibration, "camera", out _).Write(info.Cdr, sent.Stamp));
            exposures.Publish(new ExposureMessage(sent.Stamp, sent.Exposure).Write(exposures.Cdr, "camera"));
            wheels.Publish(new OdometryMessage(sent.Stamp, "odom", "base_link", sent.WheelOdomFromBase).Write(wheels.Cdr));
            imu.Publish(new ImuMessage(sent.Stamp, "imu", default, default).Write(imu.Cdr));
            images.Publish(ImageMessage.From(sent.Stamp, "camera", sent.Image).Write(images.Cdr));
            long garbage = 0;
            Patience.Until(
                () => inputs.Camera.Received > received && inputs.Camera.Calibration.IsDescribed, () => garbage += Garbage(inputs.Spin));
            return garbage + Garbage(() =>
            {
                ReceivedImage frame = inputs.Camera.Frames.Take()!;
                Assert.NotNull(inputs.Camera.Calibration.For(frame.Pixels.Image));
                outputs.Publish(new() { Stamp = sent.Stamp, OdomFromBase = inputs.Robot.Mount(frame.Header.Frame) ?? Pose.Identity });
                inputs.Camera.Frames.Return(frame);
            });
        }

        long[] garbage = [.. TestRobot.Frames.Select(GarbageOf)];

        // Buffers are made at first, and discovery allocates whenever it has news.
        Assert.InRange(garbage.Count(bytes => bytes > 0), 1, garbage.Length / 8);
    }

    [Fact]
    public void TheMapAndThePathStayBoundedAndReachBackToTheStart()
    {
        using TestRobot robot = new();
        using CycloneGraph graph = new(new("/", "sparrow"), robot.Network);
        using MapPublisher publisher = new(new(graph, new([]), _ => { }));
        MapPoint[] points = new MapPoint[10];
        for (int frame = 1; frame <= 8 * 3600 * 10; frame++)
        {
            publisher.Add(points);
            publisher.Add(new StampedPose(frame, Pose.Identity));
        }

        List<byte[]> maps = robot.Listen("/sparrow/map", RosTypes.PointCloud, latched: true);
        List<byte[]> paths = robot.Listen("/sparrow/path", RosTypes.Path, latched: true);
        robot.Until(() => maps.Count * paths.Count > 0);

        CdrReader map = new(maps[0]), path = new(paths[0]);
        Assert.Equal((288_000, 288_000), (map.ReadHeaderStamp(), path.ReadHeaderStamp()));
        Assert.InRange(map.ReadInt32() * map.ReadInt32(), MapPublisher.MaxPoints / 2, MapPublisher.MaxPoints);
        Assert.InRange(path.ReadInt32(), MapPublisher.MaxPoses / 2, MapPublisher.MaxPoses + 1);
        Assert.Equal(1, path.ReadHeaderStamp());
    }

    private static long Garbage(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
