using System.Text.RegularExpressions;
using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>Reads a camera's geometry from any supported file, telling the format from the content.</summary>
internal static partial class CalibrationFile
{
    /// <summary>The sensor's size is 0×0 if the file does not give it.</summary>
    public static CameraCalibration Read(string path) => Read(TextFile.Read(path));

    public static CameraCalibration Read(TextFile file)
    {
        if (IniHeading().IsMatch(file.Content))
        {
            return IniCameraFile.Read(file.Path, [.. file.Lines()]);
        }

        List<TextLine> rows = [.. file.Lines().SkipWhile(line => line.IsHeading || line.NumberCount < 2)];
        if (rows.Count > 0 && KittiCameraFile.IsProjection(rows[0]))
        {
            return KittiCameraFile.Read(rows[0]);
        }

        // DSO's format may have a title above it, and a title may look like a YAML key.
        bool hasSizeLine = rows is [TextLine first, { Fields.Length: 2, NumberCount: 2 }, ..] && !first.Fields[0].Contains(':');
        if (YamlKey().Count(file.Content) > (hasSizeLine ? 1 : 0))
        {
            return YamlCameraFile.Read(file);
        }

        return rows.Count > 0
            ? DsoCameraFile.Read(rows)
            : throw new InputException(file.Path, "holds no calibration in a known format (DSO, ROS, Kalibr, OpenCV, EuRoC or KITTI)");
    }

    [GeneratedRegex(@"^ *(\[image\]|camera matrix) *$", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex IniHeading();

    [GeneratedRegex(@"^[ {]*""?[A-Za-z][\w.]*""? *:", RegexOptions.Multiline)]
    private static partial Regex YamlKey();
}
