using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>ROS's older calibration file (<c>ost.txt</c>, <c>*.ini</c>): headings, each followed by its numbers.</summary>
internal static class IniCameraFile
{
    public static CameraCalibration Read(string path, IReadOnlyList<TextLine> lines)
    {
        (double[] Numbers, string Source) Under(string heading, int? count)
        {
            TextLine[] rest =
                [.. lines.SkipWhile(line => !string.Join(' ', line.Fields).Equals(heading, StringComparison.OrdinalIgnoreCase))];
            if (rest.Length == 0)
            {
                throw new InputException(path, $"the heading '{heading}' is missing");
            }

            double[] numbers = [.. rest.Skip(1).TakeWhile(line => !line.IsHeading).SelectMany(line => line.NumbersFrom(0))];
            return numbers.Length == (count ?? Math.Max(numbers.Length, 4))
                ? (numbers, rest[0].Source)
                : throw rest[0].Error(
                    $"expected {count?.ToString(provider: null) ?? "4, 5 or 8"} number(s) under '{heading}', found {numbers.Length}");
        }

        (double[] width, string sizeSource) = Under("width", 1);
        (double[] matrix, string matrixSource) = Under("camera matrix", 9);
        (double[] distortion, string distortionSource) = Under("distortion", null);
        return new(
            Intrinsics.FromMatrix(matrix, Intrinsics.Size(width[0], Under("height", 1).Numbers[0], sizeSource), matrixSource),
            Lenses.Create("", distortion, distortionSource));
    }
}
