using Sparrow.Cameras;
using Sparrow.Dds;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Node;
using Sparrow.Ros.Tools;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

public sealed class CheckupTests : IDisposable
{
    private readonly TestRobot robot = new();

    private static SimulatedFrame[] Frames => TestRobot.Frames;

    public void Dispose() => robot.Dispose();

    [Fact]
    public void AGoodRobotHasNoFault()
    {
        CheckReport report = Check(Frames[..15], prepare: () =>
        {
            robot.SendInfo();
            robot.SendMount();
            robot.Send("/exposure", RosTypes.Float64, Messages.HandWritten.Message(false, 8.0));
        });

        Assert.Empty(report.Faults);
        Assert.Equal(["Images", "Calibration", "Exposure", "Mount"], report.Found.Select(line => line.Split(':')[0]));
    }

    [Fact]
    public void WithNoCameraThatIsSaidFirst() => AssertNames(Check([]), "No images: nobody publishes /image_raw", "No calibration");

    [Fact]
    public void ABadRobotHasEachFaultNamed()
    {
        CheckReport report = Check(Frames[..24].Where((_, index) => index % 4 != 2), buffer: 50_000, prepare: () =>
        {
            robot.SendInfo(Optics.Ideal(640, 480));
            robot.Send("/tf_static", RosTypes.Transforms, new TransformMessage(1, "world", "base_link", Pose.Identity).Write(new()));
            robot.Graph.Advertise("/wheel_odom", RosTypes.Path, new(1));
        });

        AssertNames(
            report, "Wrong calibration", "Lost frames: by their stamps, 26 %", "Small socket buffer", "sysctl -w net.core.rmem_max",
                "No exposure",
            "No mount in TF", "QoS mismatch: a publisher of /tf_static is volatile", "TF parent conflict", "Wrong type on /wheel_odom");
    }

    [Fact]
    public void AMatrixOfAnotherSizeDrawsAWarning()
    {
        Pinhole sensor = Optics.Ideal().Sensor with { Cx = 80, Cy = 60 };

        AssertNames(Check(Frames[..2], prepare: () => robot.SendInfo(new(sensor, new PinholeLens()))), "Doubtful calibration", "160x120");
    }

    [Fact]
    public void AFrameThatIsNotOpticalDrawsAWarning() =>
        AssertNames(Check(Frames[..2], prepare: () => robot.SendMount(Pose.Identity)), "Doubtful mount");

    [Fact]
    public void WheelsOnAnotherClockAreNamed()
    {
        OdometryMessage wheels = new(Frames[0].Stamp - 60 * CommonFields.Second, "odom", "base_link", Pose.Identity);

        AssertNames(
            Check(Frames[..2], prepare: () =>
                robot.Send("/wheel_odom", RosTypes.Odometry, wheels.Write(new()))), "Wheels out of step", "-60 s");
    }

    [Fact]
    public void AnImuIsFoundWithItsMount()
    {
        CheckReport report = Check(Frames[..2], prepare: () =>
        {
            robot.SendMount();
            robot.Latch("/tf_static", RosTypes.Transforms, new TransformMessage(0, "base_link", "imu", Pose.Identity).Write(new()));
            robot.Send("/imu", RosTypes.Imu, new ImuMessage(Frames[0].Stamp, "imu", default, new(0, 0, 9.8)).Write(new()));
        });

        Assert.Equal(["IMU: 1 readings on /imu", "IMU's mount: imu is 0.539 m from the camera"], report.Found.TakeLast(2));
    }

    [Fact]
    public void AnImuWithNoMountOnAnotherClockIsNamed()
    {
        ImuMessage imu = new(Frames[0].Stamp + 60 * CommonFields.Second, "imu", default, default);

        AssertNames(
            Check(Frames[..2], prepare: () => robot.Send("/imu", RosTypes.Imu, imu.Write(new()))),
            "No IMU mount: TF has no transform from 'imu' to 'camera'",
            "IMU out of step: the last stamp of /imu is +60 s");
    }

    [Theory]
    [InlineData(0.08, 0, "Too dark")]
    [InlineData(0.03, 120, "Too little texture")]
    [InlineData(1, 200, "Too bright")]
    public void PoorImagesAreNamed(double contrast, int offset, string fault)
    {
        Random noise = new(6);
        GreyImage poor =
            new(
                320,
                240,
                Frames[0].Image.Bytes.ToArray().Select(grey => byte.CreateSaturating(contrast * grey + offset + noise.Next(5))).ToArray());

        AssertNames(Check([Frames[0] with { Image = poor }]), fault);
    }

    private static void AssertNames(CheckReport report, params string[] texts) =>
        Assert.All(texts, text => Assert.Contains(text, string.Join('\n', report.Faults)));

    private CheckReport Check(IEnumerable<SimulatedFrame> frames, Action? prepare = null, int buffer = 4 << 20)
    {
        using WatchedGraph graph = new(new CycloneGraph(new("/", "check"), robot.Network)) { ReceiveBuffer = buffer };
        using Checkup checkup = new(graph, new([]), _ => { });
        using CancellationTokenSource stop = new();
        Task<CheckReport> running = OwnThread.Run(() => checkup.Run(stop.Token));
        try
        {
            prepare?.Invoke();
            foreach (SimulatedFrame frame in frames)
            {
                int before = checkup.Images;
                robot.SendImage(frame.Stamp, frame.Image);
                robot.Until(() => checkup.Images > before);
            }
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny([running], CancellationToken.None);
        }

        return running.Result;
    }
}
