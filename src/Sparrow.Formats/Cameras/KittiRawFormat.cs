using System.Text.RegularExpressions;
using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>
/// KITTI raw's <c>calib_cam_to_cam.txt</c>. It describes the first camera twice: rectified, as in the "sync" downloads,
/// and as it is, as in the larger images of the "extract" ones.
/// </summary>
internal sealed partial class KittiRawFormat : ICalibrationFormat
{
    public string Name => "KITTI";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        if (FirstCamera().Match(text.File.Content) is not { Success: true } first)
        {
            yield break;
        }

        string camera = first.Groups["number"].Value;
        TextLine? Find(string key) => text.File.Lines().Cast<TextLine?>()
            .FirstOrDefault(line => $"{key}_{camera}".Equals(line?.Fields[0].TrimEnd(':'), StringComparison.OrdinalIgnoreCase));
        TextLine Require(string key) => Find(key) ?? throw new InputException(text.File.Path, $"'{key}_{camera}' is missing");

        if (Find("P_rect") is TextLine projection)
        {
            yield return Intrinsics.FromProjection(projection.NumbersFrom(1), Size(Require("S_rect")), projection.Source);
        }

        if (Find("K") is TextLine matrix)
        {
            TextLine distortion = Require("D");
            Lens lens = Lenses.Create("", distortion.NumbersFrom(1), distortion.Source);
            yield return Intrinsics.FromMatrix(matrix.NumbersFrom(1), Size(Require("S")), lens, matrix.Source);
        }
    }

    private static (int Width, int Height) Size(TextLine line) =>
        line.Fields.Length == 3
            ? Intrinsics.Size(line.Number(1), line.Number(2), line.Source)
            : throw line.Error("expected 'width height'");

    [GeneratedRegex(@"^[ ""]*(K|P_rect)_(?<number>0[0-3]):[ "",;]+[0-9]", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex FirstCamera();
}
