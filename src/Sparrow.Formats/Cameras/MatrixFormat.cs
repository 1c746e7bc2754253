using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>
/// A camera matrix and a list of coefficients: ROS's YAML, an echoed <c>camera_info</c>, and OpenCV's YAML, XML and JSON.
/// OpenCV fixes no names, so these are the ones that its samples and tools write.
/// </summary>
internal sealed class MatrixFormat : ICalibrationFormat
{
    private static readonly string[] MatrixKeys =
        ["camera_matrix", "cameraMatrix", "K", "K1", "M1", "mtx", "intrinsic_matrix", "intrinsics", "intrinsic"];

    private static readonly string[] DistortionKeys =
    [
        "distortion_coefficients", "distortion_coeffs", "distortionCoefficients", "dist_coeffs", "dist_coeff", "distCoeffs",
        "D", "D1", "dist", "distortion",
    ];

    /// <summary>These may as well hold a product's name, so only a fisheye's counts there.</summary>
    private static readonly string[] LooseModelKeys = ["camera_model", "camera_type", "model_type", "model", "type"];

    private static readonly (string, string)[] SizeKeys =
        [("image_width", "image_height"), ("imageWidth", "imageHeight"), ("width", "height")];

    public string Name => "OpenCV";

    /// <summary>Whether a value is 3×3: nine numbers, or three rows.</summary>
    public static bool IsMatrix(YamlValue value) => (value.Find("data") ?? value).Items is { Count: 9 } or [{ Scalar: null }, _, _];

    public static Lens LensOf(YamlValue camera)
    {
        bool isFisheye = camera.Find("fisheye_model", "fisheye", "is_fisheye")?.Text().ToLowerInvariant() is not (null or "0" or "false")
            || LooseModelKeys.Any(key => Lenses.IsFisheye(camera.Find(key)?.Scalar ?? ""));
        string model = camera.Find("distortion_model")?.Text() ?? (isFisheye ? "fisheye" : "");
        YamlValue? coefficients = Lenses.Plain(model) == "none" ? camera.Find(DistortionKeys) : camera.Require(DistortionKeys);
        return Lenses.Create(model, coefficients?.AllNumbers() ?? [], (coefficients ?? camera).Source);
    }

    public static (int Width, int Height) SizeOf(YamlValue camera) =>
        camera.Find("resolution", "image_size", "imageSize", "cameraResolution", "camera_resolution") switch
        {
            null => Intrinsics.Size(camera, SizeKeys),
            YamlValue named when named.Find("width") is not null => Intrinsics.Size(named, SizeKeys),
            YamlValue both => Intrinsics.Size(both),
        };

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        if (text.Tree.MapWith(MatrixKeys) is not YamlValue keys)
        {
            return [];
        }

        YamlValue matrix = keys.Require(MatrixKeys);
        CameraCalibration camera = Intrinsics.FromMatrix(matrix.AllNumbers(9), SizeOf(keys), LensOf(keys), matrix.Source);

        // OpenCV's omnidir module adds this one number.
        if (keys.Find("xi") is YamlValue xi)
        {
            return [Intrinsics.Unified(xi.AllNumbers(1)[0], camera, xi.Source)];
        }

        return [camera, camera with { Sensor = ReadoutOf(keys).Of(camera.Sensor) }];
    }

    private static Readout ReadoutOf(YamlValue keys)
    {
        int[] Whole(YamlValue map, params string[] names) =>
            Array.ConvertAll(map.NumbersOrZeros(names), number => Numbers.Whole(number, map.Source));

        int[] binning = Whole(keys, "binning_x", "binning_y");
        int[] region = Whole(keys.Group("roi"), "x_offset", "y_offset", "width", "height");
        return new(binning[0], binning[1], region[0], region[1], region[2], region[3]);
    }
}
