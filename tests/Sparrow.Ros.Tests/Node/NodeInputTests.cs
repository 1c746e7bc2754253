using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Dds;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;
using Sparrow.Ros.Tests.Messages;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>The node with drivers as they really are.</summary>
public sealed class NodeInputTests
{
    private static SimulatedFrame[] Frames => TestRobot.Frames;

    [Fact]
    public void ABestEffortCameraIsHeardAndItsQosNamed()
    {
        using NodeRig rig = new("-r", "image_raw:=/front/image");
        rig.Robot.SendInfo(topic: "/front/camera_info");
        rig.Robot.Writer("/front/image", RosTypes.Image, new(1, Reliable: false));

        Patience.Until(() => rig.Handled > 0, () => rig.Robot.SendImage(Frames[0].Stamp, Frames[0].Image, "/front/image"));

        Assert.NotEqual("0", rig.Reports("QoS mismatch avoided", "/front/image is published best effort")["tracked"]);
    }

    [Fact]
    public void CompressedImagesAreTakenOnlyWhereNoRawOnesCome()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        using Mat image = Mat.FromPixelData(240, 320, MatType.CV_8UC1, Frames[0].Image.Bytes.ToArray());
        TopicWriter compressed = rig.Robot.Writer("/image_raw/compressed", RosTypes.CompressedImage);

        compressed.Publish(HandWritten.Compressed(Frames[0].Stamp, "mono8; jpeg compressed ", image.ImEncode(".jpg")));
        rig.Robot.Until(() => rig.Handled == 1);

        long stamp = Frames[0].Stamp;
        Patience.Until(() => compressed.Subscribers == 0, () => rig.Feed(stamp += 50_000_000, Frames[0].Image));
    }

    [Fact]
    public void CameraInfoThatWasLatchedBeforeTheNodeStartedIsFound()
    {
        TestRobot robot = new();
        TopicWriter info = new(robot.Graph, "/camera_info", RosTypes.CameraInfo, new(1, Latched: true));
        info.Publish(CameraInfoConversion.ToMessage(TestRobot.Scenario.Calibration, "camera", out _).Write(info.Cdr, 0));
        using NodeRig rig = new(robot);

        rig.Feed(Frames[0].Stamp, Frames[0].Image);

        rig.Logs("Images of 320x240 are tracked");
    }

    [Fact]
    public void ItWaitsForCameraInfoSaysSoAndRefusesAWrongOne()
    {
        using NodeRig rig = new();
        rig.Robot.SendImage(Frames[0].Stamp, Frames[0].Image);
        rig.Logs("No calibration: waiting for /camera_info");

        rig.Robot.SendInfo(Optics.Ideal(640, 480));
        Assert.Equal(
            "Error", rig.Reports("Wrong calibration", "/camera_info: it describes images of 640x480, but they are 320x240")["level"]);

        rig.Robot.SendInfo();
        rig.Drive(Frames[1..30]);
    }

    [Theory]
    [InlineData(RosTypes.FlirMetadata)]
    [InlineData(RosTypes.RealSenseMetadata)]
    [InlineData(RosTypes.Diagnostics)]
    [InlineData(RosTypes.Float32)]
    public void TheExposureIsFoundByItsTypeAndMayStop(string type)
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        void SendExposure(SimulatedFrame frame) => rig.Robot.Writer("/exposure", type).Publish(type switch
        {
            RosTypes.FlirMetadata => HandWritten.Flir(frame.Stamp, (int)(100 * frame.Exposure), 20),
            RosTypes.RealSenseMetadata => HandWritten.RealSense(frame.Stamp, $$"""{"actual_exposure":{{1000 * frame.Exposure:0}}}"""),
            RosTypes.Diagnostics => HandWritten.Libcamera(frame.Stamp, ["ExposureTime", $"{1000 * frame.Exposure:0}"]),
            _ => HandWritten.Message(false, (float)frame.Exposure),
        });

        rig.Drive(Frames[..25], SendExposure);
        rig.Reports("exposure_source", type);
        rig.Drive(Frames[25..40]);

        Assert.Equal("0", rig.Reports("state", "tracking")["restarts"]);
    }

    [Fact]
    public void TheExposureIsPickedFromAmongAllNodesDiagnostics()
    {
        using NodeRig rig = new("-r", "exposure:=/diagnostics");
        rig.Robot.SendInfo();
        void Report(long stamp, string key, string frame) =>
            rig.Robot.Send("/diagnostics", RosTypes.Diagnostics, HandWritten.Libcamera(stamp, [key, "5000"], frame: frame));
        Patience.Until(() => rig.Robot.Writer("/diagnostics", RosTypes.Diagnostics).Subscribers == 2);
        rig.Feed(Frames[0].Stamp, Frames[0].Image);

        foreach (SimulatedFrame frame in Frames[1..12])
        {
            Report(frame.Stamp, "ExposureTime", TestRobot.CameraFrame);
            Report(frame.Stamp, "Voltage", "");
            Report(0, "Voltage", "");
            rig.Feed(frame.Stamp, frame.Image);
        }

        rig.Reports("exposure_source", RosTypes.Diagnostics);
        foreach (SimulatedFrame frame in Frames[12..24])
        {
            Report(frame.Stamp, "ExposureTime", "rear_camera");
            rig.Feed(frame.Stamp, frame.Image);
        }

        rig.Reports("exposure_source", "none");
    }

    [Theory]
    [InlineData("/image_rect/compressed", true)]
    [InlineData("/front/image_raw/compressed", false)]
    public void TheCompressedTopicsOwnNameTellsWhetherItIsRectified(string topic, bool isRectified)
    {
        using TestRobot robot = new();
        RosArguments arguments = new(["-r", $"image_raw/compressed:={topic}"]);
        using CycloneGraph graph = new(arguments.Node, robot.Network);
        using CameraInput camera = new(new(graph, arguments, _ => { }));
        CameraCalibration distorted = new(TestRobot.Scenario.Calibration.Sensor, new RadialTangentialLens(-0.1, 0.01, 0, 0));
        TopicWriter info = new(robot.Graph, "/camera_info", RosTypes.CameraInfo, new(1, Latched: true));
        info.Publish(CameraInfoConversion.ToMessage(distorted, "camera", out _).Write(info.Cdr, 0));

        Patience.Until(() => camera.Calibration.IsDescribed, () =>
        {
            camera.Refresh();
            graph.Spin(TimeSpan.FromMilliseconds(2));
        });

        Assert.Equal(isRectified, camera.Calibration.For(Frames[0].Image)!.Lens is PinholeLens);
    }

    [Fact]
    public void BadStampsAreCountedOutAndALoopedBagCarriesOnWithoutAJump()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        OdometryMessage end = rig.Drive(Frames[..40]);
        Array.ForEach([Frames[39].Stamp, Frames[38].Stamp, 0], stamp => rig.Feed(stamp, Frames[39].Image));

        OdometryMessage again = rig.Drive(Frames[..40]);

        Assert.Equal("3", rig.Reports("restarts", "1")["dropped"]);
        Assert.InRange((again.Pose.Translation - end.Pose.Translation).Length / end.Pose.Translation.Length, 0.5, 2);
        Assert.True(again.Pose.Translation.Length > 1.4 * end.Pose.Translation.Length);
    }

    [Fact]
    public void ACameraThatDropsFramesPausesAndComesBackAtAnotherSizeIsFollowed()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        rig.Drive(Frames[..30]);
        rig.Drive(Frames[30..40].Where((_, index) => index % 3 == 0));
        double travelled =
            rig.Drive(Frames[40..45].Select(frame => frame with { Stamp = frame.Stamp + 5 * CommonFields.Second })).Pose.Translation.Length;

        Scenario smaller =
            TestRobot.Scenario with { Calibration = Optics.Ideal(256, 192), FirstStamp = Frames[0].Stamp + 10 * CommonFields.Second };
        rig.Robot.SendInfo(smaller.Calibration);
        OdometryMessage last = rig.Drive(new SimulatedRobot(smaller).Record().Skip(45));

        rig.Logs("Images of 256x192");
        Assert.True(last.Pose.Translation.Length > 1.2 * travelled);
    }

    [Fact]
    public void MalformedAndOversizedMessagesAreCountedAndTheNodeCarriesOn()
    {
        using NodeRig rig = new();
        Random random = new(5);
        (string, string) exposure = ("/exposure", RosTypes.RealSenseMetadata);
        (string, string)[] truncated = [("/tf", RosTypes.Transforms), ("/wheel_odom", RosTypes.Odometry), exposure];
        (string, string)[] damaged = [("/camera_info", RosTypes.CameraInfo), ("/image_raw", RosTypes.Image), exposure];
        foreach ((string topic, string type) in truncated)
        {
            byte[] good = FuzzTests.Good(type);
            rig.Robot.Send(topic, type, good.AsSpan(0, good.Length - 8));
        }

        rig.Robot.Send("/image_raw", RosTypes.Image, HandWritten.Image(9000, 64, "mono8", 9000, new byte[9000 * 64]));
        rig.Robot.Send("/image_raw", RosTypes.Image, HandWritten.Image(320, 240, "mono8", 320, new byte[100]));
        Assert.Contains("do not hold 320x240 pixels", rig.Reports("malformed", "5")["Bad messages on /image_raw"]);

        foreach ((string topic, string type) in damaged)
        {
            byte[] good = FuzzTests.Good(type);
            for (int trial = 0; trial < 100; trial++)
            {
                rig.Robot.Writer(topic, type).Publish([.. good[..4], .. FuzzTests.Damage(good[4..], random)]);
            }

            rig.Robot.Writer(topic, type).Flush(Patience.Limit);
        }

        rig.Reports("image_rate_hz", "");
        rig.Robot.SendMount();
        rig.Robot.SendInfo();
        rig.Drive(Frames[..40]);
    }
}
