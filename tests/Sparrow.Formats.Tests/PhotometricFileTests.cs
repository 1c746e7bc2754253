using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Parameters;

namespace Sparrow.Formats.Tests;

public class PhotometricFileTests : FileTest
{
    private static readonly CameraCalibration Small = new(new(80, 64, 60, 60, 40, 32), new PinholeLens());

    [Theory]
    [InlineData(256, "", "{1:F3} ")]
    [InlineData(1024, "", "{1:F3}\r\n")]
    [InlineData(4096, "", "{1:E6},")]
    [InlineData(65536, "", "{1:F3}\t")]
    [InlineData(256, "level,light\n", "{0},{1:F3}\n")]
    [InlineData(256, "response\n", "{2}\n")]
    [InlineData(256, "", "{2};")]
    public void AResponseIsReadInAnyLayout(int count, string heading, string entry)
    {
        float[] expected = [.. Enumerable.Range(0, count).Select(level => 1.125f * level)];
        string text = heading + string.Concat(
            expected.Select((light, level) => string.Format(null, entry, level, light, $"{light}".Replace('.', ','))));

        Assert.Equal(expected, ResponseFile.Read(Folder.Write("pcalib.txt", text), Log), (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void FlatAndSlightlyFallingStretchesAreRepairedWithAWarning()
    {
        double[] flawed = [.. Enumerable.Range(0, 256).Select(level => level == 100 ? 97.0 : Math.Clamp(level, 10, 245))];
        float[] repaired = ResponseFile.Read(Folder.Write("pcalib.txt", string.Join(' ', flawed)), Log);

        Assert.All(repaired.Zip(repaired.Skip(1)), pair => Assert.True(pair.First < pair.Second));
        Assert.All(repaired.Zip(flawed), pair => Assert.Equal(pair.Second, pair.First, 1.5));
        Assert.Contains("repaired", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("NaN", "entry 78 (grey level 77) is 'NaN'")]
    [InlineData("#DIV/0!", "entry 78")]
    [InlineData("3", "must rise, but entry 78")]
    [InlineData("", "this has 255")]
    public void ABadResponseNamesTheEntry(string value, string explanation) => AssertRefused(
        () => ResponseFile.Read(
            Folder.Write("pcalib.txt", string.Join(' ', Enumerable.Range(0, 256)).Replace(" 77 ", $" {value} ")), Log),
        "pcalib.txt",
        explanation);

    [Theory]
    [InlineData(false, 200)]
    [InlineData(true, 4000)]
    public void AVignetteIsScaledToOneAndKeepsItsZeros(bool wide, int brightest)
    {
        using Mat image = new(64, 80, wide ? MatType.CV_16UC1 : MatType.CV_8UC1, new Scalar(brightest));
        image.Rectangle(new Rect(0, 0, 80, 1), Scalar.All(0));
        image.Rectangle(new Rect(0, 1, 80, 1), Scalar.All(brightest / 2));
        IReadOnlyList<float> vignette = Apply($"camera.vignette:={Folder.Write("v.png", image.ImEncode())}").Vignette!;

        Assert.Equal([0, 0.5f, 1], [vignette[0], vignette[80], vignette[160]]);
    }

    [Fact]
    public void WhatIsWrittenIsReadBack()
    {
        float[] response = [.. Enumerable.Range(0, 256).Select(level => level * level / 255f)];
        float[] vignette = [.. Enumerable.Range(1, 5120).Select(pixel => pixel / 5120f)];
        CameraCalibration camera = Apply(
            $"camera.response:=file://{Folder.Write("p.txt", ResponseFile.Encode(response))}",
                $"camera.vignette:={Folder.Write("v.png", PixelMap.EncodeVignette(vignette, 80, 64))}");

        Assert.Equal(response, camera.InverseResponse!, (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Equal(vignette, camera.Vignette!, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData(10, 0, "auto", false)]
    [InlineData(40, 0, "auto", false)]
    [InlineData(10, 255, "auto", true)]
    [InlineData(10, 255, "white", false)]
    [InlineData(56, 0, "black", false)]
    public void AMaskHidesTheRobotInEitherColour(int robotRows, int robotColour, string ignores, bool warns)
    {
        using Mat image = new(64, 80, MatType.CV_8UC1, new Scalar(255 - robotColour));
        image.Rectangle(new Rect(0, 64 - robotRows, 80, robotRows), Scalar.All(robotColour), thickness: -1);

        Assert.Equal(
            Enumerable.Range(0, 80 * 64).Select(pixel => pixel / 80 < 64 - robotRows),
            Apply($"camera.mask:={Folder.Write("m.png", image.ImEncode())}", $"camera.mask_ignores:={ignores}").Mask!);
        Assert.Equal(warns, Warnings.Count > 0);
    }

    [Fact]
    public void FilesThatDoNotFitTheImagesNameBothSizes()
    {
        AssertRefused(() => Apply($"camera.vignette:={Folder.Write("v.png", Plain(9, width: 100))}"), "v.png", "100x64", "80x64");
        AssertRefused(
            () => Apply($"camera.calibration:={Folder.Write("c.txt", "Pinhole 400 400 320 240 0\n640 480")}"), "c.txt", "640x480", "80x64");
        AssertRefused(() => Apply($"camera.calibration:={Folder.Write("k.txt", "P0: 700 0 600 0 0 700 180 0 0 0 1 0")}"), "k.txt", "80x64");
        AssertRefused(() => Apply($"camera.mask:={Folder.Write("m.png", Plain(0))}"), "m.png", "every pixel");
        AssertRefused(() => Apply($"camera.response:={Folder["none.txt"]}"), "none.txt", "no such file");
    }

    [SkippableFact]
    public void TheFilesOfARealFisheyeAreRead()
    {
        string samples = Folders.Shared("samples/calibration");
        ParameterSet parameters = ParameterSet.Defaults
            .WithAssignment($"camera.calibration:={samples}/t265_kalibr.yaml")
            .WithAssignment($"camera.response:={samples}/tumvi_pcalib_16bit.txt")
            .WithAssignment($"camera.vignette:={samples}/t265_vignette.png").WithAssignment($"camera.mask:={samples}/t265_mask.png");
        CameraCalibration camera = new CameraFiles(parameters, Log).Apply(null, 848, 800, "camera");
        const int Middle = 400 * 848 + 424;

        Assert.Equal(65536, camera.InverseResponse!.Count);
        Assert.Equal((false, true), (camera.Mask![0], camera.Mask[Middle]));
        Assert.True(camera.Vignette![0] < 0.5 && camera.Vignette[Middle] > 0.9);
    }

    private CameraCalibration Apply(params string[] assignments) =>
        new CameraFiles(
            assignments.Aggregate(ParameterSet.Defaults, (set, assignment) => set.WithAssignment(assignment)),
            Log).Apply(Small, 80, 64, "camera_info");
}
