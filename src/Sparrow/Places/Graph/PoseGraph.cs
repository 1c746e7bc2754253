using Sparrow.Geometry;

namespace Sparrow.Places.Graph;

/// <summary>The places of a map and the links between them, and the pieces: its connected components.</summary>
internal sealed class PoseGraph
{
    private readonly List<Place> nodes = [];

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Place> Nodes => nodes;

    /// <summary>The nodes that have an appearance.</summary>
    public IEnumerable<Place> Places => nodes.Where(node => node.Appearance is not null);

    public IEnumerable<Link> Links => nodes.SelectMany(node => node.Links.Where(link => link.Second == node));

    /// <summary>A node of the piece whose frame is the map's. Poses in any other piece mean nothing to a user.</summary>
    public Place? Origin { get; set; }

    public static void Connect(Link link)
    {
        link.First.Links.Add(link);
        link.Second.Links.Add(link);
    }

    public static void Disconnect(Link link)
    {
        link.First.Links.Remove(link);
        link.Second.Links.Remove(link);
    }

    public bool IsInMapFrame(Place node) => node.Piece == Origin?.Piece;

    public void Add(Place node)
    {
        nodes.Add(node);
        Origin ??= node;
    }

    /// <summary>Removes every link of a constraint. That may split a piece.</summary>
    /// <returns>Those links.</returns>
    public List<Link> TakeBack(Constraint constraint)
    {
        List<Link> removed = [.. Links.Where(link => link.Constraint == constraint)];
        removed.ForEach(Disconnect);
        FindPieces();
        return removed;
    }

    /// <summary>Numbers each piece by its oldest node.</summary>
    public void FindPieces()
    {
        HashSet<Place> reached = [];
        Stack<Place> open = [];
        foreach (Place oldest in nodes.Where(reached.Add))
        {
            open.Push(oldest);
            while (open.TryPop(out Place? node))
            {
                node.Piece = oldest.Number;
                foreach (Place next in node.Links.Select(link => link.Other(node)).Where(reached.Add))
                {
                    open.Push(next);
                }
            }
        }
    }

    /// <summary>Moves a node's whole piece, so that the node gets this pose.</summary>
    public void MovePiece(Place node, Similarity mapFromCamera)
    {
        Similarity newFromOld = mapFromCamera * node.MapFromCamera.Inverse();
        foreach (Place member in nodes.Where(other => other.Piece == node.Piece))
        {
            member.MapFromCamera = newFromOld * member.MapFromCamera;
        }
    }

    /// <summary>
    /// Takes a waypoint out, and leads its links on to the neighbour that it is best tied to. So a path that is driven again leaves
    /// what it measured as links between the old places: Johannsson's reduced pose graph.
    /// </summary>
    public void Contract(Place waypoint)
    {
        nodes.Remove(waypoint);
        List<Link> links = [.. waypoint.Links];
        links.ForEach(Disconnect);
        Link? best = links.MinBy(link => (link.Other(waypoint).Appearance is null, link.Variance));
        if (Origin == waypoint)
        {
            Origin = best?.Other(waypoint) ?? nodes.FirstOrDefault();
        }

        if (best is null)
        {
            return;
        }

        Place parent = best.Other(waypoint);
        waypoint.Parent = (parent, parent.MapFromCamera.Inverse() * waypoint.MapFromCamera);
        foreach (Link link in links.Where(link => link.Other(waypoint) != parent))
        {
            Constraint? weaker = new[] { link.Constraint, best.Constraint }.OfType<Constraint>().MinBy(constraint => constraint.Evidence);
            ConnectIfBetter(new(parent, link.Other(waypoint), best.From(parent) * link.From(waypoint), weaker));
        }
    }

    /// <summary>Two nodes keep one firm link and one of a constraint. More would count the same errors twice.</summary>
    private static void ConnectIfBetter(Link link)
    {
        Link? rival = link.First.Links.Find(other => other.Other(link.First) == link.Second && other.IsFirm == link.IsFirm);
        if (rival?.Variance <= link.Variance)
        {
            return;
        }

        if (rival is not null)
        {
            Disconnect(rival);
        }

        Connect(link);
    }
}
