using OpenCvSharp;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;

namespace Sparrow.Formats.Drawing;

/// <summary>The path over the map in parallel projection, turned and scaled to fill a canvas.</summary>
internal sealed class MapView
{
    /// <summary>The share of points on each side that may fall outside the picture: far ones are few and uncertain.</summary>
    private const double Strays = 0.006;

    /// <summary>The top of the map's height that is left out, since a ceiling would veil all below it.</summary>
    private const double Roof = 0.06;

    private readonly Canvas canvas;
    private readonly MapPoint[] points;
    private readonly StampedPose[] path;
    private readonly Vector3d[] sample;
    private readonly Vector3d right, up;
    private readonly Point2d centre;
    private readonly double scale;

    /// <param name="canvas">Where to draw.</param>
    /// <param name="points">The map.</param>
    /// <param name="path">At least one pose.</param>
    /// <param name="turn">The view's turn in degrees from looking across the path's longest extent.</param>
    /// <param name="elevation">In degrees; 90 looks straight down.</param>
    public MapView(Canvas canvas, MapPoint[] points, StampedPose[] path, double turn, double elevation)
    {
        (this.canvas, this.points, this.path) = (canvas, points, path);
        Vector3d[] positions = [.. path.Select(pose => pose.Pose.Translation)];
        sample = points.Length == 0 ? positions : [.. points.Where((_, index) => index % (points.Length / 5000 + 1) == 0).Select(Position)];

        (double sine, double cosine) = Math.SinCos(LongestDirection(positions) + double.DegreesToRadians(turn));
        (double tilt, double level) = double.SinCosPi(elevation / 180);
        (right, up) = (new(cosine, sine, 0), new(-sine * tilt, cosine * tilt, level));

        (double Low, double High) across = Extent(right, positions), along = Extent(up, positions);
        centre = new((across.Low + across.High) / 2, (along.Low + along.High) / 2);
        scale = Math.Min((canvas.Width - 50) / (across.High - across.Low + 1e-3), (canvas.Height - 90) / (along.High - along.Low + 1e-3));
    }

    public void Draw(double pathWidth)
    {
        (double floor, double ceiling) = Extent(new(0, 0, 1), [], room: 10);
        double strength = Math.Clamp(0.06 * canvas.Width * canvas.Height / (points.Length + 1), 0.12, 0.9);
        double Height(MapPoint point) => (point.Z - floor) / (ceiling - floor + 1e-9);
        IEnumerable<MapPoint> shown = points.Where(point => Height(point) < 1 - Roof);
        canvas.Glow(shown.Select(point => (Project(Position(point)), Palette.Along(Height(point) / (1 - Roof)))), strength);

        Point2d[] line = [.. path.Select(pose => Project(pose.Pose.Translation))];
        canvas.Line(line, Palette.Background, pathWidth + 3);
        canvas.Line(line, Palette.Accent, pathWidth);
        canvas.Disc(line[0], 1.8 * pathWidth, Palette.Text);
        DrawCamera(path[^1].Pose, size: 9 * pathWidth / scale);
    }

    public void DrawScaleBar(string unit)
    {
        double length = Chart.RoundDown(0.2 * canvas.Width / scale), y = canvas.Height - 20;
        canvas.Line([new(20, y), new(20 + length * scale, y)], Palette.Faint, 1.5);
        canvas.Text($"{length:0.#####} {unit}", 28 + length * scale, y + 4, 10, Palette.Faint);
    }

    private static Vector3d Position(MapPoint point) => new(point.X, point.Y, point.Z);

    /// <summary>The heading of the principal axis.</summary>
    private static double LongestDirection(Vector3d[] positions)
    {
        double x = positions.Average(p => p.X), y = positions.Average(p => p.Y);
        return Math.Atan2(
            2 * positions.Sum(p => (p.X - x) * (p.Y - y)), positions.Sum(p => (p.X - x) * (p.X - x) - (p.Y - y) * (p.Y - y))) / 2;
    }

    private (double Low, double High) Extent(Vector3d axis, Vector3d[] required, double room = 0.4)
    {
        double[] sorted = [.. sample.Select(axis.Dot).Order()];
        double At(double share) => sorted[(int)(share * (sorted.Length - 1))];

        // Outdoors the map trails off into the distance, which must not dwarf its bulk.
        room *= At(0.85) - At(0.15);
        double[] shown = [Math.Max(At(Strays), At(0.15) - room), Math.Min(At(1 - Strays), At(0.85) + room), .. required.Select(axis.Dot)];
        return (shown.Min(), shown.Max());
    }

    private void DrawCamera(Pose odomFromCamera, double size)
    {
        Point2d Corner(double x, double y) => Project(odomFromCamera * (size * new Vector3d(0.7 * x, 0.5 * y, 1)));
        Point2d apex = Project(odomFromCamera.Translation), a = Corner(-1, -1), b = Corner(1, -1), c = Corner(1, 1), d = Corner(-1, 1);
        canvas.Line([apex, a, b, apex, c, d, apex, a, d, c, b], Palette.Text, 1.5);
    }

    private Point2d Project(Vector3d point) =>
        new(canvas.Width / 2.0 + scale * (right.Dot(point) - centre.X), canvas.Height / 2.0 - scale * (up.Dot(point) - centre.Y));
}
