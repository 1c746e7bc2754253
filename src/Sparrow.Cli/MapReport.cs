using Microsoft.Extensions.Logging;
using Sparrow.Formats.Maps;
using Sparrow.Formats.Outputs;
using Sparrow.Places;

namespace Sparrow.Cli;

/// <summary>Tells the user of an offline run what has become of the map.</summary>
internal static partial class MapReport
{
    /// <param name="map">The run's.</param>
    /// <param name="saved">What was written to its file, if anything was.</param>
    /// <param name="summary">Of the run.</param>
    public static void Print(MapRun map, SavedMap? saved, RunSummary summary)
    {
        LoopCounts loops = map.BackEnd.Loops;
        string closed = map.Builds ? $" Closed {loops.Closed} loops, and took back {loops.TakenBack}." : "";
        Console.WriteLine($"Located {summary.Located} of {summary.Frames} frames in the map as they came.{closed}");
        if (summary.Located == 0 && summary.Posed > 0)
        {
            LogNotRecognised(Terminal.Log, map.Path);
        }

        if (saved is not null)
        {
            Console.WriteLine($"Saved {saved.PlaceCount} places to {map.Path}");
        }
        else if (map.Builds && map.Path is not null)
        {
            LogNothingToSave(Terminal.Log, map.Path);
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Path}: no place of this map was recognised; the camera must see something distinctive, from about where it did then")]
    private static partial void LogNotRecognised(ILogger logger, string? path);

    [LoggerMessage(LogLevel.Warning, "{Path}: not written, since no frame was tracked")]
    private static partial void LogNothingToSave(ILogger logger, string path);
}
