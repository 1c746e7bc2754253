using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Sparrow.Formats.Text;

/// <summary>A text file, freed of the ways in which editors and spreadsheets save the same content.</summary>
internal sealed partial record TextFile(string Path, string Content)
{
    /// <summary>A few rows may count up by chance; this share of this many rows does not.</summary>
    private const int FewestNumberedRows = 10;
    private const double NumberedShare = 0.9;

    /// <summary>How many lines of the file come before this content, if it is only a part.</summary>
    public int LinesBefore { get; init; }

    public static TextFile Read(string path, long limit = Limits.SettingsFileBytes) => Decode(path, InputFile.Read(path, limit));

    public static TextFile Decode(string path, byte[] bytes)
    {
        using StreamReader reader = new(new MemoryStream(bytes), GuessEncoding(bytes), detectEncodingFromByteOrderMarks: true);
        return Clean(path, reader.ReadToEnd());
    }

    /// <summary>A byte-order mark overrides this. Our formats are ASCII outside comments, so any old code page reads as Latin-1.</summary>
    public static Encoding GuessEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
    };

    public static TextFile Clean(string path, string text)
    {
        text = text.TrimEnd('\0', '\u001a');
        if (text.Contains('\0'))
        {
            throw new InputException(path, "is not a text file");
        }

        text = text.Replace("\r\n", "\n").Replace('\r', '\n').Replace('\u2212', '-');
        return new(path, Invisible().Replace(Blank().Replace(Indentation.Evened(text), " "), ""));
    }

    /// <summary>The lines that hold anything, without their comments.</summary>
    public IEnumerable<TextLine> Lines()
    {
        using StringReader reader = new(Content);
        int number = LinesBefore;
        while (reader.ReadLine() is string text)
        {
            number++;
            TextLine line = TextLine.Split(Path, number, Comment().Replace(text, ""));
            if (line.Fields.Length > 0)
            {
                yield return line;
            }
        }
    }

    /// <summary>The lines of a table of numbers, without the titles and column names above it.</summary>
    public IEnumerable<TextLine> Rows()
    {
        IEnumerable<TextLine> rows = Lines().SkipWhile(line => line.IsHeading);
        return IsOneColumnWithDecimalCommas(rows) ? rows.Select(row => row with { Fields = [string.Join('.', row.Fields)] }) : rows;
    }

    /// <summary>"3,25" on every line is one number, unless many lines count up and the second halves rise too.</summary>
    private static bool IsOneColumnWithDecimalCommas(IEnumerable<TextLine> rows)
    {
        if (!rows.All(row => row.IsLoneNumber))
        {
            return false;
        }

        (double Left, double Right)[] pairs = [.. rows.Select(row => (row.Number(0), row.Fields.Length > 1 ? row.Number(1) : double.NaN))];
        int rising =
            pairs.Zip(pairs.Skip(1)).Count(step => step.Second.Left == step.First.Left + 1 && step.Second.Right >= step.First.Right);
        bool isNumberedList = pairs.Length >= FewestNumberedRows
            && rising >= NumberedShare * (pairs.Length - 1)
            && pairs[^1].Right != pairs[0].Right;
        return !isNumberedList;
    }

    [GeneratedRegex(@"[\t\u00a0\u2007\u2009\u202f\u3000]")]
    private static partial Regex Blank();

    /// <summary>Zero-width marks, and the fences that come along when a file is pasted from Markdown.</summary>
    [GeneratedRegex(@"[\u200b\ufeff]|^```\w*$", RegexOptions.Multiline)]
    private static partial Regex Invisible();

    /// <summary>A spreadsheet's error, such as #N/A or #DIV/0!, is no comment: it stands for a missing value.</summary>
    [GeneratedRegex(@"(#(?!N/A|[A-Z/0]+[!?])|^ *//|^ *%).*")]
    private static partial Regex Comment();
}
