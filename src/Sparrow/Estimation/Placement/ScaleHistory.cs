using Sparrow.Numerics;

namespace Sparrow.Estimation.Placement;

/// <summary>Measurements of a map's scale, at most one for each of the recent keyframes.</summary>
/// <param name="span">How many keyframes on either side count.</param>
/// <param name="tolerance">Measurements further than this share from their median are outliers.</param>
internal sealed class ScaleHistory(int span, double tolerance)
{
    /// <summary>A span on either side of each keyframe that is still in the chain.</summary>
    private readonly Measurement[] ring = new Measurement[3 * span];

    public void Clear() => Array.Clear(ring);

    /// <summary>Records a keyframe's measurement, or with no weight that it has none.</summary>
    public void Add(int keyframe, double factor, double weight)
    {
        double logFactor = Math.Log(factor);
        ring[keyframe % ring.Length] = new(logFactor, double.IsFinite(logFactor + weight) ? weight : 0, keyframe);
    }

    /// <summary>The weighted mean of the measurements near a keyframe that are near their weighted median.</summary>
    public double? Around(int keyframe)
    {
        Span<double> logs = stackalloc double[ring.Length];
        Span<double> weights = stackalloc double[ring.Length];
        int count = 0;
        foreach (Measurement measurement in ring)
        {
            double weight = measurement.Weight * (1 - Math.Abs(measurement.Keyframe - keyframe) / (span + 1.0));
            if (weight > 0)
            {
                logs[count] = measurement.LogFactor;
                weights[count] = weight;
                count++;
            }
        }

        return count == 0 ? null : Math.Exp(RobustMean(logs[..count], weights[..count]));
    }

    private double RobustMean(Span<double> values, Span<double> weights)
    {
        double median = Statistics.WeightedMedian(values, weights);
        double sum = 0;
        double total = 0;
        for (int index = 0; index < values.Length; index++)
        {
            double miss = (values[index] - median) / tolerance;
            double weight = weights[index] * Math.Max(1 - miss * miss, 0);
            sum += weight * values[index];
            total += weight;
        }

        return sum / total;
    }

    private readonly record struct Measurement(double LogFactor, double Weight, int Keyframe);
}
