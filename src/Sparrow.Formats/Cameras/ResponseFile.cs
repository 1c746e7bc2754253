using System.Globalization;
using System.Text;
using Microsoft.Extensions.Logging;
using Sparrow.Calibration;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>DSO's <c>pcalib.txt</c>: the light that each grey level stands for.</summary>
internal static partial class ResponseFile
{
    /// <summary>A measured response is noisy, but one that falls by more than this share of its range is something else.</summary>
    private const double LargestFall = 0.05;

    /// <summary>The grey levels of 8 and of 16 bits.</summary>
    private const int FewestLevels = 1 << 8;
    private const int MostLevels = 1 << 16;

    /// <summary>Well within what a float holds.</summary>
    private const double LargestValue = 1e30;

    public static float[] Read(string path, ILogger logger) => Read(TextFile.Read(path), logger);

    public static float[] Read(TextFile file, ILogger logger)
    {
        double[] values = Values(file);
        if (values.Length is < FewestLevels or > MostLevels || !int.IsPow2(values.Length))
        {
            throw new InputException(
                file.Path, $"a response has a value for each grey level (256, 1024, 4096 or 65536), but this has {values.Length}");
        }

        double range = values.Max() - values.Min();
        double highest = values[0];
        int flaws = 0;
        for (int index = 1; index < values.Length; index++)
        {
            flaws += (float)values[index] > (float)highest ? 0 : 1;
            highest = Math.Max(highest, values[index]);
            if (highest - values[index] >= LargestFall * range)
            {
                throw new InputException(
                    file.Path, $"a response must rise, but entry {index + 1} (grey level {index}) is {values[index]} after {highest}");
            }
        }

        if (flaws == 0)
        {
            return Array.ConvertAll(values, value => (float)value);
        }

        LogRepaired(logger, file.Path, flaws, values.Length);
        return Monotone.Rising(values);
    }

    public static byte[] Encode(IEnumerable<float> inverseResponse) =>
        Encoding.ASCII.GetBytes(
            string.Join(' ', inverseResponse.Select(value => value.ToString("0.0#######", CultureInfo.InvariantCulture))) + "\n");

    /// <summary>In rows of any length, or in a column beside one that numbers them.</summary>
    private static double[] Values(TextFile file)
    {
        TextLine[] rows = [.. file.Rows()];
        bool isNumbered = rows.Length >= FewestLevels && rows.Index().All(row =>
            row.Item.Fields.Length == 2 && Numbers.Parse(row.Item.Fields[0]) - Numbers.Parse(rows[0].Fields[0]) == row.Index);
        return [.. rows
            .SelectMany(row => row.Fields.Skip(isNumbered ? 1 : 0).Select(text => (row, text)))
            .Select((entry, index) => Numbers.Parse(entry.text) is double value && Math.Abs(value) < LargestValue
                ? value
                : throw entry.row.Error($"entry {index + 1} (grey level {index}) is {Numbers.Quote(entry.text)}, not a finite number"))];
    }

    [LoggerMessage(LogLevel.Warning, "{Path}: the response is flat or falls at {Flaws} of its {Count} values; repaired so that it rises")]
    private static partial void LogRepaired(ILogger logger, string path, int flaws, int count);
}
