using System.Text;
using System.Text.RegularExpressions;
using Sparrow.Cameras;
using Sparrow.Formats.Cameras;

namespace Sparrow.Formats.Tests;

public class CalibrationFileTests : CalibrationTest
{
    private static readonly string Dso = CalibrationSamples.Ordinary.Texts["DSO"];

    private static readonly Dictionary<string, Func<string, byte[]>> Savings = new()
    {
        ["CRLF and a BOM"] = text => Encoding.UTF8.GetBytes("\ufeff" + text.Replace("\n", "\r\n")),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes("\ufeff" + text),
        ["UTF-16 with no BOM"] = text => Encoding.BigEndianUnicode.GetBytes(text),
        ["Latin-1"] = text => Encoding.Latin1.GetBytes("# caméra\n" + text),
        ["tabs and blank lines"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\t').Replace("\n", " \n\n")),
        ["one tab"] = text => Encoding.UTF8.GetBytes(new Regex(@"\n +").Replace(text, "\n\t", count: 1)),
        ["a comment of slashes"] = text => Encoding.UTF8.GetBytes("// from the lab\n" + text),
        ["upper case"] = text => Encoding.UTF8.GetBytes(text.ToUpperInvariant()),
        ["decimal commas"] = text => Encoding.UTF8.GetBytes(Regex.Replace(text, @"(?<!:\d)(?<=\d)\.(?=\d)", ",")),
        ["from a web page"] = text => Encoding.UTF8.GetBytes($"```\n{text.Replace(' ', '\u00a0').Replace("-0", "\u22120")}\n```\n"),
    };

    public static TheoryData<string> Formats => [.. CalibrationSamples.Ordinary.Texts.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void AnyCameraInAnyFormatProjectsToTheSamePixels(string format)
    {
        Random random = new(1);
        double Within(double most) => most * (2 * random.NextDouble() - 1);

        for (int trial = 0; trial < 20; trial++)
        {
            int width = random.Next(320, 4000);
            int height = width * 3 / 4;
            double focal = width * (0.75 + Within(0.2));
            Pinhole sensor = new(width, height, focal, focal + Within(5), width / 2 + Within(20), height / 2 + Within(20));
            CalibrationSamples samples = new(sensor, [Within(0.15), Within(0.03), Within(0.002), Within(0.002)], IsFisheye: trial % 2 == 1);
            if (samples.Texts.TryGetValue(format, out string? text))
            {
                CameraCalibration read = Use(text, width, height);
                double x = Within(0.6);
                double y = Within(0.45);
                Assert.Equal(Pixel(samples.Camera, x, y).U, Pixel(read, x, y).U, 1e-9);
                Assert.Equal(Pixel(samples.Camera, x, y).V, Pixel(read, x, y).V, 1e-9);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void HowAFileWasSavedMakesNoDifference(string format)
    {
        string text = CalibrationSamples.Ordinary.Texts[format];

        // JSON has no decimal commas.
        Assert.All(
            Savings.Where(saving => !(text[0] == '{' && saving.Key == "decimal commas")),
            saving => Assert.Equal(Use(text, 752, 480), Use(saving.Value(text), 752, 480)));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("", ",")]
    [InlineData("", ";")]
    [InlineData("", ", ")]
    [InlineData("model fx fy cx cy k1 k2 p1 p2\n", " ")]
    [InlineData("Calibration: left camera, 2024\n", " ")]
    public void SeparatorsAndTitlesMakeNoDifference(string title, string separator) =>
        Assert.Equal(Read(Dso), Read(title + Dso.Replace(" ", separator)));

    [Fact]
    public void TheModelFollowsFromTheNameOrTheCount()
    {
        Lens LensOf(string name, string coefficients) => Read($"{name} 400 400 320 240 {coefficients}\n640 480\ncrop\n640 480").Lens;

        Assert.Equal(new PinholeLens(), LensOf("", "0"));
        Assert.Equal(new FovLens(0.9), LensOf("", "0.9"));
        Assert.Equal(new PinholeLens(), LensOf("pinhole", "0 0 0 0"));
        Assert.Equal(new RadialTangentialLens(1, 2, 3, 4, 5), LensOf("RADTAN", "1 2 3 4 5"));
        Assert.Equal(new RadialTangentialLens(1, 2, 3, 4, 5, 6, 7, 8), LensOf("RadTan", "1 2 3 4 5 6 7 8"));
        Assert.Equal(new EquidistantLens(1, 2, 3, 4), LensOf("KannalaBrandt", "1 2 3 4"));
        Assert.Equal(new DoubleSphereLens(-0.2, 0.6), LensOf("DoubleSphere", "-0.2 0.6"));
        Assert.Equal(
            new DoubleSphereLens(-0.2, 0.6),
            Read("cam0:\n  camera_model: ds\n  intrinsics: [-0.2, 0.6, 150, 150, 250, 250]\n  resolution: [512, 512]").Lens);
    }

    [Fact]
    public void AnExplicitViewIsInFractionsOfTheOutput()
    {
        CameraCalibration camera = Read("0.5 0.5 0.5 0.5 0.9\n1280 1024\n0.4 0.5 0.5 0.25 0\n640 480");

        Assert.Equal(new Pinhole(1280, 1024, 640, 512, 639.5, 511.5), camera.Sensor);
        Assert.Equal((ViewKind.Explicit, new Pinhole(640, 480, 256, 240, 319.5, 119.5)), (camera.View, camera.Output));
    }

    [SkippableTheory]
    [InlineData("4seasons_camera.txt", 800, 501.476, 421.795, typeof(PinholeLens))]
    [InlineData("euroc_sensor.yaml", 752, 458.654, 367.215, typeof(RadialTangentialLens))]
    [InlineData("kitti_calib.txt", 0, 718.856, 607.193, typeof(PinholeLens))]
    [InlineData("ros_camera_info.yaml", 640, 1168.68, 295.015, typeof(RadialTangentialLens))]
    [InlineData("ros_rational.ini", 640, 369.345, 320.739, typeof(RadialTangentialLens))]
    [InlineData("t265_kalibr.yaml", 848, 282.02, 415.956, typeof(EquidistantLens))]
    [InlineData("tumvi_camera.txt", 512, 190.978, 254.932, typeof(EquidistantLens))]
    [InlineData("tumvi_kalibr.yaml", 512, 190.978, 254.932, typeof(EquidistantLens))]
    public void FilesAsOthersWriteThemAreRead(string name, int width, double fx, double cx, Type lens)
    {
        CameraCalibration camera = CalibrationFile.Read(Folders.Shared($"samples/calibration/{name}"), Log)[0];

        Assert.Equal((width, fx, cx), (camera.Sensor.Width, Math.Round(camera.Sensor.Fx, 3), Math.Round(camera.Sensor.Cx, 3)));
        Assert.IsType(lens, camera.Lens);
        Assert.DoesNotContain(
            float.NaN,
            Rectification.For(
                width > 0 ? camera : camera with { Sensor = camera.Sensor with { Width = 1241, Height = 376 } }, new()).SourceX);
    }

    [Theory]
    [InlineData("", "holds no calibration")]
    [InlineData("RadTan 400 400 320 240 0.1 0.1 0.1\n640 480", "line 1: the RadTan model has 4, 5 or 8 coefficients, not 3")]
    [InlineData("RadTan,400,400,320,240,0.1,,0.1,0.1,0.1\n640,480", "line 1: '' is not a finite number")]
    [InlineData("Pinhole 400 400 320 240 0.1\n640 480", "line 1: the Pinhole model has no distortion")]
    [InlineData("Pinhole 400 nan 320 240 0\n640 480", "line 1: 'nan' is not a finite number")]
    [InlineData("Pinhole 400 400\n640 480\n0.4 0.5 0.5 0.5 0\n640 480", "line 1: expected 'Model fx fy cx cy")]
    [InlineData("Omni 400 400 320 240 1\n640 480", "unknown lens model 'Omni'")]
    [InlineData("Pinhole 400 400 320 240 0\n640\ncrop", "line 2: expected 'width height'")]
    [InlineData("Pinhole 400 400 320 240 0\n640 480\n\nzoom\n640 480", "line 4: expected crop, full, none")]
    [InlineData("Pinhole 400 400 320 240 0\n640 480\ncrop\n64000 48000", "line 4: an image of 64000x48000 is outside the limits")]
    [InlineData("width: 640\nheight: 480\nk: [0, 0, 0, 0, 0, 0, 0, 0, 0]\nd: []", "line 3: the focal lengths are 0")]
    [InlineData("camera_matrix: [400, 0, 320, 0, 400, 240, 1, 1, 1]\nD: []", "row by row")]
    [InlineData("camera_matrix: [400, 90, 320, 0, 400, 240, 0, 0, 1]\nD: []", "skew")]
    [InlineData("camera_matrix: [400, 0, 320, 0, 400, 240, 0, 0, 1]", "'distortion_coefficients' is missing")]
    [InlineData("cam0:\n  camera_model: cube\n  intrinsics: [1, 400, 400, 320, 240]", "line 2: the camera model 'cube' is not supported")]
    [InlineData("P0: 700 0 600 0 0 700 180 0 0 0 1", "12 numbers, not 11")]
    [InlineData("K: [400, 0, 320, 0, 400, 240, 0, 0, 1]\nD: [0, 0, 0, 0, 0, 0, 0, 0, 0.1, 0, 0, 0]", "thin-prism")]
    [InlineData("Camera:\n  model: equirectangular\n  cols: 1920\n  rows: 960", "line 2: the camera model 'equirectangular' is not")]
    [InlineData("Camera.fx: 400\nCamera.fx: 500", "line 2: 'fx' is given twice")]
    [InlineData("Camera.type: PinHole\nCamera.fx: 400\nCamera.k1: 0.1\nCamera.k4: 0.1", "are a fisheye's")]
    [InlineData("1 EQUIRECTANGULAR 2000 1000 2000 1000", "'EQUIRECTANGULAR' is not supported")]
    [InlineData("1 OPENCV 640 480 400 400 320 240 0.1", "line 1: the OPENCV model has 8 parameters, not 5")]
    [InlineData("cam_model: Ocam\ncam_calib_file: a.txt", "'Ocam' is not supported")]
    [InlineData("imu: 1\ncam0_calib: left.yaml", "line 2: cam0_calib names 'left.yaml'")]
    [InlineData("<?xml version='1.0'?>\n<opencv_storage>\n<K>1</k>", "line 3: is not valid XML")]
    [InlineData("<!DOCTYPE a [<!ENTITY b 'c'>]>\n<opencv_storage>&b;</opencv_storage>", "line 2: is not valid XML")]
    [InlineData("rate: 20\ntopic: image", "holds no calibration")]
    public void ABadFileIsExplained(string text, string explanation) => AssertRefused(() => Read(text), "camera", explanation);

    [Fact]
    public void InputBeyondTheLimitsIsRefused()
    {
        string aliases = "a0: &a0 [1, 1]\n" + string.Concat(
            Enumerable.Range(1, 60).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n"));

        AssertRefused(() => Read("K: " + new string('[', 100_000)), "nested deeper");
        AssertRefused(() => Read("<opencv_storage>" + string.Concat(Enumerable.Repeat("<a>", 100_000))), "nested deeper");
        AssertRefused(() => Read("<opencv_storage>" + string.Concat(Enumerable.Repeat("1 ", 200_000))), "100000 values");
        AssertRefused(() => Read(aliases), "100000 values");
        AssertRefused(() => CalibrationFile.Read(Folder.Write("huge.txt", new byte[5 << 20]), Log), "huge.txt", "over the limit of 4 MB");
        AssertRefused(() => CalibrationFile.Read(Folder.Write("image.txt", Plain(0)), Log), "not a text file");
    }
}
