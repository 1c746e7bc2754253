using System.Text.RegularExpressions;
using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>The YAML files of ROS, OpenCV, Kalibr, EuRoC and ORB-SLAM. Of several cameras, the first is read.</summary>
internal static partial class YamlCameraFile
{
    private static readonly string[] MatrixKeys = ["camera_matrix", "cameraMatrix", "K", "K1", "M1"];
    private static readonly string[] DistortionKeys =
        ["distortion_coefficients", "distortion_coeffs", "distortionCoefficients", "dist_coeffs", "dist_coeff", "distCoeffs", "D", "D1"];

    public static CameraCalibration Read(TextFile file)
    {
        string content = ListLine().Replace(file.Content, line => DecimalComma().Replace(line.Value, "$1.$2"));
        YamlValue root = YamlReader.Read(file with { Content = content });
        YamlValue camera = root.Find("cam0") ?? root;
        if (camera.Find("intrinsics") is YamlValue intrinsics)
        {
            return FromKalibr(camera, intrinsics);
        }

        if (camera.Find(MatrixKeys) is YamlValue matrix)
        {
            return FromMatrix(camera, matrix);
        }

        return camera.Find("Camera.fx", "Camera1.fx") is not null
            ? FromOrbSlam(camera)
            : throw new InputException(file.Path, "holds no camera: expected 'camera_matrix', 'intrinsics' or 'cam0'");
    }

    private static CameraCalibration FromKalibr(YamlValue camera, YamlValue intrinsics)
    {
        string model = camera.Find("camera_model")?.Scalar ?? "pinhole";
        switch (model.Trim().ToLowerInvariant())
        {
            case "pinhole":
                return new(Intrinsics.FromList(intrinsics.AllNumbers(4), SizeOf(camera), intrinsics.Source), LensOf(camera));
            case "ds":
                double[] numbers = intrinsics.AllNumbers(6);
                return new(
                    Intrinsics.FromList(numbers.AsSpan(2), SizeOf(camera), intrinsics.Source),
                    Lenses.Create("ds", numbers[..2], intrinsics.Source));
            default:
                throw camera.Require("camera_model").Error(
                    $"the camera model {Numbers.Quote(model)} is not supported; "
                    + "calibrate as pinhole-radtan, pinhole-equi, pinhole-fov or ds-none");
        }
    }

    private static CameraCalibration FromMatrix(YamlValue camera, YamlValue matrix) =>
        new(Intrinsics.FromMatrix(matrix.AllNumbers(9), SizeOf(camera), matrix.Source), LensOf(camera));

    private static CameraCalibration FromOrbSlam(YamlValue camera)
    {
        string[] Keys(string name) => [$"Camera.{name}", $"Camera1.{name}"];
        double[] Given(params string[] names) =>
            [.. names.Select(name => camera.Find(Keys(name))).OfType<YamlValue>().Select(value => value.Number())];
        double Required(string name) => camera.Require(Keys(name)).Number();

        bool isFisheye = "KannalaBrandt8".Equals(camera.Find("Camera.type")?.Scalar, StringComparison.OrdinalIgnoreCase);
        return new(
            Intrinsics.FromList([Required("fx"), Required("fy"), Required("cx"), Required("cy")], SizeOf(camera), camera.Source),
            isFisheye ? Lenses.Create("fisheye", Given("k1", "k2", "k3", "k4"), camera.Source)
                : Lenses.Create("", Given("k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6"), camera.Source));
    }

    private static Lens LensOf(YamlValue camera)
    {
        bool IsFisheye() => camera.Find("fisheye_model")?.Number() is not (null or 0);

        string model = camera.Find("distortion_model")?.Scalar ?? (IsFisheye() ? "fisheye" : "");
        YamlValue? coefficients = model.Equals("none", StringComparison.OrdinalIgnoreCase)
            ? camera.Find(DistortionKeys)
            : camera.Require(DistortionKeys);
        return Lenses.Create(model, coefficients?.AllNumbers() ?? [], (coefficients ?? camera).Source);
    }

    private static (int Width, int Height) SizeOf(YamlValue camera)
    {
        if (camera.Find("resolution", "image_size", "imageSize") is YamlValue both)
        {
            double[] size = both.AllNumbers(2);
            return Intrinsics.Size(size[0], size[1], both.Source);
        }

        return camera.Find("image_width", "imageWidth", "width", "Camera.width") is YamlValue width
            ? Intrinsics.Size(
                width.Number(), camera.Require("image_height", "imageHeight", "height", "Camera.height").Number(), width.Source)
            : default;
    }

    /// <summary>Where a comma and a space part the items of a list, a comma with no space is a decimal comma.</summary>
    [GeneratedRegex(@"^[^#\n]*?, .*$", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex ListLine();

    [GeneratedRegex(@"(?<=[\[ ])(-?[0-9]+),([0-9]+([eE][-+]?[0-9]+)?)(?=, |,?$| *\])")]
    private static partial Regex DecimalComma();
}
