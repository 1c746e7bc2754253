using System.Text;
using System.Text.RegularExpressions;
using Sparrow.Cameras;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Tests;

public class CalibrationFileTests : FileTest
{
    private const string K = "458.654, 0, 367.215, 0, 457.296, 248.375, 0, 0, 1";
    private const string D = "-0.28340811, 0.07395907, 0.00019359, 1.76187114e-05";
    private const string Dso =
        "RadTan 458.654 457.296 367.215 248.375 -0.28340811 0.07395907 0.00019359 1.76187114e-05\n752 480\ncrop\n752 480\n";

    private static readonly CameraCalibration Euroc = new(
        new(752, 480, 458.654, 457.296, 367.215, 248.375), new RadialTangentialLens(-0.28340811, 0.07395907, 0.00019359, 1.76187114e-05));

    private static readonly Dictionary<string, string> EurocAs = new()
    {
        ["DSO"] = Dso,
        ["DSO, no name"] = Dso[7..],
        ["DSO, fractions"] = $"RadTan 0.609912234 0.9527 0.488982713 0.518489583 {D}\n752 480",
        ["ROS"] = $"image_width: 752\nimage_height: 480\ncamera_matrix:\n  rows: 3\n  cols: 3\n  data: [{K}]\ndistortion_model: plumb_bob\n"
            + $"distortion_coefficients:\n  rows: 1\n  cols: 5\n  data: [{D}, 0]\n",
        ["ros2 topic echo"] =
            $"height: 480\nwidth: 752\ndistortion_model: rational_polynomial\nd: [{D}, 0, 0, 0, 0]\nk:\n- {K.Replace(", ", "\n- ")}\n---\n",
        ["INI"] = $"# oST version 5.0 parameters\n[image]\n\nwidth\n752\n\nheight\n480\n\n[narrow_stereo]\n\ncamera matrix\n"
            + $"{K.Replace(",", "")}\n\n"
            + $"distortion\n{D.Replace(",", "")} 0\n\nrectification\n1 0 0\n0 1 0\n0 0 1\n",
        ["Kalibr"] =
            $"cam0:\n  camera_model: pinhole\n  intrinsics: [458.654, 457.296, 367.215, 248.375]\n  distortion_model: radtan\n"
            + $"  distortion_coeffs: [{D}]\n  resolution: [752, 480]\n",
        ["EuRoC"] = $"resolution: [752, 480]\ncamera_model: pinhole\nintrinsics: [458.654, 457.296, 367.215, 248.375] #fu, fv\n"
            + $"distortion_model: radial-tangential\ndistortion_coefficients: [{D}]\n",
        ["OpenCV"] =
            $"%YAML:1.0\n---\nimage_width: 752\nimage_height: 480\ncamera_matrix: !!opencv-matrix\n   rows: 3\n   cols: 3\n   dt: d\n"
            + $"   data: [ 458.654, 0., 367.215, 0.,\n"
            + $"       457.296, 248.375, 0., 0., 1. ]\ndistortion_coefficients: !!opencv-matrix\n   rows: 5\n   cols: 1\n   dt: d\n"
            + $"   data: [ {D}, 0. ]\n",
        ["ORB-SLAM"] =
            "%YAML:1.0\nCamera.fx: 458.654\nCamera.fy: 457.296\nCamera.cx: 367.215\nCamera.cy: 248.375\nCamera.k1: -0.28340811\n"
            + "Camera.k2: 0.07395907\n"
            + "Camera.p1: 0.00019359\nCamera.p2: 1.76187114e-05\nCamera.width: 752\nCamera.height: 480\n",
    };

    private static readonly Dictionary<string, Func<string, byte[]>> Savings = new()
    {
        ["CRLF and a BOM"] = text => Encoding.UTF8.GetBytes("\ufeff" + text.Replace("\n", "\r\n")),
        ["CR"] = text => Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
        ["UTF-16"] = text => Encoding.Unicode.GetBytes("\ufeff" + text),
        ["UTF-16 with no BOM"] = text => Encoding.BigEndianUnicode.GetBytes(text),
        ["Latin-1"] = text => Encoding.Latin1.GetBytes("# caméra\n" + text),
        ["tabs and blank lines"] = text => Encoding.UTF8.GetBytes(text.Replace(' ', '\t').Replace("\n", " \n\n")),
        ["upper case"] = text => Encoding.UTF8.GetBytes(text.ToUpperInvariant()),
        ["decimal commas"] = text => Encoding.UTF8.GetBytes(Regex.Replace(text, @"(?<!:\d)(?<=\d)\.(?=\d)", ",")),
        ["from a web page"] = text => Encoding.UTF8.GetBytes($"```\n{text.Replace(' ', '\u00a0').Replace("-0", "\u22120")}\n```\n"),
    };

    public static TheoryData<string> Formats => [.. EurocAs.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void EveryFormatGivesTheSameRectification(string format)
    {
        Rectification expected = Rectification.For(Euroc), actual = Rectification.For(Read(EurocAs[format]));

        Assert.Equal(expected.SourceX.Length, actual.SourceX.Length);
        Assert.InRange(
            expected.SourceX.Zip(actual.SourceX)
                .Concat(expected.SourceY.Zip(actual.SourceY))
                .Max(pair => Math.Abs(pair.First - pair.Second)),
            0,
            0.01);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void HowAFileWasSavedMakesNoDifference(string format) => Assert.All(
        Savings, saving => Assert.Equal(
            Read(EurocAs[format]), CalibrationFile.Read(TextFile.Decode(saving.Key, saving.Value(EurocAs[format])))));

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
        static Lens LensOf(string name, string coefficients) => Read($"{name} 400 400 320 240 {coefficients}\n640 480\ncrop\n640 480").Lens;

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
        CameraCalibration camera = CalibrationFile.Read(Folders.Shared($"samples/calibration/{name}"));

        Assert.Equal((width, fx, cx), (camera.Sensor.Width, Math.Round(camera.Sensor.Fx, 3), Math.Round(camera.Sensor.Cx, 3)));
        Assert.IsType(lens, camera.Lens);
        Assert.DoesNotContain(
            float.NaN,
            Rectification.For(width > 0 ? camera : camera with { Sensor = camera.Sensor with { Width = 1241, Height = 376 } }).SourceX);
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
    [InlineData("camera_matrix: [400, 0, 0, 0, 400, 0, 320, 240, 1]\nD: []", "row by row")]
    [InlineData("camera_matrix: [400, 9, 320, 0, 400, 240, 0, 0, 1]\nD: []", "skew")]
    [InlineData("camera_matrix: [400, 0, 320, 0, 400, 240, 0, 0, 1]", "'distortion_coefficients' is missing")]
    [InlineData("cam0:\n  camera_model: omni\n  intrinsics: [1, 400, 400, 320, 240]", "line 2: the camera model 'omni' is not supported")]
    [InlineData("P0: 700 0 600 0 0 700 180 0 0 0 1", "12 numbers, not 11")]
    public void ABadFileIsExplained(string text, string explanation) => AssertRefused(() => Read(text), "camera", explanation);

    [Fact]
    public void InputBeyondTheLimitsIsRefused()
    {
        string aliases = "a0: &a0 [1, 1]\n" + string.Concat(
            Enumerable.Range(1, 60).Select(level => $"a{level}: &a{level} [*a{level - 1}, *a{level - 1}]\n"));

        AssertRefused(() => Read("K: " + new string('[', 100_000)), "nested deeper");
        AssertRefused(() => Read(aliases), "100000 values");
        AssertRefused(() => CalibrationFile.Read(Folder.Write("huge.txt", new byte[5 << 20])), "huge.txt", "over the limit of 4 MB");
        AssertRefused(() => CalibrationFile.Read(Folder.Write("image.txt", Plain(0))), "not a text file");
    }

    [Fact]
    public void ADamagedFileIsReadOrRefusedButNeverCrashes()
    {
        Random random = new(1);
        foreach (string text in EurocAs.Values.SelectMany(text => Enumerable.Repeat(text, 400)))
        {
            int removed = random.Next(12), at = random.Next(text.Length - removed);
            string damaged = text.Remove(at, removed).Insert(at, random.GetString("019.,-e \n:[]{}#&*!'\"x", random.Next(5)));
            Exception? error = Record.Exception(() => Read(damaged));
            Assert.True(error is null or InputException, $"{damaged}\n{error}");
        }
    }

    private static CameraCalibration Read(string text) => CalibrationFile.Read(TextFile.Decode("camera", Encoding.UTF8.GetBytes(text)));
}
