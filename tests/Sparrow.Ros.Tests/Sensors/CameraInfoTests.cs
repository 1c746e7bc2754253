using Sparrow.Cameras;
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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BinningAndARegionOfInterestAreApplied(bool bigEndian)
    {
        byte[] message = HandWritten.Message(
            bigEndian, 1, 2, "camera", 1080, 1440, "plumb_bob", 5, Info.D, Info.K, new double[9], Info.P, 2, 4, 80, 60, 960, 1280, false);

        CameraCalibration camera = CameraInfoMessage.Read(message).ToCalibration(640, 240);

        Assert.Equal(
            new CameraCalibration(
                new(640, 240, 500, 252.5, 319.5, 119.5), new RadialTangentialLens(-0.2, 0.05, 0.001, 0.002, 0.01)), camera);
    }

    [Fact]
    public void RectifiedImagesHaveTheCameraOfTheProjectionMatrix() =>
        Assert.Equal(
            new CameraCalibration(new(1440, 1080, 900, 910, 700, 530), new PinholeLens()),
            Info.ToCalibration(1440, 1080, "/camera/image_rect"));

    [Fact]
    public void WhatDoesNotFitIsNamed()
    {
        Assert.Contains(
            "of 1440x1080, but they are 640x480", Assert.Throws<InvalidDataException>(() => Info.ToCalibration(640, 480)).Message);
        CameraInfoMessage zeros = new("", 0, 0, "", [], new double[9], new double[12]);
        Assert.Contains("not calibrated", Assert.Throws<InvalidDataException>(() => zeros.ToCalibration(640, 480)).Message);
        Assert.Contains(
            "omni", Assert.Throws<InvalidDataException>(() => (Info with { Model = "omni" }).ToCalibration(1440, 1080)).Message);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 0)]
    [InlineData(4, 0.1)]
    [InlineData(5, 0.1)]
    public void EveryLensSurvivesAMessageWithinTheStatedError(int model, double largestError)
    {
        Lens[] lenses =
        [
            new PinholeLens(), new RadialTangentialLens(-0.02, 0.001, 0.001, 0.002),
            new RadialTangentialLens(0.1, 0.02, 0, 0, 0.001, 0.2, 0.03, 0.002),
            new EquidistantLens(0.003, 0.001, -0.002, 0.0002), new FovLens(0.93), new DoubleSphereLens(-0.17, 0.59),
        ];
        CameraCalibration camera = new(new(640, 480, 340, 342, 322, 238), lenses[model]);

        CameraCalibration back =
            CameraInfoMessage.Read(CameraInfoConversion.ToMessage(camera, "camera", out double error).Write(new(), 1))
                .ToCalibration(640, 480);

        Assert.InRange(error, 0, largestError);
        for (double x = 0.1; x < 1.1; x += 0.1)
        {
            Assert.Equal(
                camera.Sensor.Fx * camera.Lens.Distort(x, 0.7 * x).X, back.Sensor.Fx * back.Lens.Distort(x, 0.7 * x).X, error + 1e-9);
        }
    }
}
