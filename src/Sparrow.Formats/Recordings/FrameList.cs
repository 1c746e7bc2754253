using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>An image file with its time in nanoseconds, and its exposure in milliseconds or 0.</summary>
internal readonly record struct ListedFrame(string Name, long Stamp, double Exposure);

/// <summary>A folder's images with their times.</summary>
/// <param name="frames">In the order of recording.</param>
/// <param name="unit">What the times were written in. The folder's other files are likely to use the same.</param>
internal sealed partial class FrameList(ListedFrame[] frames, TimeUnit unit)
{
    /// <summary>In frames a second, for a recording with no times. It is what most cameras run at.</summary>
    public const int AssumedRate = 30;

    public ListedFrame[] Frames => frames;

    public TimeUnit Unit => unit;

    public static FrameList Read(string? timesPath, ImageFiles images, ILogger logger)
    {
        if (timesPath is not null)
        {
            return FromFile(TextFile.Read(timesPath, Limits.TableFileBytes), images.Names, logger);
        }

        if (images.Times is { } times && UnitOf(times, TimeUnit.Seconds, images.Location, logger) is var unit
            && unit.ToStamp(times[^1]) is not null)
        {
            return new([.. images.Names.Zip(times, (name, time) => new ListedFrame(name, unit.ToStamp(time)!.Value, 0))], unit);
        }

        LogRateAssumed(logger, images.Location, AssumedRate);
        return new(
            [.. images.Names.Select((name, index) => new ListedFrame(name, index * TimeUnit.Second / AssumedRate, 0))], TimeUnit.Seconds);
    }

    /// <summary>Rows that name their images, as in EuRoC and TUM RGB-D; or else a row for each image, in their order.</summary>
    private static FrameList FromFile(TextFile file, IReadOnlyList<string> images, ILogger logger)
    {
        file = file with { Content = DateAndTime().Replace(file.Content, ToUnixTime) };
        TextLine[] rows = [.. RowsOf(file)];
        if (rows.Length == 0)
        {
            throw new InputException(file.Path, $"has 0 times for {images.Count} images");
        }

        Columns columns = ColumnsOf(file, rows[0]);
        IReadOnlyList<string> names = ListedNames(rows, images) ?? images;
        if (rows.Length != names.Count)
        {
            throw new InputException(file.Path, $"has {rows.Length} times for {names.Count} images");
        }

        decimal[] times = [.. rows.Select(row => TimeUnit.Parse(row.Fields.ElementAtOrDefault(columns.Time) ?? "")).OfType<decimal>()];
        bool isEuroc = Path.GetFileName(file.Path).Equals("data.csv", StringComparison.OrdinalIgnoreCase);
        TimeUnit unit = UnitOf(times, isEuroc ? TimeUnit.Nanoseconds : TimeUnit.Seconds, file.Path, logger);
        ListedFrame[] frames = [.. names.Zip(rows, (name, row) => ToFrame(name, row, columns, unit))];
        int rising = frames.Zip(frames.Skip(1)).Count(pair => pair.Second.Stamp > pair.First.Stamp);
        if (rising < (frames.Length - 1) / 2)
        {
            string fault = times.All(time => time == times[0]) ? "never change" : "mostly do not rise";
            throw new InputException(
                file.Path, $"the times in column {columns.Time + 1} {fault}; mend them, or remove the file to assume {AssumedRate} Hz");
        }

        return new(frames, unit);
    }

    /// <summary>A line that names an image is a row, however many words it has.</summary>
    private static IEnumerable<TextLine> RowsOf(TextFile file) =>
        file.Lines().TakeWhile(line => line.IsHeading).Any(NamesAnImage)
            ? file.Lines().SkipWhile(line => !NamesAnImage(line))
            : file.Rows();

    private static bool NamesAnImage(TextLine line) => NameIn(line) is not null;

    private static string? NameIn(TextLine line) => Array.Find(line.Fields, ImageFiles.IsFrame);

    private static TimeUnit UnitOf(IReadOnlyList<decimal> times, TimeUnit usual, string source, ILogger logger)
    {
        TimeUnit unit = TimeUnit.Of(times, usual);
        if (unit != usual && !unit.IsDate(times[0]))
        {
            LogUnitGuessed(logger, source, unit.Name);
        }

        return unit;
    }

    /// <summary>Null unless a column holds the names of images that are there.</summary>
    private static string[]? ListedNames(TextLine[] rows, IReadOnlyList<string> images)
    {
        ILookup<string, string> byName = images.ToLookup(image => Path.GetFileName(image), StringComparer.OrdinalIgnoreCase);
        string[] listed = Array.ConvertAll(rows, row => Path.GetFileName(NameIn(row)?.Replace('\\', '/') ?? ""));
        return listed.Any(byName.Contains) ? Array.ConvertAll(listed, name => byName[name].FirstOrDefault(name)) : null;
    }

    private static ListedFrame ToFrame(string name, TextLine row, Columns columns, TimeUnit unit)
    {
        if (row.Fields.Length <= columns.Time || row.Fields.Length > columns.Count)
        {
            throw row.Error($"expected '{columns.Form}', found {row.Fields.Length} field(s)");
        }

        long stamp = unit.Read(row, columns.Time);
        double exposure = columns.Exposure is int column && column < row.Fields.Length ? row.Number(column) : 0;
        return exposure >= 0 ? new(name, stamp, exposure) : throw row.Error("the exposure is negative");
    }

    private static Columns ColumnsOf(TextFile file, TextLine first) =>
        NamedColumns(file, first.Fields.Length) ?? first.Fields switch
        {
            [_] => new("seconds", Time: 0, Exposure: null, Count: 1),
            [_, string name, ..] when ImageFiles.IsFrame(name) => new("time image", Time: 0, Exposure: null, first.Fields.Length),
            [string name, _, string note, ..] when ImageFiles.IsFrame(name) && Numbers.Parse(note) is null =>
                new("image time", Time: 1, Exposure: null, first.Fields.Length),
            _ => Columns.Dso,
        };

    /// <summary>Null unless a header has a name for each column, the time among them.</summary>
    private static Columns? NamedColumns(TextFile file, int count)
    {
        static bool Says(string name, params string[] words) => words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

        string[] header = file.Lines().TakeWhile(line => line.IsHeading && !NamesAnImage(line)).LastOrDefault().Fields ?? [];
        int exposure = Array.FindIndex(header, name => Says(name, "expo", "shutter"));
        int time = Array.FindLastIndex(header, name => Says(name, "time", "stamp", "sec") && !Says(name, "expo", "shutter"));

        // The last of three columns is an exposure, even under a name that is not known here.
        bool isDso = exposure < 0 && count == Columns.Dso.Count && time == Columns.Dso.Time && !Says(header[^1], "file", "image", "name");
        return header.Length == count && time >= 0 && !isDso
            ? new(string.Join(' ', header), time, exposure < 0 ? null : exposure, count)
            : null;
    }

    /// <summary>KITTI's raw data has dates. One with no zone is taken as UTC, so that every machine reads the same.</summary>
    private static string ToUnixTime(Match date) =>
        DateTimeOffset.TryParse(
            $"{date.Groups["seconds"]}{date.Groups["zone"]}", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? $"{time.ToUnixTimeSeconds()}.{date.Groups["fraction"]}0"
            : date.Value;

    [GeneratedRegex(
        @"(?<seconds>[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9]{2}:[0-9]{2}:[0-9]{2})([.,](?<fraction>[0-9]+))?(?<zone>Z|[-+][0-9]{2}:[0-9]{2})?")]
    private static partial Regex DateAndTime();

    [LoggerMessage(LogLevel.Warning, "{Path}: there is no times.txt, so {Rate} frames a second are assumed")]
    private static partial void LogRateAssumed(ILogger logger, string path, int rate);

    [LoggerMessage(LogLevel.Warning, "{Path}: by their steps, the times are taken to be in {Unit}")]
    private static partial void LogUnitGuessed(ILogger logger, string path, string unit);

    /// <summary>Where a row has the time and the exposure, and how many fields it may have.</summary>
    private sealed record Columns(string Form, int Time, int? Exposure, int Count)
    {
        public static Columns Dso { get; } = new("id seconds [exposure in ms]", Time: 1, Exposure: 2, Count: 3);
    }
}
