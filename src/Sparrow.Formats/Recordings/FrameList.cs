using Microsoft.Extensions.Logging;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>An image file with its time in nanoseconds, and its exposure in milliseconds or 0.</summary>
internal readonly record struct ListedFrame(string Name, long Stamp, double Exposure);

/// <summary>Gives images their times.</summary>
internal static partial class FrameList
{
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

        (int time, int exposure, int most) =
            NamedColumns(file, rows[0].Fields.Length) ?? (rows[0].Fields.Length == 1 ? (0, -1, 1) : (1, 2, 3));
        ListedFrame[] frames = [.. names.Zip(rows, (name, row) => row.Fields.Length > time && row.Fields.Length <= most
            ? new ListedFrame(name, row.Seconds(time), Exposure(row, exposure))
            : throw row.Error($"expected 'id seconds [exposure in ms]', found {row.Fields.Length} field(s)"))];
        int rising = frames.Zip(frames.Skip(1)).Count(pair => pair.Second.Stamp > pair.First.Stamp);
        return rising >= (frames.Length - 1) / 2
            ? frames
            : throw new InputException(file.Path, $"the times in column {time + 1} mostly do not rise");
    }

    private static double Exposure(TextLine row, int column) =>
        column < 0 || column >= row.Fields.Length ? 0
        : row.Number(column) is >= 0 and double exposure ? exposure
        : throw row.Error("the exposure is negative");

    /// <summary>Null unless a header has a name for each column, the time among them.</summary>
    private static (int Time, int Exposure, int Count)? NamedColumns(TextFile file, int count)
    {
        string[] header = file.Lines().TakeWhile(line => line.IsHeading).LastOrDefault().Fields ?? [];
        static bool Says(string name, params string[] words) => words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        int exposure = Array.FindIndex(header, name => Says(name, "expo", "shutter"));
        int time = Array.FindLastIndex(header, name => Says(name, "time", "stamp", "sec") && !Says(name, "expo", "shutter"));
        return header.Length == count && time >= 0 && (exposure >= 0 || count != 3) ? (time, exposure, count) : null;
    }

    private static ListedFrame[] FromEuroc(TextFile file) => [.. file.Rows().Select(row => row.Fields.Length >= 2
        ? new ListedFrame(Path.GetFileName(row.Fields[1]), row.Nanoseconds(0), 0)
        : throw row.Error("expected 'nanoseconds,file name'"))];

    [LoggerMessage(LogLevel.Warning, "{Path}: there is no times.txt, so {Rate} frames a second are assumed")]
    private static partial void LogRateAssumed(ILogger logger, string path, int rate);
}
