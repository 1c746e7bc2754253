using Sparrow.Formats.Outputs;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Tests.Messages;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>The node with the robot's other sensors, and with a camera that fails.</summary>
public sealed class NodeSensorTests
{
    private static SimulatedFrame[] Frames => TestRobot.Frames;

    [Fact]
    public void WhileTheCameraIsSilentThePoseGoesOnAndIsRecordedAndLateImagesDoNoHarm()
    {
        using ScratchFolder scratch = new();
        using NodeRig rig = new("-p", $"output_dir:={scratch.Root}");
        void SendWheels(SimulatedFrame frame) => SendWheelsTo(rig, frame);
        rig.Robot.SendInfo();
        rig.Robot.SendMount();
        rig.Drive(Frames[..40], SendWheels);

        Array.ForEach(Frames[40..56], SendWheels);
        rig.Robot.Until(() => rig.Odometry[^1].Stamp >= Frames[53].Stamp);
        rig.Logs("The images have stopped");
        OdometryMessage[] blind = [.. rig.Odometry.Where(pose => pose.Stamp > Frames[39].Stamp)];
        rig.Feed(Frames[40].Stamp, Frames[40].Image);
        rig.Drive(Frames[56..], SendWheels);
        Assert.Equal("1", rig.Reports("state", "tracking")["dropped"]);
        RunSummary summary = rig.Stop()!;

        Assert.Equal(Frames[40..(40 + blind.Length)].Select(frame => frame.Stamp), blind.Select(pose => pose.Stamp));
        Assert.Equal(Frames[53].WheelOdomFromBase.Translation.X, blind[13].Pose.Translation.X, 0.15);
        Assert.Equal(Frames.Length - 16, summary.Frames);
        Assert.InRange(summary.PosedWithoutImage, 14, 15);
        Assert.Equal(
            rig.Odometry.Select(pose => $"{pose.Stamp / 1e9m:F9} {pose.Pose.Translation.X:F6}"),
            File.ReadLines(scratch["odometry.csv"]).Skip(1).Select(row => row.Split(',')).Select(row => $"{row[0]} {row[2]}"));
    }

    [Fact]
    public void ImagesThatWaitForAStalledTrackerAreNotMissing()
    {
        using ManualResetEventSlim stalled = new();
        using ManualResetEventSlim freed = new();
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        rig.Robot.SendMount();
        rig.Drive(Frames[..30], frame => SendWheelsTo(rig, frame));
        rig.Graph.Publishing = topic =>
        {
            if (topic == "/sparrow/odom")
            {
                stalled.Set();
                freed.Wait(Patience.Limit);
            }
        };

        foreach (SimulatedFrame frame in Frames[30..45])
        {
            SendWheelsTo(rig, frame);
            rig.Robot.SendImage(frame.Stamp, frame.Image);
            rig.Robot.Until(() => stalled.IsSet);
        }

        // The second report comes a second after the first, which is longer than the silence that counts as a stop.
        rig.Reports("images", "45");
        rig.Reports("images", "45");
        freed.Set();
        rig.Robot.Until(() => rig.Odometry[^1].Stamp == Frames[44].Stamp);

        Assert.Equal("0", rig.Reports("images", "45")["posed_without_image"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnImuIsHeardWhateverItsQos(bool reliable)
    {
        using NodeRig rig = new("-r", "imu:=/imu/data");
        rig.Robot.SendInfo();
        rig.Robot.Writer("/imu/data", RosTypes.Imu, new(10, reliable))
            .Publish(new ImuMessage(Frames[0].Stamp, "imu_link", default, default).Write(new()));
        rig.Feed(Frames[0].Stamp, Frames[0].Image);

        rig.Reports("No IMU mount", "from 'imu_link' to 'camera'");
    }

    [Theory]
    [InlineData(1, "gyroscope_bias", "rad/s")]
    [InlineData(1 / Imu.Gravity, "IMU in g", "multiplied by 9.8")]
    public void WhatTheMotionShowsOfTheImuIsReportedAndSaved(double unit, string key, string text)
    {
        using ScratchFolder scratch = new();
        using NodeRig rig = new("-p", $"output_dir:={scratch.Root}");
        Queue<SimulatedImuReading> readings = new(new SimulatedRobot(TestRobot.Scenario with { Imu = Imu.Cheap }).RecordImu());
        rig.Robot.SendInfo();
        rig.Robot.SendMount();
        rig.Robot.Latch("/tf_static", RosTypes.Transforms, new TransformMessage(0, "base_link", "imu", Imu.Cheap.BaseFromImu).Write(new()));
        rig.Drive(Frames, frame =>
        {
            while (readings.TryPeek(out SimulatedImuReading next) && next.Stamp <= frame.Stamp + CommonFields.Second / 10)
            {
                ImuMessage message = new(readings.Dequeue().Stamp, "imu", next.AngularVelocity, unit * next.SpecificForce);
                rig.Robot.Writer("/imu", RosTypes.Imu).Publish(message.Write(new()));
            }

            SendWheelsTo(rig, frame);
        });

        Dictionary<string, string> values = rig.Reports(key, text);
        rig.Stop();

        Assert.StartsWith("<origin xyz=\"0.2 0 0.5\" rpy=\"-1.6", values["camera_origin"]);
        Assert.Contains("rad/s", values["gyroscope_bias"]);
        Assert.Contains($"\"{key}\":", File.ReadAllText(scratch["summary.json"]));
    }

    [Fact]
    public void AnImuUnderAnotherNameIsSuggested()
    {
        using NodeRig rig = new();
        rig.Robot.Graph.Advertise("/imu/data", RosTypes.Imu, new(1));

        rig.Reports("IMU not used", "-r imu:=/imu/data");
    }

    [Fact]
    public void VideoIsNamedAsThat()
    {
        using NodeRig rig = new();
        rig.Robot.Graph.Advertise("/image_raw/ffmpeg", RosTypes.Video[0], new(1));
        rig.Reports("No images", "/image_raw/ffmpeg has video");

        rig.Robot.Send("/image_raw/compressed", RosTypes.CompressedImage, HandWritten.Compressed(1, "h264", [0, 0, 0, 1, 0x67]));
        rig.Reports("message", "the images are H.264 video");
    }

    [Fact]
    public void ConstantStampsAreNamedAndTheTimeOfArrivalIsUsed()
    {
        using NodeRig rig = new();
        rig.Robot.SendInfo();
        Array.ForEach(Frames[..15], frame => rig.Feed(Frames[0].Stamp, frame.Image));

        Assert.Equal("7", rig.Reports("Constant stamps", "never change")["tracked"]);
    }

    private static void SendWheelsTo(NodeRig rig, SimulatedFrame frame) => rig.Robot.Send(
        "/wheel_odom", RosTypes.Odometry, new OdometryMessage(frame.Stamp, "odom", "base_link", frame.WheelOdomFromBase).Write(new()));
}
