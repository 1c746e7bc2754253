namespace Sparrow.Calibration;

/// <summary>A response must rise at every step, or two grey levels would stand for the same light.</summary>
internal static class Monotone
{
    /// <summary>The strictly rising values nearest to these, by pooling adjacent violators.</summary>
    public static float[] Rising(IReadOnlyList<double> values)
    {
        // With a gentle ramp taken out first and put back after, the pooled stretches rise instead of being flat.
        double slope = 0.01 * (values.Max() - values.Min()) / values.Count;
        List<(double Sum, int Count)> pools = [];
        for (int index = 0; index < values.Count; index++)
        {
            (double Sum, int Count) pool = (values[index] - slope * index, 1);
            while (pools.Count > 0 && pools[^1].Sum / pools[^1].Count > pool.Sum / pool.Count)
            {
                pool = (pool.Sum + pools[^1].Sum, pool.Count + pools[^1].Count);
                pools.RemoveAt(pools.Count - 1);
            }

            pools.Add(pool);
        }

        float[] rising = [.. pools.SelectMany(pool => Enumerable.Repeat(pool.Sum / pool.Count, pool.Count))
            .Select((mean, index) => (float)(mean + slope * index))];
        for (int index = 1; index < rising.Length; index++)
        {
            rising[index] = Math.Max(rising[index], float.BitIncrement(rising[index - 1]));
        }

        return rising;
    }
}
