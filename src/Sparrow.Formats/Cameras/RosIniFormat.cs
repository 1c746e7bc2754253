using System.Text.RegularExpressions;
using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>ROS's older calibration file (<c>ost.txt</c>, <c>*.ini</c>): headings, each followed by its numbers.</summary>
internal sealed partial class RosIniFormat : ICalibrationFormat
{
    /// <summary>The file names no model, but ROS's calibrator writes this many for a fisheye, and 5 or 8 for any other lens.</summary>
    private const int FisheyeCoefficients = 4;

    /// <summary>In lines: far more than a heading and its numbers, one a line.</summary>
    private const int LongestSection = 100;

    public string Name => "ROS";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        if (!Heading().IsMatch(text.File.Content))
        {
            return [];
        }

        Section width = Under("width", count: 1, text.File);
        Section matrix = Under("camera matrix", count: 9, text.File);
        Section distortion = Under("distortion", count: null, text.File);
        Section height = Under("height", count: 1, text.File);
        (int Width, int Height) size = Intrinsics.Size(width.Numbers[0], height.Numbers[0], width.Source);
        return [Intrinsics.FromMatrix(matrix.Numbers, size, LensOf(distortion, text), matrix.Source)];
    }

    [GeneratedRegex(@"^ *(\[image\]|camera matrix) *$", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex Heading();

    private static Lens LensOf(Section distortion, CalibrationText text)
    {
        Lens ordinary = Lenses.Create("", distortion.Numbers, distortion.Source);
        if (distortion.Numbers.Length != FisheyeCoefficients || ordinary is PinholeLens)
        {
            return ordinary;
        }

        text.Logger.Implausible(
            distortion.Source, "four coefficients are read as a fisheye's, as ROS writes them; for plumb_bob add a fifth, 0");
        return Lenses.Create("equidistant", distortion.Numbers, distortion.Source);
    }

    /// <summary>The numbers under a heading. With no <paramref name="count"/>, they are a lens's coefficients.</summary>
    private static Section Under(string heading, int? count, TextFile file)
    {
        TextLine[] rest =
        [
            .. file.Lines()
                .SkipWhile(line => !string.Join(' ', line.Fields).Equals(heading, StringComparison.OrdinalIgnoreCase))
                .Take(LongestSection),
        ];
        if (rest.Length == 0)
        {
            throw new InputException(file.Path, $"the heading '{heading}' is missing");
        }

        double[] numbers = [.. rest.Skip(1).TakeWhile(line => !line.IsHeading).SelectMany(line => line.NumbersFrom(0))];
        if (count is null ? numbers.Length < FisheyeCoefficients : numbers.Length != count)
        {
            string expected = count is null ? "4, 5 or 8" : $"{count}";
            throw rest[0].Error($"expected {expected} number(s) under '{heading}', found {numbers.Length}");
        }

        return new(numbers, rest[0].Source);
    }

    private sealed record Section(double[] Numbers, string Source);
}
