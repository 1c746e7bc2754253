using Sparrow.Cameras;
using Sparrow.Formats.Cameras;

namespace Sparrow.Formats.Tests;

/// <summary>The models that only some formats have. The expected pixels are those of OpenCV, or of each program's own equations.</summary>
public class CalibrationModelTests : CalibrationTest
{
    private const string VinsMei = "model_type: MEI\nimage_width: 640\nimage_height: 480\nmirror_parameters: {xi: 1.5}\n"
        + "distortion_parameters: {k1: -0.3, k2: 0.06, p1: 0.001, p2: -0.002}\n"
        + "projection_parameters: {gamma1: 900, gamma2: 910, u0: 320, v0: 240}";

    private const string Basalt = "{\"value0\": {\"resolution\": [[640, 480]], \"intrinsics\": [{"
        + "\"intrinsics\": {\"fx\": 400, \"fy\": 410, \"cx\": 320, \"cy\": 240, \"alpha\": 0.6, \"beta\": 1.1, \"xi\": -0.2, \"w\": 0.9}, ";

    private const string SvoPro = "image_width: 640\nimage_height: 480\n";

    /// <summary>Each case gives the pixel of the ray (0.5, −0.3, 1).</summary>
    [Theory]
    [InlineData(VinsMei, 481.99327, 141.71582)]
    [InlineData(
        "cam0:\n  camera_model: omni\n  intrinsics: [1.5, 900, 910, 320, 240]\n  distortion_model: radtan\n"
        + "  distortion_coeffs: [-0.3, 0.06, 0.001, -0.002]",
        481.99327, 141.71582)]
    [InlineData("camera_matrix: [900, 3, 320, 0, 910, 240, 0, 0, 1]\nD: [-0.3, 0.06, 0.001, -0.002]\nxi: 1.5", 481.66926, 141.71582)]
    [InlineData("K: [400, -1.7, 320, 0, 410, 240, 0, 0, 1]\nD: [0.02, -0.01, 0.004, -0.001]\nfisheye: true", 502.41421, 128.10061)]
    [InlineData("K: [400, 0, 0, 0, 410, 0, 320, 240, 1]\nD: [-0.3, 0.06, 0.001, -0.002]", 500.19520, 129.15207)]
    [InlineData("cam0:\n  camera_model: eucm\n  intrinsics: [0.6, 1.1, 400, 410, 320, 240]", 501.27329, 128.51692)]
    [InlineData(Basalt + "\"camera_type\": \"eucm\"}]}}", 501.27329, 128.51692)]
    [InlineData(Basalt + "\"camera_type\": \"ucm\"}]}}", 502.72346, 127.62507)]
    [InlineData(Basalt + "\"camera_type\": \"ds\"}]}}", 545.68560, 101.20335)]
    [InlineData(Basalt + "\"camera_type\": \"fov\"}]}}", 515.51712, 119.75697)]
    [InlineData(Basalt + "\"camera_type\": \"pinhole\"}]}}", 520.00000, 117.00000)]
    [InlineData(
        "model_type: PINHOLE_FULL\nprojection_parameters: {fx: 400, fy: 410, cx: 320, cy: 240}\n"
        + "distortion_parameters: {k1: 0.2, k2: 0.03, k3: 0.004, k4: 0.5, k5: 0.06, k6: 0.007, p1: 0.001, p2: -0.002}",
        501.26969, 128.49126)]
    [InlineData(
        "model_type: scaramuzza\npoly_parameters: {p0: -300, p1: 0, p2: 1.2e-3, p3: -1e-6, p4: 2e-9}\n"
        + "affine_parameters: {ac: 1.01, ad: 0.002, ae: -0.003, cx: 320, cy: 240}",
        457.42381, 157.85631)]
    [InlineData(
        SvoPro + "type: omni\ndistortion: {type: none}\nintrinsics: [-300, 0, 1.2e-3, -1e-6, 2e-9, 320, 240, 1.01, 0.002, -0.003, "
        + "0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]",
        456.47023, 157.72008)]
    [InlineData(
        SvoPro + "type: pinhole\ndistortion: {type: fisheye, parameters: [0.9]}\nintrinsics: [400, 410, 320, 240]",
        515.51712, 119.75697)]
    [InlineData(
        "cam_model: ATAN\ncam_width: 640\ncam_height: 480\ncam_fx: 0.625\ncam_fy: 0.75\ncam_cx: 0.5\ncam_cy: 0.5\ncam_d0: 0.9",
        515.01712, 133.92076)]
    [InlineData("Camera: {model: radial_division, fx: 400, fy: 410, cx: 320, cy: 240, distortion: -0.2}\nSystem: {}", 507.98496, 124.38925)]
    [InlineData("1 SIMPLE_PINHOLE 640 480 400 320 240", 519.50000, 119.50000)]
    [InlineData("1 SIMPLE_RADIAL 640 480 400 320 240 -0.1", 512.70000, 123.58000)]
    [InlineData("1 RADIAL 640 480 400 320 240 -0.1 0.02", 513.16240, 123.30256)]
    [InlineData("1 FULL_OPENCV 640 480 400 410 320 240 0.2 0.03 0.001 -0.002 0.004 0.5 0.06 0.007", 500.76969, 127.99126)]
    [InlineData("1 FOV 640 480 400 410 320 240 0.9", 515.01712, 119.25697)]
    [InlineData("1 SIMPLE_RADIAL_FISHEYE 640 480 400 320 240 0.02", 501.57627, 130.25424)]
    [InlineData("1 RADIAL_FISHEYE 640 480 400 320 240 0.02 -0.01", 501.43565, 130.33861)]
    [InlineData("1 THIN_PRISM_FISHEYE 640 480 400 410 320 240 0.02 -0.01 0.001 -0.002 0.004 -0.001 0.003 -0.004", 501.13550, 127.51995)]
    [InlineData("1 SIMPLE_DIVISION 640 480 400 320 240 -0.2", 507.48496, 126.70902)]
    [InlineData("1 DIVISION 640 480 400 410 320 240 -0.2", 507.48496, 123.88925)]
    [InlineData("1 SIMPLE_FISHEYE 640 480 400 320 240", 500.56709, 130.85975)]
    [InlineData("1 FISHEYE 640 480 400 410 320 240", 500.56709, 128.14374)]
    [InlineData("1 EUCM 640 480 400 410 320 240 0.6 1.1", 500.77329, 128.01692)]
    public void EachModelProjectsAsItsProgramDoes(string text, double u, double v)
    {
        CameraCalibration camera = Use(text, 640, 480);

        Assert.Equal(u, Pixel(camera, 0.5, -0.3).U, 1e-4);
        Assert.Equal(v, Pixel(camera, 0.5, -0.3).V, 1e-4);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AGeneralisedFocalLengthBecomesTheTrueOne() => Assert.Equal(900 / 2.5, Read(VinsMei).Sensor.Fx);

    [Fact]
    public void VinsFusionsSettingsLeadToTheCameraBesideThem()
    {
        Folder.Write("config/left.yaml", VinsMei);
        string settings = Folder.Write("config/rig.yaml", "%YAML:1.0\nimu: 1\ncam0_calib: \"left.yaml\"\ncam1_calib: \"right.yaml\"");
        string circular = Folder.Write("config/self.yaml", "imu: 1\ncam0_calib: self.yaml");

        Assert.Equal([Read(VinsMei)], CalibrationFile.Read(settings, Log));
        AssertRefused(() => CalibrationFile.Read(circular, Log), "self.yaml", "is missing");
    }

    [Fact]
    public void TheImagesSizeChoosesAmongAFilesCameras()
    {
        string kitti = CalibrationSamples.Ordinary.Texts["KITTI raw"];
        const string Colmap = "1 PINHOLE 800 600 700 700 400 300\n2 PINHOLE 640 480 500 500 320 240\n3 PINHOLE 640 480 501 501 320 240";

        Assert.Equal(new CameraCalibration(new(300, 100, 200, 200, 150, 50), new PinholeLens()), Use(kitti, 300, 100));
        Assert.Equal(CalibrationSamples.Ordinary.Camera, Use(kitti, 752, 480));
        Assert.Equal(500, Use(Colmap, 640, 480).Sensor.Fx);
        AssertRefused(() => Use(Colmap, 320, 240), "800x600", "320x240");
    }

    [Fact]
    public void ColmapsBinaryFileReadsLikeItsText()
    {
        double[] parameters = [500, 320, 240, -0.1];
        byte[] content =
        [
            .. BitConverter.GetBytes(1L), .. BitConverter.GetBytes(7), .. BitConverter.GetBytes(2),
            .. BitConverter.GetBytes(640L), .. BitConverter.GetBytes(480L), .. parameters.SelectMany(BitConverter.GetBytes),
        ];

        Assert.Equal([Read("7 SIMPLE_RADIAL 640 480 500 320 240 -0.1")], Cameras(content));
        AssertRefused(() => Cameras(content[..^3]), "has 4 parameters, not 3");
    }

    [Fact]
    public void KeysWithNoModelTellTheLens()
    {
        const string Camera = "Camera.fx: 400\nCamera.fy: 400\nCamera.cx: 320\nCamera.cy: 240\nCamera.k1: 1\nCamera.k2: 2\nCamera.k3: 3\n";

        Assert.Equal(new RadialTangentialLens(1, 2, 0, 0, 3), Read(Camera).Lens);
        Assert.Equal(new EquidistantLens(1, 2, 3, 4), Read(Camera + "Camera.k4: 4").Lens);
        Assert.Equal(new RadialTangentialLens(1, 2, 5, 0, 3), Read(Camera + "Camera.k4: 4\nCamera.p1: 5").Lens);
        Assert.Equal(new PinholeLens(), Read(Camera + "Camera.type: Rectified").Lens);
    }

    [Fact]
    public void ARectifiersCameraIsReadWithoutAModelToo() => Assert.Equal(
        CalibrationSamples.Ordinary.Camera,
        Read(CalibrationSamples.Ordinary.Texts["stella_vslam stereo"].Replace("  model: perspective\n", "")));

    [Fact]
    public void AnEchoedCameraInfoIsBinnedAndCropped()
    {
        const string Echo = "width: 1440\nheight: 1080\nk: [1000, 0, 719.5, 0, 1000, 539.5, 0, 0, 1]\nd: []\nbinning_x: 2\nbinning_y: 2\n"
            + "roi: {x_offset: 80, y_offset: 60, width: 1280, height: 960}";

        Assert.Equal(new Pinhole(640, 480, 500, 500, 319.5, 239.5), Use(Echo, 640, 480).Sensor);
    }
}
