using Sparrow.Geometry;
using Sparrow.Places.Graph;
using Sparrow.Places.Recognition;

namespace Sparrow.Places;

/// <summary>What has happened to a map's loops in one run. Joining two pieces counts as closing one.</summary>
internal readonly record struct LoopCounts(int Closed, int TakenBack);

/// <summary>Links the newest node of a graph to older places, and removes the constraints that later views contradict.</summary>
internal sealed class LoopCloser(PoseGraph graph, PlaceSettings settings)
{
    private readonly Hypotheses hypotheses = new(settings.Recognition);
    private readonly Misses misses = new(settings);

    /// <summary>The pieces with links that their poses do not reflect yet, each by a node.</summary>
    private readonly List<Place> unoptimized = [];

    /// <summary>Null unless a known place was sighted within the recent views.</summary>
    private Revisit? revisit;

    /// <summary>The number of the first node of the present stretch.</summary>
    private int firstOfStretch;

    /// <summary>The newest node's pose from the last place that was sighted, or from the stretch's start.</summary>
    public UncertainPose Error { get; private set; } = UncertainPose.Exact(Similarity.Identity);

    public LoopCounts Counts { get; private set; }

    public bool IsRecent(Place place, Place node) => place.Number >= Math.Max(firstOfStretch, node.Number - settings.RecentViews);

    /// <param name="node">The newest, linked to the one before unless a stretch begins with it.</param>
    /// <param name="view">Its view.</param>
    /// <param name="recognizer">Of that view.</param>
    /// <param name="isPossible">Which places to search.</param>
    public void Add(Place node, View view, Recognizer recognizer, Func<Place, bool> isPossible)
    {
        Advance(node, view);
        Paths near = new(node, settings.Recognition.GuidedError);
        IEnumerable<Place> known = near.Reached.Where(place => place.Appearance is not null && !IsRecent(place, node));
        Outcome outcome = recognizer.Look(known, node.MapFromCamera.Pose, near.StartSeenFrom);
        misses.Add(view, outcome);
        if (outcome.Sighting is { } sighting)
        {
            Tie(node, sighting, near.StartSeenFrom(sighting.Place));
        }
        else if (misses.AreTooMany())
        {
            ResolveContradiction(node);
        }

        // Near places that were not sighted are sought like any other: the robot may have been shoved.
        bool IsAccountedFor(Place place) => IsRecent(place, node) || (outcome.Sighting is not null && near.Reaches(place));
        Hypothesis? found = hypotheses.Update(node.Number, recognizer, graph.Places, place => isPossible(place) && !IsAccountedFor(place));
        if (found is not null && TryClose(node, found))
        {
            hypotheses.Clear();
            misses.Clear();
        }
    }

    /// <summary>Brings the poses up to date with the links.</summary>
    public void Optimize(Constraint? trusted = null)
    {
        foreach (int piece in unoptimized.Select(node => node.Resolve().Place.Piece).Intersect(graph.Nodes.Select(node => node.Piece)))
        {
            new GraphOptimizer(graph, piece, settings.Graph).Optimize(trusted);
        }

        unoptimized.Clear();
    }

    private bool Confirms(Paths paths, Sighting sighting) =>
        paths.Reaches(sighting.Place)
        && paths.StartSeenFrom(sighting.Place).ChiSquare(sighting.PlaceFromView) < settings.Recognition.PoseGate;

    private bool Allows(Paths paths, Sighting sighting) => !paths.Reaches(sighting.Place) || Confirms(paths, sighting);

    private void Advance(Place node, View view)
    {
        if (view.Step?.ToPose() is { } step)
        {
            hypotheses.Advance(step);
            Error *= step;
            revisit = node.Number - revisit?.LastNode > settings.RecentViews ? null : revisit;
            return;
        }

        hypotheses.Clear();
        misses.Clear();
        revisit = null;
        firstOfStretch = node.Number;
        Error = UncertainPose.Exact(Similarity.Identity);
    }

    /// <summary>Links the node to a place that was sighted where the graph expected it.</summary>
    private void Tie(Place node, Sighting sighting, UncertainPose expected)
    {
        revisit ??= new([]);
        PoseGraph.Connect(revisit.Link(node, sighting));
        Error = expected.FusedWith(sighting.PlaceFromView);
        node.MapFromCamera = sighting.Place.MapFromCamera * Error.Mean;
        unoptimized.Add(node);
        if (unoptimized.Count >= settings.SightingsPerOptimization)
        {
            Optimize();
        }
    }

    /// <summary>
    /// The camera does not see the places that it should be at. If it has just been blind, it was carried; if a loop has just been closed,
    /// that was a look-alike. Otherwise the place has changed.
    /// </summary>
    private void ResolveContradiction(Place node)
    {
        Constraint? blindOdometry = graph.Nodes
            .Where(other => IsRecent(other, node) && other.Number > (revisit?.LastNode ?? -1))
            .SelectMany(other => other.Links)
            .LastOrDefault(link => link.Constraint is { IsLoop: false })?.Constraint;
        if (blindOdometry is not null)
        {
            TakeBack(blindOdometry);
        }
        else if (revisit?.Sightings < settings.SightingsOfSoundLoop)
        {
            List<Link> displaced = revisit.Displaced;
            TakeBack(revisit.Constraint);
            Join([.. displaced.Where(link => graph.Nodes.Contains(link.First) && graph.Nodes.Contains(link.Second))]);
        }

        revisit = null;
        misses.Clear();
    }

    /// <summary>Closes a loop if the graph allows it, or would without one constraint that has less evidence.</summary>
    private bool TryClose(Place node, Hypothesis found)
    {
        Sighting newest = found.Proofs[^1].Sighting;
        Paths paths = new(node);
        List<Link> displaced = [];
        if (!Allows(paths, newest))
        {
            // A saved constraint is removed only if the other links confirm the sighting. For a new one, they need only allow it.
            bool Explains(Constraint constraint) =>
                constraint.IsSaved ? Confirms(new(node, without: constraint), newest) : Allows(new(node, without: constraint), newest);

            IEnumerable<Constraint> weaker = paths.ConstraintsOnPathTo(newest.Place)
                .Where(constraint => constraint.Evidence < found.Evidence);
            if (weaker.OrderBy(constraint => constraint.Evidence).FirstOrDefault(Explains) is not { } wrong)
            {
                return false;
            }

            displaced = TakeBack(wrong);
        }

        revisit = new(displaced);
        Join([.. LinksOf(found, node, revisit)]);
        Error = newest.PlaceFromView;
        Counts = Counts with { Closed = Counts.Closed + 1 };
        return true;
    }

    /// <summary>A node from before a constraint that was just taken back is no longer tied to the newest, and so is left out.</summary>
    private IEnumerable<Link> LinksOf(Hypothesis found, Place newest, Revisit loop)
    {
        foreach ((int number, Sighting sighting) in found.Proofs.Where(proof => proof.Sighting.Place.Appearance is not null))
        {
            if (graph.Nodes.LastOrDefault(other => other.Number == number && other.Piece == newest.Piece) is { } proven)
            {
                yield return loop.Link(proven, sighting);
            }
        }
    }

    /// <summary>Adds the links of one constraint, however far the poses are from them. The map's own piece stays where it is.</summary>
    private void Join(List<Link> links)
    {
        foreach (Link link in links)
        {
            if (link.First.Piece != link.Second.Piece)
            {
                Place staying = graph.IsInMapFrame(link.Second) ? link.Second : link.First;
                graph.MovePiece(link.Other(staying), staying.MapFromCamera * link.From(staying).Mean);
                PoseGraph.Connect(link);
                graph.FindPieces();
            }
            else
            {
                PoseGraph.Connect(link);
            }

            unoptimized.Add(link.Second);
        }

        Optimize(trusted: links.FirstOrDefault()?.Constraint);
    }

    /// <returns>The links that were removed.</returns>
    private List<Link> TakeBack(Constraint constraint)
    {
        List<Link> removed = graph.TakeBack(constraint);
        unoptimized.AddRange(removed.SelectMany(link => new[] { link.First, link.Second }));
        Optimize();
        Counts = Counts with { TakenBack = Counts.TakenBack + (constraint.IsLoop ? 1 : 0) };
        return removed;
    }

    /// <summary>An unbroken run of sightings of known places, whose links form one constraint.</summary>
    /// <param name="displaced">The links that were removed to allow it. They are restored if it is removed.</param>
    private sealed class Revisit(List<Link> displaced)
    {
        public Constraint Constraint { get; } = new(isLoop: true);

        public List<Link> Displaced => displaced;

        public int Sightings { get; private set; }

        public int LastNode { get; private set; }

        public Link Link(Place node, Sighting sighting)
        {
            Constraint.Evidence = int.CreateSaturating((long)Constraint.Evidence + sighting.Evidence);
            Sightings++;
            LastNode = node.Number;
            return new(sighting.Place, node, sighting.PlaceFromView, Constraint);
        }
    }
}
