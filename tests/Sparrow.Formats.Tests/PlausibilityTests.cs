using Sparrow.Cameras;
using Sparrow.Formats.Cameras;

namespace Sparrow.Formats.Tests;

public class PlausibilityTests : CalibrationTest
{
    private static readonly CameraCalibration Unbinned = new(new(1440, 1080, 1000, 1000, 719.5, 539.5), new PinholeLens());
    private static readonly Pinhole Binned = new(720, 540, 500, 500, 359.5, 269.5);
    private static readonly Readout TwoByTwo = new(2, 2, 0, 0, 0, 0);

    [Theory]
    [InlineData("RadTan 595.25 595.24 330.81 243.99 0.0827 -0.0182 0.0014 0.0182")]
    [InlineData("RadTan 517 516 318 255 0.26 -0.95 -0.005 0.003 1.16")]
    [InlineData("RadTan 380 380 322 238 -0.056 0.066 -0.0007 0.002")]
    [InlineData("RadTan 300 300 322 238 -0.31 0.08 0.002 0.001")]
    [InlineData("Pinhole 150 150 320 240 0")]
    [InlineData("EquiDistant 150 150 350 200 0.003 0.001 -0.002 0.0002")]
    public void ARealCameraPassesUnchangedAndInSilence(string line)
    {
        Assert.Equal(Read($"{line}\n640 480"), Use($"{line}\n640 480", 640, 480));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("Pinhole 277 277 160 120 0", "may be for images of about 320x240")]
    [InlineData("Pinhole 900 900 640 360 0", "may be for images of about 1280x720")]
    [InlineData("Pinhole 500 500 240 320 0", "cx and cy may be swapped")]
    [InlineData("RadTan 200 200 320 240 0.003 0.001 -0.002 0.0002", "usually a fisheye")]
    [InlineData("RadTan 500 500 320 240 -0.3 0.1 -0.06 0.001 0.002", "the order is k1 k2 p1 p2 k3")]
    [InlineData("RadTan 400 400 320 240 -0.2 -3 0 0", "folds back")]
    public void WhatHasSeveralReadingsIsNamedAndLeftAlone(string line, string cause)
    {
        Assert.Equal(Read($"{line}\n640 480"), Use($"{line}\n640 480", 640, 480));
        Assert.Contains(cause, Assert.Single(Warnings));
        Assert.StartsWith("camera: ", Warnings[0]);
    }

    [Theory]
    [InlineData(false, "read as radial-tangential")]
    [InlineData(true, "read as a fisheye's")]
    public void CoefficientsUnderTheOtherModelsNameAreMended(bool isFisheye, string warning)
    {
        CalibrationSamples truth = isFisheye ? CalibrationSamples.Fisheye : CalibrationSamples.Ordinary;
        string misnamed = (truth with { IsFisheye = !isFisheye }).Texts["ROS YAML"];

        Assert.Equal(truth.Camera, Use(misnamed, truth.Sensor.Width, truth.Sensor.Height));
        Assert.Contains(warning, Assert.Single(Warnings));
    }

    [Fact]
    public void FourCoefficientsInOstTxtAreAFisheyesAndSaySo()
    {
        Assert.Equal(CalibrationSamples.Fisheye.Camera, Use(CalibrationSamples.Fisheye.Texts["ROS INI"], 848, 800));
        Assert.Contains("four coefficients", Assert.Single(Warnings));
    }

    [Fact]
    public void SwappedSidesAreMendedUnlessTheCameraIsUpright()
    {
        Assert.Equal(new Pinhole(640, 480, 500, 500, 320, 240), Use("Pinhole 500 500 320 240 0\n480 640", 640, 480).Sensor);
        Assert.Contains("swapped", Assert.Single(Warnings));
        AssertRefused(() => Use("Pinhole 500 500 240 320 0\n480 640", 640, 480), "480x640", "640x480");
    }

    [Fact]
    public void AnIdentityMatrixIsNoCalibration() =>
        AssertRefused(() => Read("width: 640\nheight: 480\nk: [1, 0, 0, 0, 1, 0, 0, 0, 1]\nd: []"), "not calibrated");

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(true, true)]
    public void BinningIsAppliedOnceWhateverTheDriverHasDone(bool isInSize, bool isInMatrix)
    {
        Pinhole size = isInSize ? Binned : Unbinned.Sensor;
        Pinhole stated = (isInMatrix ? Binned : Unbinned.Sensor) with { Width = size.Width, Height = size.Height };

        Assert.Equal(Binned, TwoByTwo.Apply(Unbinned with { Sensor = stated }, 720, 540, "camera_info", Log).Sensor);
        Assert.Equal(isInSize || isInMatrix ? 1 : 0, Warnings.Count(warning => warning.Contains("not applied twice")));
    }

    [Fact]
    public void ARegionInTheSensorsCornerIsNotOffCentre()
    {
        Pinhole region = new Readout(0, 0, 700, 500, 640, 480).Apply(Unbinned, 640, 480, "camera_info", Log).Sensor;

        Assert.Equal(new Pinhole(640, 480, 1000, 1000, 19.5, 39.5), region);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void WhatMemoryCannotHoldIsRefused()
    {
        const long Cap = 384 << 20;
        Pinhole usual = Unbinned.Sensor.Resized(752, 480);
        Pinhole largest = Unbinned.Sensor.Resized(8192, 8192);

        WorkingMemory.Check(Unbinned.Sensor, usual, Cap, "camera");
        Assert.Contains(
            "a smaller working size", Assert.Throws<InputException>(() => WorkingMemory.Check(usual, largest, Cap, "camera")).Message);
        Assert.Contains("smaller images", Assert.Throws<InputException>(() => WorkingMemory.Check(largest, usual, Cap, "camera")).Message);
    }
}
