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
    /// <summary>In image sides. A longer one, a view of under 0.06°, is what remains when a distortion folds over.</summary>
    private const double LongestFocalLength = 1000;

    private readonly ILogger logger;
    private readonly string? geometryPath;
    private readonly CameraCalibration[] cameras;
    private readonly float[]? response;
    private readonly PixelMap<float>? vignette;
    private readonly PixelMap<bool>? mask;

    /// <param name="parameters">They override the recording's files one by one.</param>
    /// <param name="logger">Told of repairs and guesses.</param>
    /// <param name="recorded">The recording's own files.</param>
    public CameraFiles(ParameterSet parameters, ILogger logger, CameraPaths? recorded = null)
    {
        this.logger = logger;
        bool? ignoreWhite = parameters.Get(ParameterTable.MaskIgnores) switch
        {
            "white" => true,
            "black" => false,
            _ => null,
        };
        geometryPath = parameters.PathOf(ParameterTable.Calibration) ?? recorded?.Calibration;
        cameras = geometryPath is null ? [] : CalibrationFile.Read(geometryPath, logger);
        response = (parameters.PathOf(ParameterTable.Response) ?? recorded?.Response) is string responsePath
            ? ResponseFile.Read(responsePath, logger)
            : null;
        vignette = (parameters.PathOf(ParameterTable.Vignette) ?? recorded?.Vignette) is string vignettePath
            ? PixelMap.ReadVignette(vignettePath)
            : null;
        mask = parameters.PathOf(ParameterTable.Mask) is string maskPath ? PixelMap.ReadMask(maskPath, ignoreWhite, logger) : null;
    }

    /// <summary>Whether a file gives the geometry, so that no <c>camera_info</c> is needed.</summary>
    public bool HasGeometry => geometryPath is not null;

    /// <summary>The image size that the file gives, if it has one camera.</summary>
    public (int Width, int Height)? StatedSize => cameras is [{ Sensor: var sensor }] ? (sensor.Width, sensor.Height) : null;

    /// <summary>The whole calibration for images of a size, checked so that the odometer accepts it.</summary>
    /// <param name="described">What the topic or the recording says of these images, if anything. The files override it.</param>
    /// <param name="width">The images' width.</param>
    /// <param name="height">Their height.</param>
    /// <param name="source">That topic or recording, for messages.</param>
    /// <param name="warnings">Gets the warnings about the file's geometry, instead of the logger.</param>
    public CameraCalibration Apply(CameraCalibration? described, int width, int height, string source, ILogger? warnings = null)
    {
        CameraCalibration camera = geometryPath is null
            ? described ?? throw new InputException(source, "has no calibration; name a file with -p camera.calibration:=FILE")
            : Plausibility.ForImages(cameras, width, height, geometryPath, warnings ?? logger);
        return Checked(geometryPath ?? source, camera with
        {
            InverseResponse = response ?? described?.InverseResponse,
            Vignette = vignette?.For(camera.Sensor) ?? described?.Vignette,
            Mask = mask?.For(camera.Sensor) ?? described?.Mask,
        });
    }

    private static CameraCalibration Checked(string source, CameraCalibration camera)
    {
        try
        {
            Pinhole output = Rectification.OutputOf(camera, new RectificationSettings());
            WorkingMemory.Check(camera.Sensor, output, WorkingMemory.Available, source);
            bool isSane = Math.Max(output.Fx / output.Width, output.Fy / output.Height) < LongestFocalLength;
            return isSane ? camera : throw new InputException(source, "the distortion leaves no usable view");
        }
        catch (ArgumentException error)
        {
            throw new InputException(source, error.Message, error);
        }
    }
}
