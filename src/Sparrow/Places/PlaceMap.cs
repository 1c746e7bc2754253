using Sparrow.Geometry;
using Sparrow.Places.Graph;
using Sparrow.Places.Recognition;

namespace Sparrow.Places;

/// <summary>The map of places: its pose graph, and the index of its features.</summary>
internal sealed class PlaceMap
{
    public PlaceMap(SavedMap saved, PlaceSettings settings)
    {
        Settings = settings;
        Index = new(settings.Recognition);
        List<Place> nodes = [.. saved.Places.Select((place, number) => place.ToPlace(number))];
        List<Constraint> constraints = [.. saved.Constraints.Select(constraint => constraint.ToConstraint())];
        nodes.ForEach(Graph.Add);
        nodes.ForEach(Index.Add);
        foreach (SavedLink link in saved.Links)
        {
            Constraint? constraint = link.Constraint is { } number ? constraints[number] : null;
            PoseGraph.Connect(new(nodes[link.First], nodes[link.Second], link.FirstFromSecond, constraint));
        }

        Graph.Origin = nodes.ElementAtOrDefault(saved.Origin);
        Graph.FindPieces();
    }

    public PoseGraph Graph { get; } = new();

    public FeatureIndex Index { get; }

    /// <summary>For all that builds this map, or locates in it.</summary>
    public PlaceSettings Settings { get; }

    /// <summary>Whether a view can be at a place, if a hint says where it is.</summary>
    public bool IsPossible(Place place, HintedArea? area) => area is null || (Graph.IsInMapFrame(place) && area.Reaches(place));

    /// <summary>Prepares to compare a view with this map.</summary>
    /// <param name="view">Its image.</param>
    /// <param name="seen">Its features.</param>
    /// <param name="area">Where a hint allows it to be.</param>
    /// <param name="own">Its own node, while the map is built.</param>
    public Recognizer RecognizerOf(View view, Appearance seen, HintedArea? area, Place? own = null)
    {
        Intricacy intricacy = new(view.Grey, view.Camera.Width);
        LookAlikes lookAlikes = new(seen, intricacy, Index, place => IsPossible(place, area), own, Settings.Recognition);
        return new(seen, view.IsMetric, lookAlikes, Settings.Recognition);
    }

    /// <summary>A copy that later changes do not touch. It shares the features and points, which never change.</summary>
    public SavedMap Save()
    {
        Dictionary<Place, int> numbers = Graph.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        List<Constraint> constraints = [.. Graph.Links.Select(link => link.Constraint).OfType<Constraint>().Distinct()];
        Dictionary<Constraint, int> constraintNumbers = constraints.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        int? NumberOf(Constraint? constraint) => constraint is null ? null : constraintNumbers[constraint];
        SavedLink Saved(Link link) => new(numbers[link.First], numbers[link.Second], link.FirstFromSecond, NumberOf(link.Constraint));

        return new(
            [.. Graph.Nodes.Select(SavedPlace.Of)],
            [.. Graph.Links.Select(Saved)],
            [.. constraints.Select(constraint => new SavedConstraint(constraint.IsLoop, constraint.Evidence))],
            Graph.Origin is { } origin ? numbers[origin] : 0);
    }
}
