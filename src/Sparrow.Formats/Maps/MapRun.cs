using Microsoft.Extensions.Logging;
using Sparrow.Formats.Parameters;
using Sparrow.Geometry;
using Sparrow.Places;

namespace Sparrow.Formats.Maps;

/// <summary>What a run has made of a map so far.</summary>
/// <param name="Saved">The map.</param>
/// <param name="Trail">Where the run's views were in it.</param>
/// <param name="Loops">Of this run.</param>
internal sealed record MapResult(SavedMap Saved, Anchor[] Trail, LoopCounts Loops);

/// <summary>The map that the <c>map.*</c> parameters ask for, from its file to the end of a run.</summary>
internal sealed partial class MapRun : IDisposable
{
    private readonly Lock saving = new();
    private readonly MapFile? file;
    private long savedChanges;

    private MapRun(string? path, MapFile? file, MapBackEnd backEnd, bool builds)
    {
        this.file = file;
        Path = path;
        BackEnd = backEnd;
        Builds = builds;
    }

    /// <summary>Null for a map that is built and not kept.</summary>
    public string? Path { get; }

    public MapBackEnd BackEnd { get; }

    public bool Builds { get; }

    /// <summary>Whether there is a file to save to, and something that it lacks.</summary>
    public bool HasUnsavedChanges => file is not null && BackEnd.Changes != Interlocked.Read(ref savedChanges);

    /// <param name="parameters">The user's.</param>
    /// <param name="isLive">False to work in turn with the tracking.</param>
    /// <param name="keepsTrail">Whether <c>global.txt</c> is to be written.</param>
    /// <param name="logger">Told if a map will not be saved.</param>
    /// <returns>Null with <c>map.mode:=off</c>.</returns>
    /// <exception cref="InputException">The file cannot be used as the mode asks.</exception>
    public static MapRun? Open(ParameterSet parameters, bool isLive, bool keepsTrail, ILogger logger)
    {
        string? path = parameters.PathOf(ParameterTable.MapFile);
        switch (parameters.Get(ParameterTable.MapMode))
        {
            case "localize":
                SavedMap saved =
                    MapReader.Read(path ?? throw new InputException(ParameterTable.MapMode.Name, "'localize' needs map.file"));
                return new(path, null, new(saved, builds: false, isLive, keepsTrail, new PlaceSettings()), builds: false);
            case "build" when path is null:
                LogNotSaved(logger);
                return new(null, null, new(SavedMap.Empty, builds: true, isLive, keepsTrail, new PlaceSettings()), builds: true);
            case "build":
                return Extend(path, isLive, keepsTrail);
            default:
                return null;
        }
    }

    public MapResult Result() => new(BackEnd.Save(), BackEnd.Trail(), BackEnd.Loops);

    /// <summary>Writes the map as it is now. Any thread may call, also while the run goes on.</summary>
    /// <returns>What was written; null if there is no file to write to, or no place to write.</returns>
    /// <exception cref="InputException">It could not be written. The earlier map is as it was.</exception>
    public SavedMap? Save()
    {
        lock (saving)
        {
            long changes = BackEnd.Changes;
            if (file is null || BackEnd.Save() is not { PlaceCount: > 0 } saved)
            {
                return null;
            }

            if (BackEnd.Failure is Exception failure)
            {
                throw new InputException(Path!, $"not written, since mapping failed ({failure.Message}). An earlier map is kept", failure);
            }

            file.Save(saved);
            Interlocked.Exchange(ref savedChanges, changes);
            return saved;
        }
    }

    /// <summary>A listener that shows the map the odometer's points, and passes all on to another.</summary>
    public IMapListener Overhearing(IMapListener listener) => new PointForwarder(BackEnd, listener);

    public void Dispose()
    {
        BackEnd.Dispose();
        file?.Dispose();
    }

    private static MapRun Extend(string path, bool isLive, bool keepsTrail)
    {
        MapFile file = new(path);
        try
        {
            SavedMap saved = file.Exists ? MapReader.Read(path) : SavedMap.Empty;
            return new(path, file, new(saved, builds: true, isLive, keepsTrail, new PlaceSettings()), builds: true);
        }
        catch (InputException)
        {
            file.Dispose();
            throw;
        }
    }

    [LoggerMessage(LogLevel.Warning, "map.file is not set: loops are closed, but the map will not be saved")]
    private static partial void LogNotSaved(ILogger logger);

    private sealed class PointForwarder(MapBackEnd backEnd, IMapListener listener) : IMapListener
    {
        public bool WantsWindow => listener.WantsWindow;

        public void WindowChanged(long stamp, ReadOnlySpan<MapPoint> points) => listener.WindowChanged(stamp, points);

        public void PointsFinished(long hostStamp, ReadOnlySpan<MapPoint> points)
        {
            backEnd.AddPoints(points);
            listener.PointsFinished(hostStamp, points);
        }

        public void PoseFinished(long stamp, Pose odomFromCamera) => listener.PoseFinished(stamp, odomFromCamera);
    }
}
