using Sparrow.Geometry;
using Sparrow.Places.Graph;
using Sparrow.Places.Recognition;

namespace Sparrow.Places;

/// <summary>
/// Adds a run's views to a map. Each becomes a node that the odometry links to the last. Where the map has no place yet, the node
/// keeps its features; where it has, the node is tied to that place, and is contracted into it after
/// <see cref="PlaceSettings.ProvisionalViews"/> more views.
/// </summary>
internal sealed class MapBuilder : IViewConsumer
{
    private readonly PlaceSettings settings;
    private readonly PlaceMap map;
    private readonly LoopCloser loops;
    private readonly bool keepsTrail;

    /// <summary>Whether the map begins with this run, so that its frame may still become that of another piece.</summary>
    private readonly bool isNew;
    private readonly List<(long Stamp, Stretch Stretch, Place Node)> trail = [];

    /// <summary>The nodes that may still prove to be duplicates, or to depend on a wrong loop, oldest first.</summary>
    private readonly Queue<Place> provisional;

    /// <summary>The points since the last place, in the odom frame.</summary>
    private readonly List<MapPoint> points = [];
    private Place? here;

    /// <summary>The constraint of the last step, if the camera was blind in it.</summary>
    private Constraint? blindOdometry;
    private HintedArea? area;
    private int nextNumber;

    public MapBuilder(PlaceMap map, bool keepsTrail)
    {
        this.map = map;
        this.keepsTrail = keepsTrail;
        settings = map.Settings;
        loops = new(map.Graph, settings);
        isNew = map.Graph.Nodes.Count == 0;
        nextNumber = map.Graph.Nodes.Count;
        provisional = new(map.Graph.Nodes.Where(node => node.Appearance is null));
    }

    public IEnumerable<Anchor> Trail => trail.Select(entry => new Anchor(entry.Stamp, entry.Stretch, InMapFrame(entry.Node)));

    public LoopCounts Loops => loops.Counts;

    private PoseGraph Graph => map.Graph;

    public UncertainPose? Add(View view, Appearance seen, Hint? hint)
    {
        Place node = Append(view, seen);
        area = hint is not null ? new(hint, view, settings) : area?.Advanced(view);
        area = Graph.IsInMapFrame(node) ? null : area;
        loops.Add(node, view, map.RecognizerOf(view, seen, area, node), place => map.IsPossible(place, area));

        points.AddRange(view.Points);
        Place? covering = PlaceThatCovers(node);
        bool isOnOldGround = covering is not null && !loops.IsRecent(covering, node);
        if (covering is null && seen.TypicalInverseDepth > 0)
        {
            Keep(node, seen, view);
        }
        else if (isOnOldGround || points.Count > ViewTaker.MostWaitingPoints)
        {
            points.Clear();
        }

        Settle(settings.ProvisionalViews);
        return Graph.IsInMapFrame(node) ? new(node.MapFromCamera, loops.Error.Covariance) : null;
    }

    public void Finish(View last)
    {
        if (here is not null)
        {
            GivePoints(here, [.. points, .. last.Points], last);
        }

        points.Clear();
        loops.Optimize();
        Settle(left: 0);
        DropFragments();
        here = null;
    }

    private Similarity? InMapFrame(Place node) =>
        node.Resolve() is var (parent, mapFromCamera) && Graph.IsInMapFrame(parent) ? mapFromCamera : null;

    private Place Append(View view, Appearance seen)
    {
        Place node = new(nextNumber++)
        {
            IsMetric = view.IsMetric,
            Up = view.IsLevel ? view.OdomFromCamera.Rotation.Inverse().Column(2) : null,
            InverseDepth = seen.TypicalInverseDepth > 0 ? seen.TypicalInverseDepth : view.InverseDepth,
        };
        if (here is not null && view.Step is { } step)
        {
            blindOdometry = step.WasBlind ? blindOdometry ?? new(isLoop: false) { Evidence = settings.BlindOdometryEvidence } : null;
            node.MapFromCamera = here.MapFromCamera * new Similarity(step.PreviousFromView);
            node.Piece = here.Piece;
            PoseGraph.Connect(new(here, node, step.ToPose(), blindOdometry));
        }
        else
        {
            node.MapFromCamera = new(view.OdomFromCamera);
            node.Piece = node.Number;
            points.Clear();
        }

        Graph.Add(node);
        provisional.Enqueue(node);
        if (keepsTrail)
        {
            trail.Add((view.Stamp, view.Stretch, node));
        }

        return here = node;
    }

    /// <summary>An older place with nearly the same view, if the graph is sure of that.</summary>
    private Place? PlaceThatCovers(Place node)
    {
        IEnumerable<Place> near = new Paths(node, settings.Recognition.PlaceSpacing).Reached
            .Where(other => other.Appearance is not null && other.Number < node.Number);
        return Recognizer.Within(settings.Recognition.PlaceSpacing, near, node.MapFromCamera.Pose)
            .Select(found => found.Place)
            .MinBy(place => place.Number);
    }

    private void Keep(Place node, Appearance seen, View view)
    {
        node.Appearance = seen.WithDepthsOnly();
        map.Index.Add(node);
        GivePoints(node, points, view);
        points.Clear();

        // A first piece of a few steps, before a loss, must not leave the rest of the map without a frame.
        if (isNew && !Graph.IsInMapFrame(node) && Graph.Places.Count(Graph.IsInMapFrame) < settings.FewestPlacesOfPiece)
        {
            Graph.Origin = node;
        }
    }

    private void GivePoints(Place node, List<MapPoint> inOdom, View view)
    {
        Similarity cameraFromOdom = new(view.OdomFromCamera.Inverse());
        int count = Math.Min(inOdom.Count, settings.MostPlacePoints);
        IEnumerable<MapPoint> sample = Enumerable.Range(0, count).Select(index => inOdom[(int)((long)index * inOdom.Count / count)]);
        node.Points = [.. node.Points, .. sample.Select(point => SavedMap.Moved(point, cameraFromOdom))];
    }

    private void DropFragments()
    {
        IEnumerable<Place> fragments = Graph.Nodes
            .Where(node => !Graph.IsInMapFrame(node))
            .GroupBy(node => node.Piece)
            .Where(piece => piece.Count() < settings.FewestPlacesOfPiece)
            .SelectMany(piece => piece);
        foreach (Place node in fragments.ToList())
        {
            map.Index.Forget(node);
            Graph.Contract(node);
        }
    }

    /// <summary>
    /// Makes the oldest provisional nodes final: waypoints are contracted, and so are places that an older one covers.
    /// </summary>
    private void Settle(int left)
    {
        while (provisional.Count > left)
        {
            Place node = provisional.Dequeue();
            if (node.Appearance is not null && PlaceThatCovers(node) is not null)
            {
                map.Index.Forget(node);
            }

            if (node.Appearance is null)
            {
                node.Points = [];
                Graph.Contract(node);
            }
        }
    }
}
