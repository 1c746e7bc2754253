using Microsoft.Extensions.Logging;
using Sparrow.Cameras;
using Sparrow.Formats.Parameters;

namespace Sparrow.Formats.Cameras;

/// <summary>The calibration files that came with a recording.</summary>
internal sealed record CameraPaths(string? Calibration, string? Response, string? Vignette);

/// <summary>
/// The files that the <c>camera.*</c> parameters name. They are read at once, so that a bad one fails before any image comes.
/// </summary>
internal sealed class CameraFiles
{
    /// <summary>As a share of the image's side. A principal point further from the centre belongs to images of another size.</summary>
    private const double LargestCentreOffset = 0.2;

    /// <summary>In image sides. A longer one, a view of under 0.06°, is what remains when a distortion folds over.</summary>
    private const double LongestFocalLength = 1000;

    private readonly string? geometryPath;
    private readonly CameraCalibration? geometry;
    private readonly float[]? response;
    private readonly PixelMap<float>? vignette;
    private readonly PixelMap<bool>? mask;

    /// <param name="parameters">They overrule the recording's files one by one.</param>
    /// <param name="logger">Told of repairs and guesses.</param>
    /// <param name="recorded">The recording's own files.</param>
    public CameraFiles(ParameterSet parameters, ILogger logger, CameraPaths? recorded = null)
    {
        bool? ignoreWhite = parameters.Get(ParameterTable.MaskIgnores) switch
        {
            "white" => true,
            "black" => false,
            _ => null,
        };
        geometryPath = parameters.PathOf(ParameterTable.Calibration) ?? recorded?.Calibration;
        geometry = geometryPath is null ? null : CalibrationFile.Read(geometryPath);
        response = (parameters.PathOf(ParameterTable.Response) ?? recorded?.Response) is string responsePath
            ? ResponseFile.Read(responsePath, logger)
            : null;
        vignette = (parameters.PathOf(ParameterTable.Vignette) ?? recorded?.Vignette) is string vignettePath
            ? PixelMap.ReadVignette(vignettePath)
            : null;
        mask = parameters.PathOf(ParameterTable.Mask) is string maskPath ? PixelMap.ReadMask(maskPath, ignoreWhite, logger) : null;
    }

    /// <summary>Whether a file gives the geometry, so that no <c>camera_info</c> is needed.</summary>
    public bool HasGeometry => geometry is not null;

    /// <summary>The whole calibration for images of a size, checked so that the odometer accepts it.</summary>
    /// <param name="described">What the topic or the recording says of the camera, if anything. The files overrule it.</param>
    /// <param name="width">The images' width.</param>
    /// <param name="height">Their height.</param>
    /// <param name="source">That topic or recording, for messages.</param>
    public CameraCalibration Apply(CameraCalibration? described, int width, int height, string source)
    {
        CameraCalibration camera = geometry ?? described
            ?? throw new InputException(source, "has no calibration; name a file with -p camera.calibration:=FILE");
        Pinhole sensor = camera.Sensor.Width == 0 ? camera.Sensor with { Width = width, Height = height } : camera.Sensor;
        if ((sensor.Width, sensor.Height) != (width, height))
        {
            throw new InputException(
                geometryPath ?? source, $"the calibration is for {sensor.Width}x{sensor.Height}, but the images are {width}x{height}");
        }

        double centreOffset = Math.Max(Math.Abs(sensor.Cx / width - 0.5), Math.Abs(sensor.Cy / height - 0.5));
        if (camera.Sensor.Width == 0 && centreOffset > LargestCentreOffset)
        {
            throw new InputException(
                geometryPath ?? source,
                $"gives no size, and its principal point ({sensor.Cx:0}, {sensor.Cy:0}) does not fit images of {width}x{height}");
        }

        return Checked(geometryPath ?? source, camera with
        {
            Sensor = sensor,
            InverseResponse = response ?? described?.InverseResponse,
            Vignette = vignette?.For(sensor) ?? described?.Vignette,
            Mask = mask?.For(sensor) ?? described?.Mask,
        });
    }

    private static CameraCalibration Checked(string source, CameraCalibration camera)
    {
        try
        {
            Pinhole output = Rectification.OutputOf(camera);
            bool isSane = Math.Max(output.Fx / output.Width, output.Fy / output.Height) < LongestFocalLength;
            return isSane ? camera : throw new InputException(source, "the distortion leaves no usable view");
        }
        catch (ArgumentException error)
        {
            throw new InputException(source, error.Message, error);
        }
    }
}
