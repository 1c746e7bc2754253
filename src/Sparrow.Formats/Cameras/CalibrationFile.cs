using Microsoft.Extensions.Logging;
using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>Reads a camera's geometry from any supported file, telling the format from the content.</summary>
internal static class CalibrationFile
{
    /// <summary>Asked in turn. Formats of plain lines come before those of keys, and the least marked of each kind comes last.</summary>
    private static readonly ICalibrationFormat[] Formats =
    [
        new RosIniFormat(),
        new KittiRawFormat(),
        new KittiOdometryFormat(),
        new ColmapFormat(),
        new BasaltFormat(),
        new VinsFormat(),
        new SvoFormat(),
        new SvoProFormat(),
        new KalibrFormat(),
        new StellaFormat(),
        new OrbSlamFormat(),
        new MatrixFormat(),
        new DsoFormat(),
    ];

    /// <summary>At least one camera, the likeliest first. A sensor's size is 0×0 if the file does not give it.</summary>
    public static CameraCalibration[] Read(string path, ILogger logger) =>
        Read(path, InputFile.Read(path, Limits.SettingsFileBytes), logger);

    public static CameraCalibration[] Read(string path, byte[] content, ILogger logger)
    {
        if (ColmapFormat.IsBinary(content))
        {
            return [ColmapFormat.ReadBinary(path, content)];
        }

        CalibrationText text = new(TextFile.Decode(path, content), logger);
        if (string.IsNullOrWhiteSpace(text.File.Content))
        {
            throw new InputException(path, "is empty, and so holds no calibration");
        }

        return Formats.Select(format => format.Read(text).ToArray()).FirstOrDefault(cameras => cameras.Length > 0)
            ?? throw new InputException(
                path, $"holds no calibration in a known format ({string.Join(", ", Formats.Select(format => format.Name).Distinct())})");
    }
}
