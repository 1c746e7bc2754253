using Sparrow.Geometry;
using Sparrow.Places.Graph;

namespace Sparrow.Places;

/// <summary>A map at one moment, as a file holds it and people are shown it. Its parts name each other by their positions.</summary>
/// <param name="Places">Oldest first.</param>
/// <param name="Links">In any order.</param>
/// <param name="Constraints">Likewise.</param>
/// <param name="Origin">A place of the piece whose frame is the map's.</param>
internal sealed record SavedMap(SavedPlace[] Places, SavedLink[] Links, SavedConstraint[] Constraints, int Origin)
{
    public static SavedMap Empty { get; } = new([], [], [], 0);

    /// <summary>The nodes whose poses are in the map's frame.</summary>
    public IEnumerable<SavedPlace> InMapFrame => Places.Where(place => place.Piece == Places[Origin].Piece);

    /// <summary>Without the waypoints.</summary>
    public int PlaceCount => Places.Count(place => place.Appearance is not null);

    public int LoopCount => Constraints.Count(constraint => constraint.IsLoop);

    public bool IsMetric => InMapFrame.Any(place => place.IsMetric);

    /// <summary>In the map's frame.</summary>
    public IEnumerable<MapPoint> Points => InMapFrame.SelectMany(place => place.Points.Select(point => Moved(point, place.MapFromCamera)));

    /// <summary>The cameras' positions at which the robot has recognised a place again, in the map's frame.</summary>
    public IEnumerable<Vector3d> Loops =>
        Links
            .Where(link => link.Constraint is { } constraint && Constraints[constraint].IsLoop)
            .Where(link => Places[link.First].Piece == Places[Origin].Piece)
            .Select(link => link.First)
            .Distinct()
            .Select(place => Places[place].MapFromCamera.Translation);

    public static MapPoint Moved(MapPoint point, Similarity transform)
    {
        Vector3d position = transform * new Vector3d(point.X, point.Y, point.Z);
        return new((float)position.X, (float)position.Y, (float)position.Z, point.Intensity);
    }
}

/// <summary>A <see cref="Place"/>, or a waypoint.</summary>
internal sealed record SavedPlace(
    Similarity MapFromCamera, int Piece, bool IsMetric, Vector3d? Up, double InverseDepth, Appearance? Appearance, MapPoint[] Points)
{
    public static SavedPlace Of(Place place) =>
        new(place.MapFromCamera, place.Piece, place.IsMetric, place.Up, place.InverseDepth, place.Appearance, place.Points);

    public Place ToPlace(int number) => new(number)
    {
        MapFromCamera = MapFromCamera,
        IsMetric = IsMetric,
        Up = Up,
        InverseDepth = InverseDepth,
        Appearance = Appearance,
        Points = Points,
    };
}

/// <summary>A <see cref="Link"/>.</summary>
internal sealed record SavedLink(int First, int Second, UncertainPose FirstFromSecond, int? Constraint);

/// <summary>A <see cref="Graph.Constraint"/>.</summary>
internal readonly record struct SavedConstraint(bool IsLoop, int Evidence)
{
    public Constraint ToConstraint() => new(IsLoop) { Evidence = Evidence, IsSaved = true };
}
