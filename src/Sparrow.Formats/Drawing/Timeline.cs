using ScottPlot;

namespace Sparrow.Formats.Drawing;

/// <summary>How a frame went.</summary>
internal readonly record struct FrameRecord(TrackingState State, float LatencyMs, SensorSet Rejected = SensorSet.None);

/// <summary>The latency of each frame, over a strip that shows its tracking state; and which sensors were rejected.</summary>
/// <param name="Sample">All frames, or an even sample of them.</param>
/// <param name="Frames">How many frames the run had.</param>
/// <param name="SlowMs">A latency that few frames exceed. The axis ends a little above it, so that one stall hides nothing.</param>
internal sealed record Timeline(FrameRecord[] Sample, long Frames, double SlowMs)
{
    private const double Headroom = 1.25;

    /// <summary>The strip's height, as a share of the latency's axis.</summary>
    private const double StripHeight = 0.08;

    /// <summary>A stretch is at least this share of the run wide, three pixels, so that a single lost frame shows.</summary>
    private const double NarrowestStretch = 0.01;

    /// <summary>As a share of the distance between two lanes.</summary>
    private const double HalfLane = 0.35;

    /// <summary>From the bottom.</summary>
    private static readonly (SensorSet Sensor, string Name)[] Lanes =
        [(SensorSet.Imu, "IMU"), (SensorSet.Wheels, "wheels"), (SensorSet.Camera, "camera")];

    /// <summary>In the order of drawing: the rarer a state, the later.</summary>
    public static IReadOnlyList<(TrackingState State, Color Colour)> States { get; } =
        [(TrackingState.Tracking, Palette.Good), (TrackingState.Starting, Palette.Accent), (TrackingState.Lost, Palette.Bad)];

    private double Stride => (double)Frames / Math.Max(Sample.Length, 1);

    public void Draw(Plot plot)
    {
        double top = Math.Max(Headroom * SlowMs, 1);
        Coordinates[] latencies = [.. Sample.Select((frame, index) => new Coordinates(index * Stride, frame.LatencyMs))];
        plot.Add.ScatterLine(latencies, Palette.Blue);
        foreach ((TrackingState state, Color colour) in States)
        {
            DrawStrip(plot, frame => frame.State == state, -StripHeight * top, 0, colour);
        }

        plot.Axes.SetLimits(0, Math.Max(Frames, 2), -StripHeight * top, top);
    }

    /// <summary>A lane for each sensor, marked where it was rejected.</summary>
    public void DrawRejected(Plot plot)
    {
        foreach ((int lane, (SensorSet sensor, _)) in Lanes.Index())
        {
            DrawStrip(plot, _ => true, lane - HalfLane, lane + HalfLane, Palette.Grid);
            DrawStrip(plot, frame => (frame.Rejected & sensor) != 0, lane - HalfLane, lane + HalfLane, Palette.Rejected);
        }

        plot.HideGrid();
        plot.Axes.Left.SetTicks([.. Lanes.Select((_, lane) => (double)lane)], [.. Lanes.Select(lane => lane.Name)]);
        plot.Axes.Bottom.SetTicks([], []);
        plot.Axes.Bottom.MinimumSize = 0;
        plot.Axes.SetLimits(0, Math.Max(Frames, 2), -0.5, Lanes.Length - 0.5);
    }

    private void DrawStrip(Plot plot, Predicate<FrameRecord> isMarked, double bottom, double top, Color colour)
    {
        foreach ((int first, int count) in Stretches(isMarked))
        {
            double width = Math.Max(count * Stride, NarrowestStretch * Frames);
            double left = Math.Min(first * Stride, Frames - width);
            var strip = plot.Add.Rectangle(left, left + width, bottom, top);
            strip.FillColor = colour;
            strip.LineWidth = 0;
        }
    }

    private IEnumerable<(int First, int Count)> Stretches(Predicate<FrameRecord> isMarked)
    {
        int first = 0;
        for (int index = 0; index <= Sample.Length; index++)
        {
            if (index < Sample.Length && isMarked(Sample[index]))
            {
                continue;
            }

            if (index > first)
            {
                yield return (first, index - first);
            }

            first = index + 1;
        }
    }
}
