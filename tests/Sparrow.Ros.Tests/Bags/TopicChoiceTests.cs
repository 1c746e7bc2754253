using Sparrow.Formats;
using Sparrow.Ros.Bags;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Tests.Bags;

public sealed class TopicChoiceTests
{
    private static readonly BagTopic[] RealSense =
    [
        new("/d455/infra1/image_rect_raw", RosTypes.Image), new("/d455/infra1/image_rect_raw/compressed", RosTypes.CompressedImage),
        new("/d455/infra1/camera_info", RosTypes.CameraInfo), new("/d455/infra1/metadata", RosTypes.RealSenseMetadata),
        new("/d455/depth/image_rect_raw", RosTypes.Image), new("/d455/depth/camera_info", RosTypes.CameraInfo),
        new("/d455/depth/metadata", RosTypes.RealSenseMetadata),
    ];

    private readonly List<string> warnings = [];

    [Fact]
    public void DepthAndCompressedCopiesAreNoOtherCamera()
    {
        TopicChoice choice = new("bag", RealSense, [], warnings.Add);

        Assert.Equal((RealSense[0], RealSense[2], RealSense[3]), (choice.Image, choice.Info, choice.Exposure));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("image_raw image_raw/zstd image_raw/compressedDepth image_raw/mine", "image_raw")]
    [InlineData("image_raw/zstd image_raw/compressed image_raw/h264", "image_raw/compressed")]
    [InlineData("image_raw image_mono image_rect_color image_rect/compressed", "image_raw")]
    [InlineData("image_raw/zstd", "image_raw/zstd")]
    public void OfOneCamerasCopiesTheRawestThatCanBeReadIsChosen(string recorded, string chosen)
    {
        BagTopic info = new("/c/camera_info", RosTypes.CameraInfo);
        IEnumerable<BagTopic> images =
            recorded.Split().Select(name => new BagTopic($"/c/{name}", name.Contains('/') ? RosTypes.CompressedImage : RosTypes.Image));
        TopicChoice choice = new("bag", [.. images, info, info with { Name = "/other/camera_info" }], [], warnings.Add);

        Assert.Equal(($"/c/{chosen}", info), (choice.Image.Name, choice.Info));
    }

    [Fact]
    public void ABagOfVideoPacketsIsNamedAsThat() => Assert.Contains(
        "only video (H.264, H.265, AV1 or the like) on /c/ffmpeg",
        Assert.Throws<InputException>(() => new TopicChoice("bag", [new("/c/ffmpeg", RosTypes.Video[0])], [], warnings.Add)).Message);

    [Theory]
    [InlineData("/d455/imu /d455/gyro/sample /d455/accel/sample", "", "/d455/imu")]
    [InlineData("/imu/data /imu/data_raw", "", "/imu/data_raw")]
    [InlineData("/imu/data /d455/imu", "/imu/data", "/imu/data")]
    [InlineData("/imu/data /d455/imu", "", null)]
    public void TheImuIsTheWholeAndUnfilteredOne(string recorded, string named, string? chosen)
    {
        BagTopic[] topics = [RealSense[0], .. recorded.Split().Select(name => new BagTopic(name, RosTypes.Imu))];

        Assert.Equal(chosen, new TopicChoice("bag", topics, named == "" ? [] : [named], warnings.Add).Imu?.Name);
        Assert.Equal(chosen is null, warnings.Exists(warning => warning.Contains("several IMU topics", StringComparison.Ordinal)));
    }

    [Fact]
    public void ACompressedTopicFindsItsDriversOthers() =>
        Assert.Equal(RealSense[2], new TopicChoice("bag", RealSense, [RealSense[1].Name], warnings.Add).Info);

    [Fact]
    public void ACameraDoesNotBorrowAnothersCalibration() =>
        Assert.Null(new TopicChoice("bag", [.. RealSense, new("/rear/image", RosTypes.Image)], ["/rear/image"], warnings.Add).Info);

    [Theory]
    [InlineData("/exposure_time", RosTypes.Float32, true)]
    [InlineData("/camera/metadata", RosTypes.Diagnostics, true)]
    [InlineData("/camera/meta", RosTypes.FlirMetadata, true)]
    [InlineData("/battery", RosTypes.Float32, false)]
    [InlineData("/diagnostics", RosTypes.Diagnostics, false)]
    public void AnExposureIsKnownByTypeAndName(string name, string type, bool isExposure) =>
        Assert.Equal(isExposure, new TopicChoice("bag", [RealSense[0], new(name, type)], [], warnings.Add).Exposure is not null);

    [Theory]
    [InlineData("/odom /sparrow/odom /ground_truth/odom", "", "/odom")]
    [InlineData("/odometry/filtered /wheel/odometry", "", "/wheel/odometry")]
    [InlineData("/odom /odometry/filtered", "/odom", "/odom")]
    [InlineData("/ground_truth", "", null)]
    public void TheWheelsAreNeverAnEstimateOrTheTruth(string recorded, string named, string? chosen)
    {
        Assert.Equal(chosen, WithOdometry(recorded, named).Wheels?.Name);
        Assert.Empty(warnings);
    }

    [Fact]
    public void AmbiguousOdometryIsListedAndLeftOut()
    {
        Assert.Null(WithOdometry("/odom /odometry/filtered", "").Wheels);
        Assert.Equal(
            ["bag: has several odometry topics; choose one with --topic: /odom, /odometry/filtered; going on with none"], warnings);
    }

    [Fact]
    public void AWrongNameListsTheRightOnes() => Assert.Equal(
        "bag: has no topic /odo that Sparrow can use; it has /d455/infra1/image_rect_raw, /odom",
        Assert.Throws<InputException>(() => WithOdometry("/odom", "/odo")).Message);

    private TopicChoice WithOdometry(string recorded, string named) => new(
        "bag", [RealSense[0], .. recorded.Split(' ').Select(name => new BagTopic(name, RosTypes.Odometry))], named == ""
            ? []
            : [named], warnings.Add);
}
