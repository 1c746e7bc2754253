using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Outputs;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Tests.Node;
using Sparrow.Ros.Tools;

namespace Sparrow.Ros.Tests.Health;

/// <summary>A recording gets the warnings that the node and <c>sparrow check</c> give, and no others.</summary>
public sealed class RecordingCheckTests
{
    private const long Period = CommonFields.Second / 20;
    private const long Hour = 3600 * CommonFields.Second;

    private static readonly Recording Good = new();

    private static readonly Dictionary<string, Recording> Faulty = new()
    {
        ["Doubtful mount: by TF"] = Good with { BaseFromCamera = Pose.Identity },
        ["No mount in TF: there is no transform from base_link to 'optical'"] = Good with { BaseFromCamera = null },
        ["No mount: there is no mount.txt"] = Good with { BaseFromCamera = null, Sources = Good.Sources with { CameraFrame = null } },
        ["No IMU mount: TF has no transform from 'imu' to 'optical'"] = Good with { ImuFromCamera = null },
        ["Wheels out of step: the last stamp of /odom is +3600 s"] = Good with { WheelClock = Hour },
        ["IMU out of step: the last stamp of /imu is -3600 s"] = Good with { ImuClock = -Hour },
        ["No usable exposure: the messages on /meta"] = Good with { Exposure = 0 },
        ["Lost frames: by their stamps, 20 %"] = Good with { StampOf = frame => frame + frame / 4 },
        ["Bad stamps: 100 images"] = Good with { StampOf = frame => frame / 2 },
        ["Constant stamps: the images' stamps have stopped"] = Good with { StampOf = frame => Math.Min(frame, 20) },
        ["Constant stamps: the images' stamps never"] = Good with { Sources = Good.Sources with { Stamping = Stamping.Constant } },
        ["No stamps"] = Good with { Sources = Good.Sources with { Stamping = Stamping.Zero } },
        ["Too dark"] = Good with { Image = new(64, 64, new byte[64 * 64]) },
    };

    public static TheoryData<string> Faults => [.. Faulty.Keys];

    [Fact]
    public void AGoodRecordingHasNoFault() => Assert.Empty(Check(Good, ScaleSource.Auto));

    [Theory]
    [MemberData(nameof(Faults))]
    public void EachFaultIsNamedOnce(string fault) =>
        Assert.StartsWith($"bag: {fault}", Assert.Single(Check(Faulty[fault], ScaleSource.Auto)));

    [Fact]
    public void SensorsThatAreIgnoredAreNotJudged() =>
        Assert.Empty(Check(Good with { WheelClock = Hour, ImuClock = Hour, ImuFromCamera = null }, ScaleSource.None));

    [Theory]
    [InlineData(ScaleSource.Wheels, "No wheel odometry")]
    [InlineData(ScaleSource.Imu, "No IMU")]
    public void ASensorThatWasAskedForIsMissed(ScaleSource source, string fault) =>
        Assert.StartsWith($"bag: {fault}:", Assert.Single(Check(Good with { Sources = new() }, source)));

    private static List<string> Check(Recording recording, ScaleSource source)
    {
        List<string> warnings = [];
        WarningHistory history = new();
        RecordingCheck check = new("bag", recording, source, history, new CallbackLogger(warnings.Add));
        check.Begin("base_link", recording.ImuFromCamera);
        recording.Read().ToList().ForEach(check.Add);
        check.End();
        Assert.Equal(warnings.Count, history.All.Count);
        return warnings;
    }

    private sealed record Recording : IRecording
    {
        public CameraCalibration? Calibration => null;

        public Pose? BaseFromCamera { get; init; } = Pose.BodyFromOptical;

        public Pose? ImuFromCamera { get; init; } = Pose.Identity;

        public int? FrameCount => 200;

        public RecordingSources Sources { get; init; } =
            new() { Wheels = "/odom", Imu = "/imu", Exposure = "/meta", CameraFrame = "optical", ImuFrame = "imu" };

        public GreyImage Image { get; init; } = TestRobot.Frames[0].Image;

        public double Exposure { get; init; } = 5;

        public long WheelClock { get; init; }

        public long ImuClock { get; init; }

        /// <summary>In periods.</summary>
        public Func<int, int> StampOf { get; init; } = frame => frame;

        public IEnumerable<Reading> Read() => Enumerable.Range(0, FrameCount ?? 0).Select(frame => (1 + StampOf(frame)) * Period)
            .SelectMany(stamp => (Reading[])
            [
                new WheelReading(stamp + WheelClock, Pose.Identity),
                new InertialReading(stamp + ImuClock, default, default),
                new FrameReading(stamp, Image, Exposure),
            ]);

        public void Dispose()
        {
        }
    }
}
