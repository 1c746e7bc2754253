using System.Text.RegularExpressions;
using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>KITTI's <c>calib.txt</c>: a 3×4 projection matrix on a line, for images that are rectified already.</summary>
internal static partial class KittiCameraFile
{
    /// <summary>Labelled P0, or with no label but its zeros, which tell it from a camera with eight coefficients.</summary>
    public static bool IsProjection(TextLine line) =>
        Label().IsMatch(line.Fields[0]) || Array.ConvertAll(line.Fields, Numbers.Parse) is [_, 0, _, _, 0, _, _, _, 0, 0, 1, _];

    public static CameraCalibration Read(TextLine line)
    {
        double[] projection = line.NumbersFrom(Label().IsMatch(line.Fields[0]) ? 1 : 0);
        if (projection.Length != 12)
        {
            throw line.Error($"a projection matrix has 12 numbers, not {projection.Length}");
        }

        double[] cameraMatrix = [.. projection[0..3], .. projection[4..7], .. projection[8..11]];
        return new(Intrinsics.FromMatrix(cameraMatrix, size: default, line.Source), new PinholeLens());
    }

    [GeneratedRegex(@"^P[0-3]:?$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();
}
