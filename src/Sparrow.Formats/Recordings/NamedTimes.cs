using System.Text.RegularExpressions;

namespace Sparrow.Formats.Recordings;

/// <summary>The times that images have in their names, as in <c>1403636584.763555.png</c> or <c>left_1403636584763.png</c>.</summary>
internal static partial class NamedTimes
{
    /// <summary>Whole numbers that rise by less, and are no dates, count the frames. This is a millisecond in microseconds.</summary>
    private const int SmallestStep = 1000;

    /// <summary>The time of each name, in a unit that is yet to be told; null unless all names hold different times.</summary>
    public static decimal[]? Of(IReadOnlyList<string> names)
    {
        (string Whole, string Fraction)[] parts = [.. names.Select(Split)];
        if (parts.Length < 2 || parts.Any(part => TimeUnit.Parse(part.Whole) is null))
        {
            return null;
        }

        decimal[] times = Join(parts, fractionDigits: 0);
        if (MayBeUnpadded(parts))
        {
            decimal[] padded = Join(parts, parts.Max(part => part.Fraction.Length));
            times = Unevenness(padded) < Unevenness(times) ? padded : times;
        }

        decimal[] sorted = [.. times.Distinct().Order()];
        bool areTimes = parts.Any(part => part.Fraction != "")
            || TimeUnit.MedianInterval(sorted) >= SmallestStep
            || (TimeUnit.Of(sorted, TimeUnit.Seconds) is var unit && unit != TimeUnit.Seconds && unit.IsDate(sorted[0]));
        return areTimes && sorted.Length == times.Length ? times : null;
    }

    /// <summary>The longest number in a name.</summary>
    private static (string Whole, string Fraction) Split(string name) =>
        Number().Matches(Path.GetFileNameWithoutExtension(name)).MaxBy(match => match.Length) is Match longest
            ? (longest.Groups["whole"].Value, longest.Groups["fraction"].Value)
            : ("", "");

    private static decimal[] Join((string Whole, string Fraction)[] parts, int fractionDigits) =>
        Array.ConvertAll(parts, part => TimeUnit.Parse($"{part.Whole}.{part.Fraction.PadLeft(fractionDigits, '0')}") ?? 0);

    /// <summary>A script that prints a ROS stamp's two integers around a point writes 5.063 s as "5.63000000".</summary>
    private static bool MayBeUnpadded((string Whole, string Fraction)[] parts) =>
        parts.DistinctBy(part => part.Fraction.Length).Skip(1).Any() && !parts.Any(part => part.Fraction is ['0', _, ..]);

    private static decimal Unevenness(decimal[] times)
    {
        decimal[] sorted = [.. times.Order()];
        decimal usual = TimeUnit.MedianInterval(sorted);
        return sorted.Zip(sorted.Skip(1), (earlier, later) => Math.Abs(later - earlier - usual)).Sum();
    }

    /// <summary>After the ten digits of a Unix time, an underscore or a dash also stands for the point.</summary>
    [GeneratedRegex(@"(?<![0-9])(?<whole>1[0-9]{9})[-_](?<fraction>[0-9]{1,9})(?![0-9])|(?<whole>[0-9]+)(\.(?<fraction>[0-9]+))?")]
    private static partial Regex Number();
}
