namespace Sparrow.Numerics;

internal static class Statistics
{
    /// <summary>The value that this fraction of the others lie below. Reorders them, and takes linear time.</summary>
    public static float Quantile(Span<float> values, double fraction)
    {
        // Hoare's quickselect.
        int rank = Math.Min((int)(fraction * values.Length), values.Length - 1);
        int first = 0;
        int last = values.Length - 1;
        while (first < last)
        {
            float pivot = values[rank];
            int low = first;
            int high = last;
            while (low <= high)
            {
                while (values[low] < pivot)
                {
                    low++;
                }

                while (values[high] > pivot)
                {
                    high--;
                }

                if (low <= high)
                {
                    (values[low], values[high]) = (values[high], values[low]);
                    low++;
                    high--;
                }
            }

            first = high < rank ? low : first;
            last = rank < low ? high : last;
        }

        return values[rank];
    }

    public static float Median(Span<float> values) => Quantile(values, 0.5);

    /// <summary>The least value that has half of the weight at or below it. Sorts both spans by value.</summary>
    public static double WeightedMedian(Span<double> values, Span<double> weights)
    {
        values.Sort(weights);
        double total = 0;
        foreach (double weight in weights)
        {
            total += weight;
        }

        int median = 0;
        for (double below = weights[0]; below < total / 2; below += weights[median])
        {
            median++;
        }

        return values[median];
    }
}
