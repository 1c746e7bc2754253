using System.Globalization;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>The unit of a column of times. Files seldom state it, so it is told from the times themselves.</summary>
internal sealed record TimeUnit(string Name, long Length)
{
    /// <summary>In nanoseconds, as all lengths here.</summary>
    public const long Second = 1_000_000_000;

    /// <summary>The intervals of cameras, wheels and IMUs: from 5 kHz to one reading in three seconds.</summary>
    private const long ShortestInterval = Second / 5000;
    private const long LongestInterval = 3 * Second;

    /// <summary>Times that look like dates are accepted even if they are as far apart as this.</summary>
    private const long LongestDatedInterval = 10 * Second;

    /// <summary>In seconds of Unix time: the years 2001 to 2096.</summary>
    private const long EarliestDate = 1_000_000_000;
    private const long LatestDate = 4_000_000_000;

    /// <summary>How many of a file's first times are judged.</summary>
    private const int Judged = 200;

    public static TimeUnit Seconds { get; } = new("seconds", Second);

    public static TimeUnit Nanoseconds { get; } = new("nanoseconds", 1);

    private static TimeUnit[] All { get; } = [Seconds, new("milliseconds", 1_000_000), new("microseconds", 1000), Nanoseconds];

    /// <summary>Exactly: a double would lose the last digits of a Unix time. Null for what is no number, or too large a time.</summary>
    public static decimal? Parse(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal time) && Math.Abs(time) < long.MaxValue
            ? time
            : null;

    /// <summary>The unit in which the times are dates; else one in which they come at a sensor's rate, the likely one first.</summary>
    public static TimeUnit Of(IEnumerable<decimal> times, TimeUnit likely)
    {
        decimal[] sorted = [.. times.Take(Judged).Distinct().Order()];
        if (sorted.Length == 0)
        {
            return likely;
        }

        decimal interval = MedianInterval(sorted);
        return Array.Find(All, unit => unit.IsDate(sorted[sorted.Length / 2]) && interval * unit.Length <= LongestDatedInterval)
            ?? All.Prepend(likely).FirstOrDefault(unit => interval * unit.Length is >= ShortestInterval and < LongestInterval)
            ?? likely;
    }

    /// <summary>Of times in rising order; 0 if there is only one.</summary>
    public static decimal MedianInterval(IReadOnlyList<decimal> sorted) =>
        sorted.Zip(sorted.Skip(1), (earlier, later) => later - earlier).Order().ElementAtOrDefault((sorted.Count - 2) / 2);

    public bool IsDate(decimal time) => time * Length / Second is >= EarliestDate and < LatestDate;

    /// <summary>In nanoseconds. Null if that is so large that the difference of two could overflow.</summary>
    public long? ToStamp(decimal? time) =>
        time is decimal value && Math.Abs(value) < long.MaxValue / 2 / Length ? (long)Math.Round(value * Length) : null;

    public long Read(TextLine row, int column) =>
        ToStamp(Parse(row.Fields[column])) ?? throw row.Error($"{Numbers.Quote(row.Fields[column])} is not a time in {Name}");
}
