using System.Globalization;

namespace Sparrow.Formats.Text;

/// <summary>Numbers as people write them, whatever the machine's locale.</summary>
internal static class Numbers
{
    /// <summary>Enough characters to recognise a value by, and few enough to keep a message on a line.</summary>
    private const int LongestQuote = 60;

    /// <summary>The number, with a decimal point or comma; it may be NaN or infinite. Null for any other text.</summary>
    public static double? Parse(string text)
    {
        if (double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            return value;
        }

        return text.TrimStart('-', '+').Equals("inf", StringComparison.OrdinalIgnoreCase) ? double.PositiveInfinity : null;
    }

    public static double Finite(string text, string source) =>
        Parse(text) is double value && double.IsFinite(value)
            ? value
            : throw new InputException(source, $"{Quote(text)} is not a finite number");

    public static int Whole(double value, string source) =>
        double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw new InputException(source, $"{value} is not a whole number of pixels");

    /// <summary>The user's text, made fit for a one-line message.</summary>
    public static string Quote(string text)
    {
        string start = string.Concat(text.Take(LongestQuote).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestQuote ? $"'{start}…'" : $"'{start}'";
    }
}
