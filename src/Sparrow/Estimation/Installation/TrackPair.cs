using Sparrow.Geometry;

namespace Sparrow.Estimation.Installation;

/// <summary>Compares two sensors' recent rates of turn.</summary>
/// <param name="reference">One track.</param>
/// <param name="sensor">The other, whose delay against the first is sought.</param>
/// <param name="newest">The reference's last cell.</param>
/// <param name="settings">What counts as evidence.</param>
internal readonly struct TrackPair(MotionTrack reference, MotionTrack sensor, long newest, InstallationSettings settings)
{
    /// <summary>The share of a motion that interpolation and noise leave unexplained, whatever the model.</summary>
    public const double LeastUnexplained = 0.002;

    private int Reach => (int)(settings.LargestDelay / MotionTrack.CellSeconds) + 1;

    /// <summary>
    /// The delay in seconds, if the turns show one that is clearly better than the present. It correlates the sizes of the rates,
    /// which no wrong unit, sign or axis changes.
    /// </summary>
    public double? FindDelay(double present)
    {
        int reach = Reach;
        Span<double> first = stackalloc double[MotionTrack.Length];
        Span<double> second = stackalloc double[MotionTrack.Length + 2 * reach];
        ReadRates(reference, newest, first);
        ReadRates(sensor, newest + reach, second);

        Span<double> unexplained = stackalloc double[2 * reach + 1];
        int best = reach;
        int now = Math.Clamp((int)Math.Round(present / MotionTrack.CellSeconds) + reach, 0, 2 * reach);
        if (Unexplained(first, second[now..]) < settings.Improvement * LeastUnexplained)
        {
            return null;
        }

        for (int shift = 0; shift <= 2 * reach; shift++)
        {
            unexplained[shift] = Unexplained(first, second[shift..]);
            best = unexplained[shift] < unexplained[best] || best > shift ? shift : best;
        }

        if (unexplained[best] >= settings.LargestUnexplained || best == 0 || best == 2 * reach)
        {
            return null;
        }

        // A parabola compares the two between the cells, where both may lie.
        double slope = (unexplained[best + 1] - unexplained[best - 1]) / 2;
        double curvature = unexplained[best + 1] - 2 * unexplained[best] + unexplained[best - 1];
        double delay = (best - reach - slope / curvature) * MotionTrack.CellSeconds;
        double least = Math.Max(unexplained[best] - slope * slope / (2 * curvature), LeastUnexplained);
        double cellsOff = Math.Abs(delay - present) / MotionTrack.CellSeconds;
        double atPresent = Math.Abs(now - best) > 1 ? unexplained[now] : least + curvature / 2 * cellsOff * cellsOff;
        return cellsOff > 0.5 && atPresent > settings.Improvement * least ? delay : null;
    }

    /// <summary>
    /// The sensor's rates against the reference's, each less its mean, which holds any bias. Null with too little turning.
    /// </summary>
    public VectorFit? Turns(double delay)
    {
        long shift = (long)Math.Round(delay / MotionTrack.CellSeconds);
        VectorFit sums = default;
        Vector3d source = default;
        Vector3d target = default;
        int count = 0;
        for (long cell = newest - MotionTrack.Length + 1; cell <= newest; cell++)
        {
            if (sensor[cell + shift] is { } a && reference[cell] is { } b)
            {
                sums += VectorFit.Of(a.Angular, b.Angular);
                source += a.Angular;
                target += b.Angular;
                count++;
            }
        }

        VectorFit centred = MotionTrack.CellSeconds * (sums + -1.0 / count * VectorFit.Of(source, target));
        return centred.TargetEnergy > settings.LeastTurning && centred.SourceEnergy > 0 && count >= Reach / 2 ? centred : null;
    }

    /// <summary>NaN where a cell is empty.</summary>
    private static void ReadRates(MotionTrack track, long last, Span<double> rates)
    {
        for (int index = 0; index < rates.Length; index++)
        {
            rates[index] = track[last - rates.Length + 1 + index]?.Angular.Length ?? double.NaN;
        }
    }

    /// <summary>One less the squared correlation; 1 where that is negative, or there is too little to go by.</summary>
    private double Unexplained(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double count = 0, sumA = 0, sumB = 0, squaresA = 0, squaresB = 0, products = 0;
        for (int index = 0; index < first.Length; index++)
        {
            double a = first[index];
            double b = second[index];
            if (!double.IsNaN(a + b))
            {
                count++;
                sumA += a;
                sumB += b;
                squaresA += a * a;
                squaresB += b * b;
                products += a * b;
            }
        }

        double energy = squaresA - sumA * sumA / count;
        double product = products - sumA * sumB / count;
        bool isEvidence = count >= Reach && energy * MotionTrack.CellSeconds > settings.LeastTurning / 4 && product > 0;
        return isEvidence ? 1 - product * product / (energy * (squaresB - sumB * sumB / count)) : 1;
    }
}
