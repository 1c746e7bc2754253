using Sparrow.Formats;
using Sparrow.Formats.Maps;
using Sparrow.Formats.Parameters;
using Sparrow.Places;
using Sparrow.Ros.Context;

namespace Sparrow.Ros.Outputs;

/// <summary>The node's map, if <c>map.mode</c> asks for one, and its topics.</summary>
internal sealed class NodeMap(NodeContext node, MapRun run, PosePublisher poses, PublishingFailures failures) : IDisposable
{
    private readonly LocationPublisher locations = new(node, poses);
    private readonly SitePublisher site = new(node, run, failures);
    private volatile bool isLocated;

    public MapRun Run => run;

    /// <summary>Whether the last frame had a pose in the map.</summary>
    public bool IsLocated => isLocated;

    /// <summary>Why the map is not kept up or saved, if it is not.</summary>
    public string? Failure => run.BackEnd.Failure is Exception error ? $"mapping has stopped: {error.Message}" : site.SavingFailure;

    /// <summary>Follows the odometry by a frame, and publishes where that is in the map, if that is sure.</summary>
    public Location? Locate(in Estimate estimate, IViewSource source, bool hasImage)
    {
        Location? location = run.BackEnd.Add(estimate, source, hasImage);
        isLocated = location is not null;
        if (location is { } known)
        {
            locations.Publish(estimate, known);
        }

        return location;
    }

    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">There is nothing to save, or it could not be written.</exception>
    public string Save()
    {
        if (!run.Builds || run.Path is null)
        {
            throw new InputException(ParameterTable.MapMode.Name, $"a map is saved only with 'build' and a {ParameterTable.MapFile.Name}");
        }

        return TrySave() ?? throw new InputException(run.Path, "not written, since no frame has been tracked");
    }

    /// <summary>Ends the run, and saves the map if its file lacks anything.</summary>
    /// <returns>What was done, in words; null if nothing was written.</returns>
    /// <exception cref="InputException">It could not be written.</exception>
    public string? Finish()
    {
        run.BackEnd.Finish();
        return run.HasUnsavedChanges ? TrySave() : null;
    }

    public void Dispose()
    {
        site.Dispose();
        run.Dispose();
    }

    private string? TrySave() => run.Save() is SavedMap saved ? $"Saved {saved.PlaceCount} places to {Path.GetFullPath(run.Path!)}" : null;
}
