using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;

namespace Sparrow.Formats.Drawing;

/// <summary>A run on one page: the path over the map, the figures, and how each frame went.</summary>
internal sealed record Overview(RunSummary Summary, MapPoint[] Points, StampedPose[] Path, FrameRecord[] Timeline)
{
    private const int Width = 1600, Height = 900, Margin = 20, SideWidth = 420, SideLeft = Width - Margin - SideWidth;

    public byte[] ToPng()
    {
        using Canvas page = new(Width, Height);
        using Canvas scene = page.Part(0, 0, SideLeft - Margin, Height, Palette.Background);
        using Canvas figures = page.Part(SideLeft, Margin, SideWidth, 270, Palette.Panel);
        using Canvas plan = page.Part(SideLeft, 306, SideWidth, 348, Palette.Panel);
        using Canvas timing = page.Part(SideLeft, 670, SideWidth, 210, Palette.Panel);
        if (Path.Length > 0)
        {
            new MapView(scene, Points, Path, turn: -18, elevation: 48).Draw(pathWidth: 3);
            MapView above = new(plan, Points, Path, turn: 0, elevation: 90);
            above.Draw(pathWidth: 2);
            above.DrawScaleBar(Summary.Metric ? "m" : "(arbitrary scale)");
        }
        else
        {
            const string Hint = "No poses: the camera must move sideways or forwards, with texture in view.";
            scene.Text(Hint, scene.Width / 2, Height / 2, 14, Palette.Faint, anchor: 0.5);
        }

        scene.Text("Sparrow", 32, 58, 26, Palette.Text);
        scene.Text($"{Points.Length:N0} points, coloured by height", 33, 88, 11, Palette.Faint);
        plan.Text("From above", 18, 27, 11, Palette.Faint);
        DrawFigures(figures);
        DrawTiming(timing);
        return page.ToPng();
    }

    private void DrawFigures(Canvas canvas)
    {
        double length = Path.Zip(Path.Skip(1), (from, to) => (to.Pose.Translation - from.Pose.Translation).Length).Sum();
        (string Value, string Label)[] figures =
        [
            ($"{Summary.Posed:N0}", $"poses of {Summary.Frames:N0} frames"),
            (Summary.Metric ? $"{length:N1} m" : $"{length:N1}", Summary.Metric ? "path" : "path, arbitrary scale"),
            ($"{Summary.CpuMsPerFrame:0.0} ms", "CPU per frame"),
            ($"{Summary.LatencyMsP50:0.0} ms", "median latency"),
            ($"{Summary.Totals.Health.Keyframes:N0}", "keyframes"),
            ($"{Summary.Totals.Health.Restarts:N0} / {Summary.Totals.Dropped:N0}", "restarts / dropped"),
        ];
        foreach ((int index, (string value, string label)) in figures.Index())
        {
            (int x, int y) = (22 + 205 * (index % 2), 48 + 82 * (index / 2));
            canvas.Text(value, x, y, 20, Palette.Text);
            canvas.Text(label, x + 1, y + 24, 10, Palette.Faint);
        }
    }

    private void DrawTiming(Canvas canvas)
    {
        double stride = (double)Summary.Frames / Math.Max(Timeline.Length, 1);
        Chart chart = new(canvas, "Latency in ms, by frame", Math.Max(Summary.Frames, 2), Math.Max(1.25 * Summary.LatencyMsP99, 1));
        chart.Plot(Timeline.Select((frame, index) => (index * stride, (double)frame.LatencyMs)), Palette.Blue, 1);

        // The rarer a state, the later it is drawn, so that a single lost frame shows.
        foreach ((int order, (TrackingState state, OpenCvSharp.Scalar colour)) in
            new[] { (TrackingState.Tracking, Palette.Good), (TrackingState.Starting, Palette.Accent),
                (TrackingState.Lost, Palette.Bad) }.Index())
        {
            canvas.Text(state.ToString().ToLowerInvariant(), 248 + 62 * order, 27, 9, colour);
            foreach ((int index, FrameRecord _) in Timeline.Index().Where(frame => frame.Item.State == state))
            {
                chart.Mark(index * stride, (index + 1) * stride, colour);
            }
        }
    }
}
