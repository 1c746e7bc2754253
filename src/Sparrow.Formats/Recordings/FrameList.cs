using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>An image file with its time in nanoseconds, and its exposure in milliseconds or 0.</summary>
internal readonly record struct ListedFrame(string Name, long Stamp, double Exposure);

/// <summary>Gives images their times.</summary>
internal static class FrameList
{
    public const int AssumedRate = 30;

    public static ListedFrame[] Read(string? timesPath, ImageFiles images, Action<string> warn)
    {
        if (timesPath is null)
        {
            warn($"{images.Location}: there is no times.txt, so {AssumedRate} frames a second are assumed");
            return [.. images.Names.Select((name, index) => new ListedFrame(name, index * 1_000_000_000L / AssumedRate, 0))];
        }

        TextFile file = TextFile.Read(timesPath, Limits.TableFileBytes);
        return timesPath.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) ? FromEuroc(file) : FromTimes(file, images.Names);
    }

    /// <summary>A line for each image, in their order: <c>id seconds [exposure]</c>, or the seconds alone as in KITTI.</summary>
    public static ListedFrame[] FromTimes(TextFile file, IReadOnlyList<string> names)
    {
        List<(long Stamp, double Exposure)> times = [];
        int? columns = null;
        foreach (TextLine row in file.Rows())
        {
            columns ??= row.Fields.Length;
            if (row.Fields.Length > 3 || (row.Fields.Length == 1) != (columns == 1))
            {
                throw row.Error($"expected 'id seconds [exposure in ms]', found {row.Fields.Length} field(s)");
            }

            double exposure = row.Fields.Length == 3 ? row.Number(2) : 0;
            times.Add((row.Seconds(columns == 1 ? 0 : 1), exposure >= 0 ? exposure : throw row.Error($"an exposure of {exposure} is negative")));
        }

        return times.Count == names.Count
            ? [.. names.Zip(times, (name, time) => new ListedFrame(name, time.Stamp, time.Exposure))]
            : throw new InputException(file.Path, $"has {times.Count} times for {names.Count} images");
    }

    private static ListedFrame[] FromEuroc(TextFile file) => [.. file.Rows().Select(row => row.Fields.Length >= 2
        ? new ListedFrame(Path.GetFileName(row.Fields[1]), row.Nanoseconds(0), 0)
        : throw row.Error("expected 'nanoseconds,file name'"))];
}
