using Sparrow.Cameras;

namespace Sparrow.Formats.Tests;

/// <summary>One camera of four coefficients, as each program would write it.</summary>
/// <param name="Sensor">Its intrinsics.</param>
/// <param name="D">k₁ k₂ p₁ p₂, or a fisheye's k₁ to k₄.</param>
/// <param name="IsFisheye">Which of the two.</param>
internal sealed record CalibrationSamples(Pinhole Sensor, double[] D, bool IsFisheye)
{
    public static CalibrationSamples Ordinary { get; } =
        new(new(752, 480, 458.654, 457.296, 367.215, 248.375), [-0.28340811, 0.07395907, 0.00019359, 1.76187114e-05], IsFisheye: false);

    public static CalibrationSamples Fisheye { get; } =
        new(new(848, 800, 286.25, 285.75, 421.5, 397.125), [-0.0061, 0.0442, -0.0417, 0.0079], IsFisheye: true);

    public CameraCalibration Camera =>
        new(Sensor, IsFisheye ? new EquidistantLens(D[0], D[1], D[2], D[3]) : new RadialTangentialLens(D[0], D[1], D[2], D[3]));

    /// <summary>By the format's name. Those that have no fisheye model leave a fisheye out.</summary>
    public Dictionary<string, string> Texts => Files().ToDictionary(file => file.Format, file => file.Text + "\n");

    private int Width => Sensor.Width;

    private int Height => Sensor.Height;

    private double[] Four => [Sensor.Fx, Sensor.Fy, Sensor.Cx, Sensor.Cy];

    private double[] Matrix => [Sensor.Fx, 0, Sensor.Cx, 0, Sensor.Fy, Sensor.Cy, 0, 0, 1];

    /// <summary>With the k₃ that OpenCV adds to an ordinary lens.</summary>
    private double[] AllOfD => IsFisheye ? D : [.. D, 0];

    private string Names => Either("k1 k2 p1 p2 k3", "k1 k2 k3 k4");

    private static string Spaced(double[] numbers) => string.Join(' ', numbers);

    private static string List(double[] numbers) => $"[{string.Join(", ", numbers)}]";

    private static string Keys(string prefix, string names, double[] numbers) =>
        string.Join('\n', names.Split(' ').Zip(numbers, (name, number) => $"{prefix}{name}: {number}"));

    private static string OpenCvMatrix(int rows, double[] data) =>
        $"!!opencv-matrix\n   rows: {rows}\n   cols: {data.Length / rows}\n   dt: d\n   data:{List(data)}";

    private static string XmlMatrix(string name, int rows, double[] data) =>
        $"<{name} type_id=\"opencv-matrix\">\n  <rows>{rows}</rows>\n  <cols>{data.Length / rows}</cols>\n  <dt>d</dt>\n"
        + $"  <data>\n    {Spaced(data)}</data></{name}>";

    private string Either(string ordinary, string fisheye) => IsFisheye ? fisheye : ordinary;

    private IEnumerable<(string Format, string Text)> Files() => [.. LineFiles(), .. MatrixFiles(), .. SlamFiles(), .. OrdinaryOnly()];

    private (string, string)[] LineFiles() =>
    [
        ("DSO", $"{Either("RadTan", "EquiDistant")} {Spaced(Four)} {Spaced(D)}\n{Width} {Height}\ncrop\n{Width} {Height}"),
        ("DSO in fractions", $"{Either("RadTan", "KannalaBrandt")} {Sensor.Fx / Width} {Sensor.Fy / Height} "
            + $"{(Sensor.Cx + 0.5) / Width} {(Sensor.Cy + 0.5) / Height} {Spaced(D)}\n{Width} {Height}"),
        ("ROS INI", $"# oST version 5.0 parameters\n[image]\n\nwidth\n{Width}\n\nheight\n{Height}\n\n[narrow_stereo]\n\ncamera matrix\n"
            + $"{Spaced(Matrix[..3])}\n{Spaced(Matrix[3..6])}\n0 0 1\n\ndistortion\n{Spaced(AllOfD)}\n\n"
            + "rectification\n1 0 0\n0 1 0\n0 0 1"),
        ("COLMAP", $"# Number of cameras: 1\n1 {Either("OPENCV", "OPENCV_FISHEYE")} {Width} {Height} "
            + $"{Sensor.Fx} {Sensor.Fy} {Sensor.Cx + 0.5} {Sensor.Cy + 0.5} {Spaced(D)}"),
    ];

    private (string, string)[] MatrixFiles() =>
    [
        ("ROS YAML", $"image_width: {Width}\nimage_height: {Height}\ncamera_matrix:\n  rows: 3\n  cols: 3\n  data: {List(Matrix)}\n"
            + $"distortion_model: {Either("plumb_bob", "equidistant")}\n"
            + $"distortion_coefficients:\n  rows: 1\n  cols: 5\n  data: {List(AllOfD)}"),
        ("ROS echo", $"height: {Height}\nwidth: {Width}\ndistortion_model: {Either("plumb_bob", "equidistant")}\nd: {List(AllOfD)}\n"
            + $"k:\n- {string.Join("\n- ", Matrix)}\nbinning_x: 0\nbinning_y: 0\nroi:\n  x_offset: 0\n  height: 0\n  width: 0\n---"),
        ("Kalibr", $"cam0:\n  camera_model: pinhole\n  intrinsics: {List(Four)}\n  distortion_model: {Either("radtan", "equidistant")}\n"
            + $"  distortion_coeffs: {List(D)}\n  resolution: [{Width}, {Height}]"),
        ("EuRoC", $"resolution: [{Width}, {Height}]\ncamera_model: pinhole\nintrinsics: {List(Four)} #fu, fv\n"
            + $"distortion_model: {Either("radial-tangential", "equidistant")}\ndistortion_coefficients: {List(D)}"),
        ("OpenCV YAML", $"%YAML:1.0\n---\nimage_width: {Width}\nimage_height: {Height}\nfisheye_model: {Either("0", "1")}\n"
            + $"camera_matrix: {OpenCvMatrix(3, Matrix)}\ndistortion_coefficients: {OpenCvMatrix(1, AllOfD)}"),
        ("OpenCV XML", "<?xml version=\"1.0\"?>\n<opencv_storage>\n<calibrationDate>\"Mon 3 Jun 2024\"</calibrationDate>\n"
            + $"<cameraResolution>\n  {Width} {Height}</cameraResolution>\n<!-- flags -->\n"
            + $"<fisheye_model>{Either("0", "1")}</fisheye_model>\n"
            + $"{XmlMatrix("cameraMatrix", 3, Matrix)}\n{XmlMatrix("dist_coeffs", 1, AllOfD)}\n</opencv_storage>"),
        ("OpenCV JSON", $"{{\n  \"model\": \"{Either("C920", "fisheye")}\",\n  \"image_size\": [{Width},{Height}], \"rms\": 0.2,\n"
            + $"  \"camera_matrix\": [{List(Matrix[..3])}, {List(Matrix[3..6])}, [0, 0, 1]],\n  \"dist_coeffs\": [{List(AllOfD)}]\n}}"),
    ];

    private (string, string)[] SlamFiles() =>
    [
        ("ORB-SLAM 3", $"%YAML:1.0\nFile.version: \"1.0\"\nCamera.type: \"{Either("PinHole", "KannalaBrandt8")}\"\n"
            + $"{Keys("Camera1.", "fx fy cx cy", Four)}\n{Keys("Camera1.", Names, D)}\nCamera2.fx: 300.0\n"
            + $"Camera.width: {Width}\nCamera.height: {Height}\nCamera.newWidth: 600\nCamera.fps: 20\nCamera.fps: 30"),
        ("stella_vslam", $"Camera:\n  name: \"front\"\n  model: \"{Either("perspective", "fisheye")}\"\n{Keys("  ", "fx fy cx cy", Four)}\n"
            + $"{Keys("  ", Names, AllOfD)}\n  cols: {Width}\n  rows: {Height}\nFeature:\n  num_levels: 8"),
        ("stella_vslam stereo", $"Camera:\n  model: perspective\n{Keys("  ", "fx fy cx cy", [200, 200, 300, 200])}\n"
            + $"  cols: {Width}\n  rows: {Height}\nStereoRectifier:\n{Either("", "  model: fisheye\n")}"
            + $"  K_left: {List(Matrix)}\n  D_left: {List(AllOfD)}"),
        ("OpenVSLAM", $"Camera.model: {Either("perspective", "fisheye")}\n{Keys("Camera.", "fx fy cx cy", Four)}\n"
            + $"{Keys("Camera.", Names, AllOfD)}\nCamera.cols: {Width}\nCamera.rows: {Height}"),
        ("VINS", $"%YAML:1.0\n---\nmodel_type: {Either("PINHOLE", "KANNALA_BRANDT")}\n"
            + $"image_width: {Width}\nimage_height: {Height}\n" + Either(
                $"distortion_parameters:\n{Keys("   ", Names, D)}\nprojection_parameters:\n{Keys("   ", "fx fy cx cy", Four)}",
                $"projection_parameters:\n{Keys("   ", "k2 k3 k4 k5 mu mv u0 v0", [.. D, .. Four])}")),
        ("Basalt", $"{{\n  \"value0\": {{\n    \"intrinsics\": [{{\n      \"camera_type\": \"{Either("pinhole-radtan8", "kb4")}\",\n"
            + "      \"intrinsics\": {\n"
            + Keys("        \"", $"fx fy cx cy {Names}{Either(" k4 k5 k6 rpmax", "")}", [.. Four, .. D, 0, 0, 0, 0, 0])
                .Replace(":", "\":").Replace("\n", ",\n")
            + $"\n      }}\n    }}],\n    \"resolution\": [[{Width}, {Height}]]\n  }}\n}}"),
        ("SVO", $"cam_model: {Either("Pinhole", "PinholeEquidistant")}\n"
            + Keys("cam_", "width height fx fy cx cy d0 d1 d2 d3", [Width, Height, .. Four, .. D])),
        ("SVO Pro", $"cameras:\n- camera:\n    image_height: {Height}\n    image_width: {Width}\n    type: pinhole\n"
            + $"    intrinsics:\n      cols: 1\n      rows: 4\n      data: {List(Four)}\n"
            + $"    distortion:\n      type: {Either("radial-tangential", "equidistant")}\n"
            + $"      parameters:\n        cols: 1\n        rows: 4\n        data: [{D[0]}, {D[1]}, # wrapped by hand\n  {D[2]}, {D[3]}]"),
    ];

    private (string, string)[] OrdinaryOnly() => IsFisheye ? [] :
    [
        ("DSO with no name", $"{Spaced(Four)} {Spaced(D)}\n{Width} {Height}"),
        ("ORB-SLAM 2", $"%YAML:1.0\n{Keys("Camera.", "fx fy cx cy k1 k2 p1 p2 width height", [.. Four, .. D, Width, Height])}"),
        ("ORB-SLAM 2 stereo", $"%YAML:1.0\n{Keys("Camera.", "fx fy cx cy k1 width height", [400, 400, 300, 200, 0, Width, Height])}\n"
            + $"LEFT.height: {Height}\nLEFT.width: {Width}\nLEFT.D: {OpenCvMatrix(1, AllOfD)}\nLEFT.K: {OpenCvMatrix(3, Matrix)}\n"
            + "Viewer.PointSize:2"),
        ("KITTI raw", $"calib_time: 03-Jun-2024 10:15:00\ncorner_dist: 0.1\nS_00: {Width} {Height}\nK_00: {Spaced(Matrix)}\n"
            + $"D_00: {Spaced(AllOfD)}\nS_rect_00: 300 100\nP_rect_00: 200 0 150 0 0 200 50 0 0 0 1 0\nS_01: 800 600"),
    ];
}
