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
        // The plain formats may have titles above them, and a title may look like a YAML key.
        List<TextLine> rows = [.. file.Lines().SkipWhile(line => line.IsHeading || line.NumberCount < 2)];
        bool hasSizeLine = rows is [TextLine first, { Fields.Length: 2, NumberCount: 2 }, ..] && !first.Fields[0].Contains(':');
        return IniHeading().IsMatch(file.Content) ? IniCameraFile.Read(file.Path, [.. file.Lines()])
            : rows.Count > 0 && IsProjection(rows[0]) ? FromKitti(rows[0])
            : YamlKey().Count(file.Content) > (hasSizeLine ? 1 : 0) ? YamlCameraFile.Read(file)
            : rows.Count > 0 ? DsoCameraFile.Read(rows)
            : throw new InputException(file.Path, "holds no calibration in a known format (DSO, ROS, Kalibr, OpenCV, EuRoC or KITTI)");
    }

    /// <summary>A 3×4 matrix labelled P0, or with no label but its zeros, which tell it from a camera with eight coefficients.</summary>
    private static bool IsProjection(TextLine line) =>
        KittiLabel().IsMatch(line.Fields[0]) || Array.ConvertAll(line.Fields, Numbers.Parse) is [_, 0, _, _, 0, _, _, _, 0, 0, 1, _];

    private static CameraCalibration FromKitti(TextLine line)
    {
        double[] p = line.NumbersFrom(KittiLabel().IsMatch(line.Fields[0]) ? 1 : 0);
        return p.Length == 12
            ? new(Intrinsics.FromMatrix([.. p[0..3], .. p[4..7], .. p[8..11]], default, line.Source), new PinholeLens())
            : throw line.Error($"a projection matrix has 12 numbers, not {p.Length}");
    }

    [GeneratedRegex(@"^ *(\[image\]|camera matrix) *$", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex IniHeading();

    [GeneratedRegex(@"^P[0-3]:?$", RegexOptions.IgnoreCase)]
    private static partial Regex KittiLabel();

    [GeneratedRegex(@"^[ {]*""?[A-Za-z][\w.]*""? *:", RegexOptions.Multiline)]
    private static partial Regex YamlKey();
}
