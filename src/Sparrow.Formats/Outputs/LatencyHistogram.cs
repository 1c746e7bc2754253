namespace Sparrow.Formats.Outputs;

/// <summary>Percentiles of any number of durations, to within half a percent, in fixed memory.</summary>
internal sealed class LatencyHistogram
{
    private const double SmallestMs = 0.001, Growth = 1.01;

    private readonly long[] bins = new long[2000];
    private long total;

    public void Add(double milliseconds)
    {
        bins[(int)Math.Min(Math.Round(Math.Log(Math.Max(milliseconds / SmallestMs, 1), Growth)), bins.Length - 1)]++;
        total++;
    }

    /// <summary>The duration that this share of all do not exceed, or 0 if there are none.</summary>
    public double Percentile(double share)
    {
        int bin = 0;
        for (long seen = bins[0]; seen < share * total; seen += bins[bin])
        {
            bin++;
        }

        return total == 0 ? 0 : SmallestMs * Math.Pow(Growth, bin);
    }
}
