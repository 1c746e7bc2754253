using Microsoft.Extensions.Logging;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>
/// A file of wheel or IMU readings. It is checked when it is opened, and streamed when it is read. A bad row, such as the last one of
/// a logger that was killed, is skipped with a warning.
/// </summary>
internal sealed partial class SensorFile
{
    /// <summary>A file with this many bad rows, and fewer good ones, is of another kind.</summary>
    private const int MostBadFirstRows = 100;

    private readonly SensorTable table;
    private readonly (int[] Places, int FieldCount) columns;
    private readonly TimeUnit unit;
    private bool isInOrder = true;

    /// <param name="path">The file.</param>
    /// <param name="table">What it holds.</param>
    /// <param name="likelyUnit">That of the images' times.</param>
    /// <param name="logger">Told of what is skipped.</param>
    /// <exception cref="InputException">It cannot be read, or most of its rows are bad.</exception>
    public SensorFile(string path, SensorTable table, TimeUnit likelyUnit, ILogger logger)
    {
        Path = path;
        this.table = table;
        columns = table.Columns.Arrange(LongTextFile.Parts(path).First());
        IEnumerable<decimal?> times = Rows().Select(row => TimeUnit.Parse(row.Fields.ElementAtOrDefault(columns.Places[0]) ?? ""));
        unit = TimeUnit.Of(times.OfType<decimal>(), likelyUnit);
        Check(logger);
    }

    public string Path { get; }

    public long Count { get; private set; }

    /// <summary>In the order of their stamps, and one for each. Only a file that is not in that order is held in memory.</summary>
    public IEnumerable<Reading> Read()
    {
        IEnumerable<Reading> readings = Parse(bad: _ => { });
        long last = long.MinValue;
        foreach (Reading reading in isInOrder ? readings : readings.OrderBy(reading => reading.Stamp))
        {
            if (reading.Stamp > last)
            {
                last = reading.Stamp;
                yield return reading;
            }
        }
    }

    private void Check(ILogger logger)
    {
        InputException? firstError = null;
        long badRows = 0;
        void CountBad(InputException error)
        {
            firstError ??= error;
            badRows++;
            if (badRows >= MostBadFirstRows && badRows > Count)
            {
                throw firstError;
            }
        }

        long last = long.MinValue;
        foreach (Reading reading in Parse(CountBad))
        {
            Count++;
            isInOrder &= reading.Stamp >= last;
            last = reading.Stamp;
        }

        if (!isInOrder && Count > Limits.UnsortedRows)
        {
            throw new InputException(Path, $"has more than the limit of {Limits.UnsortedRows} rows that are not in order; sort it by time");
        }

        if (badRows > Count)
        {
            throw firstError!;
        }

        if (firstError is not null)
        {
            LogBadRows(logger, firstError.Message, badRows);
        }
        else if (Count == 0)
        {
            LogEmpty(logger, Path, table.Columns.Form);
        }
    }

    private IEnumerable<TextLine> Rows() =>
        LongTextFile.Parts(Path).SelectMany(part => part.Lines()).SkipWhile(table.Columns.IsHeading);

    private IEnumerable<Reading> Parse(Action<InputException> bad) => Rows().Select(row => TryParse(row, bad)).OfType<Reading>();

    private Reading? TryParse(TextLine row, Action<InputException> bad)
    {
        try
        {
            return row.Fields.Length == columns.FieldCount
                ? table.ToReading(unit.Read(row, columns.Places[0]), Array.ConvertAll(columns.Places[1..], row.Number), row.Source)
                : throw row.Error($"expected '{table.Columns.Form}', found {row.Fields.Length} field(s)");
        }
        catch (InputException error)
        {
            bad(error);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Fault}; {Count} bad row(s) skipped")]
    private static partial void LogBadRows(ILogger logger, string fault, long count);

    [LoggerMessage(LogLevel.Warning, "{Path}: is empty, so this sensor is not used; it needs a line of '{Form}' for each reading")]
    private static partial void LogEmpty(ILogger logger, string path, string form);
}
