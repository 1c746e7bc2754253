using ScottPlot;

namespace Sparrow.Formats.Drawing;

/// <summary>How a frame went.</summary>
internal readonly record struct FrameRecord(TrackingState State, float LatencyMs);

/// <summary>The latency of each frame, over a strip that shows its tracking state.</summary>
/// <param name="Sample">All frames, or an even sample of them.</param>
/// <param name="Frames">How many frames the run had.</param>
/// <param name="SlowMs">A latency that few frames exceed. The axis ends a little above it, so that one stall hides nothing.</param>
internal sealed record Timeline(FrameRecord[] Sample, long Frames, double SlowMs)
{
    private const double Headroom = 1.25;

    /// <summary>The strip's height, as a share of the latency's axis.</summary>
    private const double StripHeight = 0.08;

    /// <summary>A stretch is at least this share of the run wide, two pixels, so that a single lost frame shows.</summary>
    private const double NarrowestStretch = 0.006;

    /// <summary>In the order of drawing: the rarer a state, the later.</summary>
    public static IReadOnlyList<(TrackingState State, Color Colour)> States { get; } =
        [(TrackingState.Tracking, Palette.Good), (TrackingState.Starting, Palette.Accent), (TrackingState.Lost, Palette.Bad)];

    public void Draw(Plot plot)
    {
        double stride = (double)Frames / Math.Max(Sample.Length, 1);
        double top = Math.Max(Headroom * SlowMs, 1);
        Coordinates[] latencies = [.. Sample.Select((frame, index) => new Coordinates(index * stride, frame.LatencyMs))];
        plot.Add.ScatterLine(latencies, Palette.Blue);
        foreach ((TrackingState state, Color colour) in States)
        {
            foreach ((int first, int count) in Stretches(state))
            {
                double width = Math.Max(count * stride, NarrowestStretch * Frames);
                var strip = plot.Add.Rectangle(first * stride, first * stride + width, -StripHeight * top, 0);
                strip.FillColor = colour;
                strip.LineWidth = 0;
            }
        }

        plot.Axes.SetLimits(0, Math.Max(Frames, 2), -StripHeight * top, top);
    }

    private IEnumerable<(int First, int Count)> Stretches(TrackingState state)
    {
        int first = 0;
        for (int index = 0; index <= Sample.Length; index++)
        {
            if (index < Sample.Length && Sample[index].State == state)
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
