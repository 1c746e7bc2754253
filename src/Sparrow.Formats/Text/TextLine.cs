using System.Globalization;
using System.Text.RegularExpressions;

namespace Sparrow.Formats.Text;

/// <summary>A line's fields, whether spaces, commas or semicolons part them.</summary>
/// <param name="Source">The file and the line's number, for messages.</param>
/// <param name="Fields">With decimal commas turned into points.</param>
/// <param name="IsLoneNumber">Whether the line could be one number, such as "12" or "1,5". The latter is split in two.</param>
internal readonly partial record struct TextLine(string Source, string[] Fields, bool IsLoneNumber)
{
    public int NumberCount => Fields.Count(text => Numbers.Parse(text) is not null);

    /// <summary>Whether the line is mostly words.</summary>
    public bool IsHeading => 2 * NumberCount < Fields.Length;

    public static TextLine Split(string path, int number, string text)
    {
        text = text.Replace('"', ' ').TrimStart().TrimEnd(' ', ',', ';');
        bool hasOnlySpaces = !text.AsSpan().ContainsAny(',', ';');
        string[] parts = hasOnlySpaces ? text.Split(' ', StringSplitOptions.RemoveEmptyEntries) : Separator().Split(text);
        string[] fields = hasOnlySpaces
            ? parts
            : [.. parts.SelectMany(part => parts.Length > 1 && CommaNumber().IsMatch(part) ? [part.Replace(',', '.')] : part.Split(','))];
        return new($"{path}, line {number}", fields, parts.Length == 1 && CommaNumber().IsMatch(text));
    }

    public double Number(int index) => Numbers.Finite(Fields[index], Source);

    public double[] NumbersFrom(int first)
    {
        string source = Source;
        return [.. Fields.Skip(first).Select(text => Numbers.Finite(text, source))];
    }

    /// <summary>A time in seconds as nanoseconds, exactly: a double would lose the last digits of a Unix time.</summary>
    public long Seconds(int index) => Stamp(index, 1_000_000_000m, "seconds");

    public long Nanoseconds(int index) => Stamp(index, 1m, "nanoseconds");

    public InputException Error(string cause) => new(Source, cause);

    private long Stamp(int index, decimal nanosecondsPerUnit, string unit) =>
        decimal.TryParse(Fields[index], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal time)
        && Math.Abs(time) < long.MaxValue / 2 / nanosecondsPerUnit
            ? (long)Math.Round(time * nanosecondsPerUnit)
            : throw Error($"{Numbers.Quote(Fields[index])} is not a time in {unit}");

    /// <summary>Any separator but a comma with no space beside it, which may be a decimal comma.</summary>
    [GeneratedRegex(@" *; *| +, *|, +| +")]
    private static partial Regex Separator();

    [GeneratedRegex(@"^[-+]?[0-9]{1,20}(,[0-9]{1,30}([eE][-+]?[0-9]{1,2})?)?$")]
    private static partial Regex CommaNumber();
}
