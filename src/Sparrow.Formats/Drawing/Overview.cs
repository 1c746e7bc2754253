using ScottPlot;
using SkiaSharp;
using Sparrow.Geometry;

namespace Sparrow.Formats.Drawing;

/// <summary>A number to show in large type, with its unit, over what it means.</summary>
internal readonly record struct Figure(string Value, string Label);

/// <summary>What a map has changed about a path.</summary>
/// <param name="Before">The path by the odometry alone.</param>
/// <param name="Loops">Where places were recognised.</param>
internal sealed record Correction(Vector3d[] Before, Vector3d[] Loops);

/// <summary>A run on one page: the path over the map, the figures, and how each frame went.</summary>
/// <param name="Points">The map.</param>
/// <param name="Path">The camera's poses.</param>
/// <param name="IsMetric">Whether both are in metres.</param>
/// <param name="Figures">Up to six.</param>
/// <param name="Timeline">How each frame went.</param>
internal sealed record Overview(MapPoint[] Points, Pose[] Path, bool IsMetric, Figure[] Figures, Timeline Timeline)
{
    // The page's layout, in pixels: the scene, and a column of four panels beside it.
    private static readonly SKSizeI Size = new(1600, 900);
    private static readonly SKRectI SceneArea = SKRectI.Create(0, 0, 1140, 900);
    private static readonly SKRectI FiguresArea = SKRectI.Create(1160, 20, 420, 250);
    private static readonly SKRectI PlanArea = SKRectI.Create(1160, 286, 420, 280);
    private static readonly SKRectI RejectedArea = SKRectI.Create(1160, 582, 420, 112);
    private static readonly SKRectI TimelineArea = SKRectI.Create(1160, 694, 420, 160);
    private static readonly SKRectI StatesArea = SKRectI.Create(1160, 854, 420, 26);

    /// <summary>Null unless the points and the path are in a map's frame.</summary>
    public Correction? Correction { get; init; }

    public byte[] ToPng()
    {
        using Page page = new(Size.Width, Size.Height);
        if (Path.Length > 0)
        {
            DrawMap(page);
        }
        else
        {
            const string Hint = "No poses: the camera must move sideways or forwards, with texture in view.";
            page.Text(Hint, SceneArea.MidX, SceneArea.MidY, size: 20, Palette.Faint, SKTextAlign.Center);
            page.Panel(PlanArea);
        }

        page.Text("Sparrow", x: 32, y: 60, size: 36, Palette.Text);
        page.Text($"{Points.Length:N0} points, coloured by height", x: 33, y: 88, size: 16, Palette.Faint);
        if (Correction is not null)
        {
            page.Text("The path by odometry alone", x: 33, y: 116, size: 16, Palette.Uncorrected);
            page.Text("The path in the map, after closing loops", x: 33, y: 138, size: 16, Palette.Accent);
            page.Text("Places that were recognised", x: 33, y: 160, size: 16, Palette.Loop);
        }

        DrawFigures(page);
        page.Plot(RejectedArea, "Sensors rejected, by frame", Timeline.DrawRejected);
        page.Plot(TimelineArea, "Latency in ms, by frame", Timeline.Draw);
        DrawStates(page);
        return page.ToPng();
    }

    private static void DrawStates(Page page)
    {
        page.Panel(StatesArea);
        float pitch = StatesArea.Width / (Timeline.States.Count + 1f);
        foreach ((int index, (TrackingState state, Color colour)) in Timeline.States.Index())
        {
            string name = state.ToString().ToLowerInvariant();
            page.Text(name, StatesArea.Left + (index + 1) * pitch, StatesArea.MidY, Page.SmallText, colour, SKTextAlign.Center);
        }
    }

    private void DrawMap(Page page)
    {
        MapView map = new(Points, Path, Correction);
        page.Plot(SceneArea, title: "", plot =>
        {
            plot.FigureBackground.Color = Palette.Background;
            plot.Layout.Frameless();
            plot.HideGrid();
            map.DrawOblique(plot);
        });
        page.Plot(PlanArea, IsMetric ? "From above, x and y in m" : "From above, at an arbitrary scale", map.DrawFromAbove);
    }

    private void DrawFigures(Page page)
    {
        const int Columns = 2;
        SKSizeI cell = new(200, 76);
        page.Panel(FiguresArea);
        foreach ((int index, Figure figure) in Figures.Index())
        {
            int x = FiguresArea.Left + 24 + cell.Width * (index % Columns);
            int y = FiguresArea.Top + 48 + cell.Height * (index / Columns);
            page.Text(figure.Value, x, y, size: 28, Palette.Text);
            page.Text(figure.Label, x, y + 22, Page.SmallText, Palette.Faint);
        }
    }
}
