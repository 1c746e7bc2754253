using System.Globalization;
using Sparrow.Dds;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Health;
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
        using NodeRig rig = new("-p", "map.mode:=build");
        rig.Robot.SendInfo();

        rig.Drive(TestRobot.Frames[..50], _ => rig.Robot.Until(() => rig.Outputs.Site!.Run.BackEnd.IsIdle));
        rig.Reports("map", "located");

        Assert.Equal(["/diagnostics", "/rosout", "/sparrow/odom", "/tf"], rig.Graph.UsedTopics);
    }

    [Fact]
    public void OdometryAndDiagnosticsBeginWithTheirFirstSubscriber()
    {
        using TestRobot robot = new();
        using WatchedGraph graph = new(new CycloneGraph(new("/", "sparrow"), robot.Network));
        NodeContext node = new(graph, new([]), _ => { });
        using NodeInputs inputs = new(node);
        using NodeOutputs outputs = new(node, inputs.Robot);
        HealthReporter health = new(node, inputs, outputs);
        int frames = 0;
        void Step()
        {
            // A change of state is reported at once.
            frames++;
            TrackingState state = frames % 2 == 0 ? TrackingState.Lost : TrackingState.Tracking;
            outputs.Publish(new() { Stamp = frames, OdomFromBase = Pose.Identity });
            health.Update(new() { Tracked = frames, State = state, Health = HealthTotals.None });
            robot.Graph.Spin(TimeSpan.FromMilliseconds(2));
        }

        Step();
        Assert.Equal(["/rosout", "/tf"], graph.UsedTopics);

        List<byte[]> odometry = robot.Listen("/sparrow/odom", RosTypes.Odometry);
        List<byte[]> diagnostics = robot.Listen("/diagnostics", RosTypes.Diagnostics);
        Patience.Until(() => odometry.Count * diagnostics.Count > 0, Step);
        Assert.True(double.Parse(NodeRig.Values(diagnostics[0])["process_cpu_s"], CultureInfo.InvariantCulture) > 0);
    }

    [Fact]
    public void ADescribedCameraIsSetUpOnceAndBeforeItsFirstImage()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        rig.Logs("are tracked at");

        rig.Feed(TestRobot.Frames[0].Stamp, TestRobot.Frames[0].Image);

        Assert.Single(rig.Log.Split('\n'), line => line.Contains("are tracked at", StringComparison.Ordinal));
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
        robot.Listen("/sparrow/odom", RosTypes.Odometry);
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
        NodeContext node = new(graph, new([]), _ => { });
        using MapPublisher publisher = new(node, new(node.Log));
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
