namespace Sparrow.Calibration;

/// <summary>A response must rise at every step, or two grey levels would stand for the same light.</summary>
internal static class Monotone
{
    /// <summary>The least slope, as a share of the mean slope: enough to rise, and too little to bend the curve.</summary>
    private const double LeastSlope = 0.01;

    /// <summary>The strictly rising values nearest to these, by pooling adjacent violators.</summary>
    public static float[] Rising(IReadOnlyList<double> values)
    {
        // With a gentle ramp taken out first and put back after, the pooled stretches rise instead of being flat.
        double slope = LeastSlope * (values.Max() - values.Min()) / values.Count;
        List<Pool> pools = [];
        for (int index = 0; index < values.Count; index++)
        {
            Pool pool = new(values[index] - slope * index, 1);
            while (pools.Count > 0 && pools[^1].Mean > pool.Mean)
            {
                pool = new(pool.Sum + pools[^1].Sum, pool.Count + pools[^1].Count);
                pools.RemoveAt(pools.Count - 1);
            }

            pools.Add(pool);
        }

        float[] rising = [.. pools.SelectMany(pool => Enumerable.Repeat(pool.Mean, pool.Count))
            .Select((mean, index) => (float)(mean + slope * index))];
        for (int index = 1; index < rising.Length; index++)
        {
            rising[index] = Math.Max(rising[index], float.BitIncrement(rising[index - 1]));
        }

        return rising;
    }

    /// <summary>Neighbouring values that are replaced by their mean.</summary>
    private readonly record struct Pool(double Sum, int Count)
    {
        public double Mean => Sum / Count;
    }
}
