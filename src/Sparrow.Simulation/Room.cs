using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>A box along the world's axes, in metres.</summary>
internal sealed record Box(Vector3d Min, Vector3d Max)
{
    /// <summary>True for a box with no texture.</summary>
    public bool Blank { get; init; }

    /// <summary>How far it has moved at a time in seconds; null if it stands still.</summary>
    public Func<double, Vector3d>? Offset { get; init; }

    /// <summary>A box of a person's size that is at (x, y) at time 0, and walks at a velocity in metres per second.</summary>
    public static Box Person(double x, double y, Vector3d velocity) =>
        new(new(x - 0.25, y - 0.25, 0), new(x + 0.25, y + 0.25, 1.8)) { Offset = seconds => seconds * velocity };

    public double DistanceTo(Vector3d point)
    {
        double Outside(int axis) => Math.Max(0, Math.Max(Min[axis] - point[axis], point[axis] - Max[axis]));
        return new Vector3d(Outside(0), Outside(1), Outside(2)).Length;
    }
}

/// <summary>The world: z is up, and the floor is at 0.</summary>
/// <param name="Walls">Walls, floor and ceiling, seen from inside.</param>
/// <param name="Boxes">What stands or moves in the room.</param>
internal sealed record Room(Box Walls, IReadOnlyList<Box> Boxes)
{
    private const double Margin = 3.5;
    private const double Clearance = 0.9;
    private const double FloorPerBox = 5;

    /// <summary>A room that holds the path, with boxes scattered wherever they are not in its way.</summary>
    public static Room Around(RobotPath path, int seed = 0)
    {
        Vector3d[] visited = [.. Enumerable.Range(0, 501).Select(step => path.WorldFromBase(path.Duration * step / 500).Translation)];
        var min = new Vector3d(visited.Min(p => p.X) - Margin, visited.Min(p => p.Y) - Margin, 0);
        var max = new Vector3d(visited.Max(p => p.X) + Margin, visited.Max(p => p.Y) + Margin, visited.Max(p => p.Z) + 3);
        var random = new Random(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        Box Scattered()
        {
            var corner = new Vector3d(Between(min.X - 0.3, max.X), Between(min.Y - 0.3, max.Y), 0);
            return new(corner, corner + new Vector3d(Between(0.4, 1.2), Between(0.4, 1.2), Between(0.4, 2.2)));
        }

        int attempts = (int)((max.X - min.X) * (max.Y - min.Y) / FloorPerBox);
        IEnumerable<Box> boxes = Enumerable.Range(0, attempts).Select(_ => Scattered());
        return new(new(min, max), [.. boxes.Where(box => visited.All(point => box.DistanceTo(point) > Clearance))]);
    }

    public Room With(params Box[] more) => this with { Boxes = [.. Boxes, .. more] };
}
