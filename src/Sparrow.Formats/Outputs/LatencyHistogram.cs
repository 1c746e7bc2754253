namespace Sparrow.Formats.Outputs;

/// <summary>Percentiles of any number of durations, to within half a percent, in fixed memory.</summary>
internal sealed class LatencyHistogram
{
    /// <summary>Each bin is 1 % wider than the last, so together they reach from a microsecond to seven minutes.</summary>
    private const double SmallestMs = 0.001;
    private const double Growth = 1.01;
    private const int BinCount = 2000;

    private readonly long[] bins = new long[BinCount];
    private long total;

    public void Add(double milliseconds)
    {
        double bin = Math.Round(Math.Log(Math.Max(milliseconds / SmallestMs, 1), Growth));
        bins[(int)Math.Min(bin, BinCount - 1)]++;
        total++;
    }

    /// <summary>The duration that this share of all do not exceed, or 0 if there are none.</summary>
    public double Percentile(double share)
    {
        int bin = 0;
        long seen = bins[0];
        while (seen < share * total)
        {
            bin++;
            seen += bins[bin];
        }

        return total == 0 ? 0 : SmallestMs * Math.Pow(Growth, bin);
    }
}
