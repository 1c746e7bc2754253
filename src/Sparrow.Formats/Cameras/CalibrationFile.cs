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
            return IniCameraFile.Read(file.Path, [.. file.Lines().Where(line => line.Fields[0].Length > 0)]);
        }

        // Keys tell YAML from the plain formats, in which only a title or KITTI's labels have a colon.
        List<TextLine> rows = [.. file.Lines().SkipWhile(line => line.IsHeading || line.Fields.Length < 4)];
        bool isKitti = rows.Count > 0 && IsProjection(rows[0]);
        bool isYaml = !isKitti && YamlKey().Count(file.Content) > (rows.Count > 1 && !rows[0].Fields[0].Contains(':') ? 1 : 0);
        return isKitti ? FromKitti(rows[0])
            : isYaml ? YamlCameraFile.Read(file)
            : rows.Count > 0 ? DsoCameraFile.Read(rows)
            : throw new InputException(file.Path, "holds no calibration: expected DSO's camera.txt, ROS's YAML or INI, Kalibr's, OpenCV's or EuRoC's YAML, or KITTI's calib.txt");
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
