using System.Text.RegularExpressions;
using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>KITTI's <c>calib.txt</c>: a 3×4 projection matrix on a line, for images that are rectified already.</summary>
internal sealed partial class KittiOdometryFormat : ICalibrationFormat
{
    public string Name => "KITTI";

    public IEnumerable<CameraCalibration> Read(CalibrationText text) =>
        text.FirstRows.Take(1).Where(IsProjection).Select(line =>
            Intrinsics.FromProjection(line.NumbersFrom(Label().IsMatch(line.Fields[0]) ? 1 : 0), size: default, line.Source));

    /// <summary>Labelled P0, or with no label but its zeros, which tell it from a camera with eight coefficients.</summary>
    private static bool IsProjection(TextLine line) =>
        Label().IsMatch(line.Fields[0]) || Array.ConvertAll(line.Fields, Numbers.Parse) is [_, 0, _, _, 0, _, _, _, 0, 0, 1, _];

    [GeneratedRegex(@"^P[0-3]:?$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();
}
