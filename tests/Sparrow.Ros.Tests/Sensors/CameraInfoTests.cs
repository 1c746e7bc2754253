using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;
using Sparrow.Ros.Tests.Messages;

namespace Sparrow.Ros.Tests.Sensors;

public sealed class CameraInfoTests
{
    private static readonly CameraInfoMessage Info = new(
        "camera", 1080, 1440, "plumb_bob", [-0.2, 0.05, 0.001, 0.002, 0.01],
        [1000, 0, 719.5, 0, 1010, 539.5, 0, 0, 1],
        [900, 0, 700, 0, 0, 910, 530, 0, 0, 0, 1, 0]);

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BinningAndARegionOfInterestAreApplied(bool bigEndian)
    {
        byte[] message = HandWritten.Message(
            bigEndian, 1, 2, "camera", 1080, 1440, "plumb_bob", 5, Info.D, Info.K, new double[9], Info.P, 2, 4, 80, 60, 960, 1280, false);

        CameraCalibration camera = Convert(CameraInfoMessage.Read(message), 640, 240);

        Assert.Equal(
            new CameraCalibration(
                new(640, 240, 500, 252.5, 319.5, 119.5), new RadialTangentialLens(-0.2, 0.05, 0.001, 0.002, 0.01)), camera);
    }

    [Fact]
    public void RectifiedImagesHaveTheCameraOfTheProjectionMatrix() =>
        Assert.Equal(
            new CameraCalibration(new(1440, 1080, 900, 910, 700, 530), new PinholeLens()),
            Convert(Info, 1440, 1080, "/camera/image_rect"));

    [Fact]
    public void WhatDoesNotFitIsNamed()
    {
        Assert.Contains(
            "of 1440x1080, but they are 640x480", Assert.Throws<InvalidDataException>(() => Convert(Info, 640, 480)).Message);
        CameraInfoMessage zeros = new("", 0, 0, "", [], new double[9], new double[12]);
        Assert.Contains("not calibrated", Assert.Throws<InvalidDataException>(() => Convert(zeros, 640, 480)).Message);
        Assert.Contains(
            "omni", Assert.Throws<InvalidDataException>(() => Convert(Info with { Model = "omni" }, 1440, 1080)).Message);
    }

    [Fact]
    public void AMessageIsJudgedAsAFileIs()
    {
        CameraInfoMessage identity = Info with { K = [1, 0, 0, 0, 1, 0, 0, 0, 1] };
        CameraInfoMessage fisheye = Info with { D = [-0.005, 0.04, -0.038, 0.006, 0] };
        CameraInfoMessage binnedTwice = Info with { BinningX = 2, BinningY = 2 };

        Assert.Contains("not calibrated", Assert.Throws<InvalidDataException>(() => Convert(identity, 1440, 1080)).Message);
        Assert.Equal(new EquidistantLens(-0.005, 0.04, -0.038, 0.006), Convert(fisheye, 1440, 1080).Lens);
        Assert.Equal(Convert(Info, 1440, 1080), Convert(binnedTwice, 1440, 1080));
        Assert.Collection(
            warnings, warning => Assert.Contains("fisheye", warning), warning => Assert.StartsWith("/camera_info: the binning", warning));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    [InlineData(4, 0.1)]
    [InlineData(5, 0.1)]
    [InlineData(6, 0)]
    [InlineData(7, 0.1)]
    [InlineData(8, 1)]
    public void EveryLensSurvivesAMessageWithinTheStatedError(int model, double largestError)
    {
        Lens[] lenses =
        [
            new PinholeLens(), new RadialTangentialLens(-0.02, 0.001, 0.001, 0.002),
            new RadialTangentialLens(0.1, 0.02, 0, 0, 0.001, 0.2, 0.03, 0.002),
            new EquidistantLens(0.003, 0.001, -0.002, 0.0002), new FovLens(0.93), new DoubleSphereLens(-0.17, 0.59),
            new SkewedLens(new EquidistantLens(0.003, 0.001, -0.002, 0.0002), -0.004, 0), new ExtendedUnifiedLens(0.6, 1.1),
            new UnifiedLens(1.4, new RadialTangentialLens(-0.3, 0.06, 0.001, 0.0002)),
        ];
        CameraCalibration camera = new(new(640, 480, 340, 342, 322, 238), lenses[model]);

        CameraCalibration back =
            Convert(CameraInfoMessage.Read(CameraInfoConversion.ToMessage(camera, "camera", out double error).Write(new(), 1)), 640, 480);

        Assert.InRange(error, 0, largestError);
        for (double x = 0.1; x < 1.1; x += 0.1)
        {
            Assert.Equal(
                camera.Sensor.Fx * camera.Lens.Distort(x, 0.7 * x).X, back.Sensor.Fx * back.Lens.Distort(x, 0.7 * x).X, error + 1e-9);
        }
    }

    private CameraCalibration Convert(CameraInfoMessage info, int width, int height, string imageTopic = "") =>
        info.ToCalibration(width, height, imageTopic, "/camera_info", new CallbackLogger(warnings.Add));
}
