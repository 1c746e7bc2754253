using Microsoft.Extensions.Logging;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>An image file with its time in nanoseconds, and its exposure in milliseconds or 0.</summary>
internal readonly record struct ListedFrame(string Name, long Stamp, double Exposure);

/// <summary>Gives images their times.</summary>
internal static partial class FrameList
{
    /// <summary>In frames a second, for a recording with no times. It is what most cameras run at.</summary>
    public const int AssumedRate = 30;

    public static ListedFrame[] Read(string? timesPath, ImageFiles images, ILogger logger)
    {
        if (timesPath is null)
        {
            LogRateAssumed(logger, images.Location, AssumedRate);
            return [.. images.Names.Select((name, index) => new ListedFrame(name, index * 1_000_000_000L / AssumedRate, 0))];
        }

        TextFile file = TextFile.Read(timesPath, Limits.TableFileBytes);
        return timesPath.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) ? FromEuroc(file) : FromTimes(file, images.Names);
    }

    /// <summary>
    /// A line for each image, in their order: <c>id seconds [exposure]</c>, the seconds alone as in KITTI, or as a header names
    /// them.
    /// </summary>
    public static ListedFrame[] FromTimes(TextFile file, IReadOnlyList<string> names)
    {
        TextLine[] rows = [.. file.Rows()];
        if (rows.Length != names.Count)
        {
            throw new InputException(file.Path, $"has {rows.Length} times for {names.Count} images");
        }

        int count = rows[0].Fields.Length;
        Columns columns = NamedColumns(file, count) ?? (count == 1 ? Columns.TimeAlone : Columns.Dso);
        ListedFrame[] frames = [.. names.Zip(rows, (name, row) => ToFrame(name, row, columns))];
        int rising = frames.Zip(frames.Skip(1)).Count(pair => pair.Second.Stamp > pair.First.Stamp);
        return rising >= (frames.Length - 1) / 2
            ? frames
            : throw new InputException(file.Path, $"the times in column {columns.Time + 1} mostly do not rise");
    }

    private static ListedFrame ToFrame(string name, TextLine row, Columns columns)
    {
        if (row.Fields.Length <= columns.Time || row.Fields.Length > columns.Count)
        {
            throw row.Error($"expected 'id seconds [exposure in ms]', found {row.Fields.Length} field(s)");
        }

        long stamp = row.Seconds(columns.Time);
        double exposure = columns.Exposure is int column && column < row.Fields.Length ? row.Number(column) : 0;
        return exposure >= 0 ? new(name, stamp, exposure) : throw row.Error("the exposure is negative");
    }

    /// <summary>Null unless a header has a name for each column, the time among them.</summary>
    private static Columns? NamedColumns(TextFile file, int count)
    {
        static bool Says(string name, params string[] words) => words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

        string[] header = file.Lines().TakeWhile(line => line.IsHeading).LastOrDefault().Fields ?? [];
        int exposure = Array.FindIndex(header, name => Says(name, "expo", "shutter"));
        int time = Array.FindLastIndex(header, name => Says(name, "time", "stamp", "sec") && !Says(name, "expo", "shutter"));

        // The last of three columns is an exposure, even under a name that is not known here.
        bool isDso = exposure < 0 && count == Columns.Dso.Count;
        return header.Length == count && time >= 0 && !isDso ? new(time, exposure < 0 ? null : exposure, count) : null;
    }

    private static ListedFrame[] FromEuroc(TextFile file) => [.. file.Rows().Select(row => row.Fields.Length >= 2
        ? new ListedFrame(Path.GetFileName(row.Fields[1]), row.Nanoseconds(0), 0)
        : throw row.Error("expected 'nanoseconds,file name'"))];

    [LoggerMessage(LogLevel.Warning, "{Path}: there is no times.txt, so {Rate} frames a second are assumed")]
    private static partial void LogRateAssumed(ILogger logger, string path, int rate);

    /// <summary>Where a row has the time and the exposure, and how many fields it may have.</summary>
    private sealed record Columns(int Time, int? Exposure, int Count)
    {
        public static Columns TimeAlone { get; } = new(Time: 0, Exposure: null, Count: 1);

        public static Columns Dso { get; } = new(Time: 1, Exposure: 2, Count: 3);
    }
}
