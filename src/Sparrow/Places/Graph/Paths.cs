using Sparrow.Geometry;

namespace Sparrow.Places.Graph;

/// <summary>
/// The paths of least variance from one node, by Dijkstra's search. They give the covariance of its pose from each other node.
/// </summary>
internal sealed class Paths
{
    private readonly Place start;

    /// <summary>For each node that was reached but the start, the last link of the path to it.</summary>
    private readonly Dictionary<Place, Link?> arrivals = [];

    /// <param name="start">Where the paths begin.</param>
    /// <param name="largestError">As a change of view: paths that are less certain are not followed.</param>
    /// <param name="without">A constraint whose links are not used.</param>
    public Paths(Place start, double largestError = double.PositiveInfinity, Constraint? without = null)
    {
        this.start = start;
        PriorityQueue<(Place Node, Link? Arrival), double> open = new([((start, null), 0)]);
        while (open.TryDequeue(out (Place Node, Link? Arrival) next, out double variance) && variance <= largestError * largestError)
        {
            if (!arrivals.TryAdd(next.Node, next.Arrival))
            {
                continue;
            }

            foreach (Link link in next.Node.Links.Where(link => without is null || link.Constraint != without))
            {
                open.Enqueue((link.Other(next.Node), link), variance + link.Variance);
            }
        }
    }

    /// <summary>The most certain first.</summary>
    public IEnumerable<Place> Reached => arrivals.Keys;

    public bool Reaches(Place node) => arrivals.ContainsKey(node);

    /// <summary>The start's pose in the frame of a node that was reached, as the links of the path have measured it.</summary>
    public UncertainPose StartSeenFrom(Place node) =>
        PathFrom(node).Aggregate(UncertainPose.Exact(Similarity.Identity), (pose, step) => pose * step.Link.From(step.From));

    public IEnumerable<Constraint> ConstraintsOnPathTo(Place node) =>
        PathFrom(node).Select(step => step.Link.Constraint).OfType<Constraint>().Distinct();

    private IEnumerable<(Place From, Link Link)> PathFrom(Place node)
    {
        while (node != start && arrivals[node] is { } link)
        {
            yield return (node, link);
            node = link.Other(node);
        }
    }
}
