using ScottPlot;
using Sparrow.Geometry;

namespace Sparrow.Formats.Drawing;

/// <summary>The path over the map, in parallel projection.</summary>
internal sealed class MapView
{
    /// <summary>More points than this add time, but nothing that the eye sees.</summary>
    private const int MostPoints = 120_000;

    /// <summary>Enough points to tell how far the map extends.</summary>
    private const int SamplePoints = 5000;

    /// <summary>The share of points on each side that may fall outside the picture: far ones are few and uncertain.</summary>
    private const double Strays = 0.006;

    /// <summary>The share of points on each side that lies outside the map's bulk.</summary>
    private const double Fringe = 0.15;

    /// <summary>How far the picture reaches beyond the bulk, in widths of it. Outdoors the map trails off into the distance.</summary>
    private const double RoomAround = 0.4;

    /// <summary>The same for the scale of heights, in which walls and trees rise far above the bulk, which is the floor.</summary>
    private const double RoomAbove = 10;

    /// <summary>The top of the map's height that is left out, since a ceiling would veil all below it.</summary>
    private const double Roof = 0.06;

    /// <summary>As shares of the view's longer side.</summary>
    private const double Border = 0.04;
    private const double CameraSize = 0.025;

    /// <summary>In the map's unit. It gives a view of a single pose a size.</summary>
    private const double SmallestSpan = 1e-3;

    /// <summary>The oblique view is turned a little from side-on and looks down steeply, so that both walls and floor plan show.</summary>
    private const double TurnDegrees = -18;
    private const double ElevationDegrees = 48;

    private readonly Vector3d[] positions;
    private readonly Correction correction;
    private readonly Pose lastPose;
    private readonly Vector3d[] sample;

    /// <summary>From the lowest up, with their share of the height as their intensity.</summary>
    private readonly MapPoint[] shown;

    /// <param name="points">The map.</param>
    /// <param name="path">The camera's poses, at least one.</param>
    /// <param name="correction">What a map has changed about them, if there is one.</param>
    public MapView(MapPoint[] points, Pose[] path, Correction? correction = null)
    {
        this.correction = correction ?? new([], []);
        positions = [.. path.Select(pose => pose.Translation)];
        lastPose = path[^1];
        sample = points.Length == 0 ? positions : [.. Thinned(points, SamplePoints).Select(at => new Vector3d(at.X, at.Y, at.Z))];
        CoordinateRange heights = Extent(new(0, 0, 1), RoomAbove, required: []);
        double shownHeight = (1 - Roof) * heights.Span + double.Epsilon;
        shown = [.. Thinned(points, MostPoints)
            .Select(point => point with { Intensity = (float)((point.Z - heights.Min) / shownHeight) })
            .Where(dot => dot.Intensity <= 1)];
        Array.Sort(Array.ConvertAll(shown, dot => dot.Z), shown);
    }

    /// <summary>Looks across the path's longest extent.</summary>
    public void DrawOblique(Plot plot)
    {
        double heading = PrincipalHeading(positions) + double.DegreesToRadians(TurnDegrees);
        double elevation = double.DegreesToRadians(ElevationDegrees);
        Vector3d right = new(Math.Cos(heading), Math.Sin(heading), 0);
        Vector3d away = new(-right.Y, right.X, 0);
        Vector3d up = Math.Sin(elevation) * away + Math.Cos(elevation) * new Vector3d(0, 0, 1);
        Draw(plot, right, up, pathWidth: 3);
    }

    /// <summary>The plot's axes are x and y of the odom frame.</summary>
    public void DrawFromAbove(Plot plot) => Draw(plot, right: new(1, 0, 0), up: new(0, 1, 0), pathWidth: 2);

    private static IEnumerable<MapPoint> Thinned(MapPoint[] points, int most)
    {
        int stride = points.Length / most + 1;
        return points.Where((_, index) => index % stride == 0);
    }

    private static double PrincipalHeading(Vector3d[] positions)
    {
        Vector3d mean = 1.0 / positions.Length * positions.Aggregate((sum, position) => sum + position);
        Vector3d[] centred = [.. positions.Select(position => position - mean)];
        return Math.Atan2(2 * centred.Sum(p => p.X * p.Y), centred.Sum(p => p.X * p.X - p.Y * p.Y)) / 2;
    }

    private void Draw(Plot plot, Vector3d right, Vector3d up, float pathWidth)
    {
        Coordinates Project(Vector3d point) => new(right.Dot(point), up.Dot(point));

        CoordinateRange across = Extent(right, RoomAround, [.. positions, .. correction.Before]);
        CoordinateRange along = Extent(up, RoomAround, [.. positions, .. correction.Before]);
        double span = Math.Max(Math.Max(across.Span, along.Span), SmallestSpan);
        double border = Border * span;
        plot.Axes.SetLimits(across.Min - border, across.Max + border, along.Min - border, along.Max + border);
        plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));

        plot.Add.Plottable(new PointCloud(shown, Project));
        Coordinates[] path = [.. positions.Select(Project)];
        Coordinates[] camera = [.. CameraOutline(CameraSize * span).Select(Project)];
        if (correction.Before.Length > 0)
        {
            plot.Add.ScatterLine(Array.ConvertAll(correction.Before, Project), Palette.Uncorrected).LineWidth = pathWidth;
        }

        plot.Add.ScatterLine(path, Palette.Background).LineWidth = 2 * pathWidth;
        plot.Add.ScatterLine(path, Palette.Accent).LineWidth = pathWidth;
        foreach (Vector3d loop in correction.Loops)
        {
            plot.Add.Marker(Project(loop), MarkerShape.FilledCircle, size: 2.5f * pathWidth, Palette.Loop);
        }

        plot.Add.ScatterLine(camera, Palette.Text).LineWidth = pathWidth / 2;
        plot.Add.Marker(path[0], MarkerShape.FilledCircle, size: 3.5f * pathWidth, Palette.Text);
    }

    /// <summary>The stretch of an axis that holds the map without its strays, and all that is required.</summary>
    private CoordinateRange Extent(Vector3d axis, double room, Vector3d[] required)
    {
        double[] sorted = [.. sample.Select(axis.Dot).Order()];
        double Quantile(double share) => sorted[(int)(share * (sorted.Length - 1))];

        double reach = room * (Quantile(1 - Fringe) - Quantile(Fringe));
        double low = Math.Max(Quantile(Strays), Quantile(Fringe) - reach);
        double high = Math.Min(Quantile(1 - Strays), Quantile(1 - Fringe) + reach);
        double[] held = [low, high, .. required.Select(axis.Dot)];
        return new(held.Min(), held.Max());
    }

    /// <summary>One stroke along all the edges of the last pose's viewing pyramid.</summary>
    private Vector3d[] CameraOutline(double size)
    {
        Vector3d Corner(double x, double y) => lastPose * (size * new Vector3d(0.7 * x, 0.5 * y, 1));

        Vector3d apex = lastPose.Translation;
        Vector3d[] c = [Corner(-1, -1), Corner(1, -1), Corner(1, 1), Corner(-1, 1)];
        return [apex, c[0], c[1], apex, c[2], c[3], apex, c[0], c[3], c[2], c[1]];
    }
}
