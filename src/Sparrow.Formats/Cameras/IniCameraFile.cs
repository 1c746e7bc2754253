using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>ROS's older calibration file (<c>ost.txt</c>, <c>*.ini</c>): headings, each followed by its numbers.</summary>
internal static class IniCameraFile
{
    /// <summary>k₁, k₂, p₁ and p₂. <see cref="Lenses"/> judges the longer lists.</summary>
    private const int FewestCoefficients = 4;

    public static CameraCalibration Read(string path, IReadOnlyList<TextLine> lines)
    {
        Section width = Under("width", count: 1, path, lines);
        Section matrix = Under("camera matrix", count: 9, path, lines);
        Section distortion = Under("distortion", count: null, path, lines);
        Section height = Under("height", count: 1, path, lines);
        (int Width, int Height) size = Intrinsics.Size(width.Numbers[0], height.Numbers[0], width.Source);
        return new(Intrinsics.FromMatrix(matrix.Numbers, size, matrix.Source), Lenses.Create("", distortion.Numbers, distortion.Source));
    }

    /// <summary>The numbers under a heading. With no <paramref name="count"/>, they are a lens's coefficients.</summary>
    private static Section Under(string heading, int? count, string path, IReadOnlyList<TextLine> lines)
    {
        TextLine[] rest = [.. lines.SkipWhile(line => !string.Join(' ', line.Fields).Equals(heading, StringComparison.OrdinalIgnoreCase))];
        if (rest.Length == 0)
        {
            throw new InputException(path, $"the heading '{heading}' is missing");
        }

        double[] numbers = [.. rest.Skip(1).TakeWhile(line => !line.IsHeading).SelectMany(line => line.NumbersFrom(0))];
        if (count is null ? numbers.Length < FewestCoefficients : numbers.Length != count)
        {
            string expected = count is null ? "4, 5 or 8" : $"{count}";
            throw rest[0].Error($"expected {expected} number(s) under '{heading}', found {numbers.Length}");
        }

        return new(numbers, rest[0].Source);
    }

    private sealed record Section(double[] Numbers, string Source);
}
