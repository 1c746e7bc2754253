using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Installation;

/// <summary>A sensor's recent velocities as it gave them, averaged over the cells of a regular grid of its own stamps.</summary>
internal sealed class MotionTrack
{
    /// <summary>In nanoseconds. Interpolated, a delay is found to a fraction of it, from where the filter converges.</summary>
    public const long Cell = 50_000_000;

    /// <summary>Twenty-five seconds, in which a moment of slip or a passing trolley does not decide.</summary>
    public const int Length = 512;

    private readonly Entry[] ring = new Entry[Length];

    public static double CellSeconds => Stamps.Seconds(Cell);

    /// <summary>The mean velocity in a cell, if the sensor has covered at least half of it.</summary>
    public Twist? this[long cell] =>
        ring[cell & (Length - 1)] is { Share: > 0.5 } entry && entry.Cell == cell ? 1 / entry.Share * entry.Sum : null;

    public static long CellOf(long stamp) => stamp / Cell - (stamp % Cell < 0 ? 1 : 0);

    public void Clear() => Array.Clear(ring);

    /// <summary>The velocity has been this between two stamps.</summary>
    public void Add(long from, long to, Twist velocity)
    {
        for (long cell = Math.Max(CellOf(from), CellOf(to) - Length); cell * Cell < to; cell++)
        {
            double share = (double)(Math.Min(to, (cell + 1) * Cell) - Math.Max(from, cell * Cell)) / Cell;
            ref Entry entry = ref ring[cell & (Length - 1)];
            Entry before = entry.Cell == cell ? entry : default;
            entry = new(cell, before.Sum + share * velocity, before.Share + share);
        }
    }

    private readonly record struct Entry(long Cell, Twist Sum, double Share);
}
