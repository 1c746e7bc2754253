namespace Sparrow.Robot;

/// <summary>The size of a map's unit in the odom frame.</summary>
/// <param name="Factor">Odom units, which are metres if the scale is metric, in one unit of the map.</param>
/// <param name="Source">Where it comes from; <see cref="ScaleSource.None"/> for an arbitrary one.</param>
/// <param name="IsCarried">Whether it was carried over from the previous map, and has not been measured on this one.</param>
internal readonly record struct MapScale(double Factor, ScaleSource Source, bool IsCarried = false)
{
    public bool IsMetric => Source != ScaleSource.None;
}

/// <summary>Measurements of a map's scale, at most one for each of the recent keyframes.</summary>
/// <param name="tolerance">Measurements further than this share from their median are slip, or a wrong floor.</param>
internal sealed class ScaleHistory(double tolerance)
{
    /// <summary>How many keyframes on either side count. Scale drifts slowly, so a wide span averages noise and outvotes slip.</summary>
    public const int Span = 40;
    private const int Capacity = 4 * Span;

    private readonly Measurement[] ring = new Measurement[Capacity];

    public void Clear() => Array.Clear(ring);

    /// <summary>Records a keyframe's measurement, or with no weight that it has none.</summary>
    public void Add(int keyframe, double factor, double weight) =>
        ring[keyframe % Capacity] = new(Math.Log(factor), double.IsFinite(Math.Log(factor) + weight) ? weight : 0, keyframe);

    /// <summary>The weighted mean of the measurements near a keyframe that are near their weighted median.</summary>
    public double? Around(int keyframe)
    {
        Span<double> logs = stackalloc double[Capacity], weights = stackalloc double[Capacity];
        (int count, double total) = (0, 0);
        foreach (Measurement measurement in ring)
        {
            double weight = measurement.Weight * (1 - Math.Abs(measurement.Keyframe - keyframe) / (Span + 1.0));
            if (weight > 0)
            {
                (logs[count], weights[count++], total) = (measurement.LogFactor, weight, total + weight);
            }
        }

        if (count == 0)
        {
            return null;
        }

        logs[..count].Sort(weights[..count]);
        int median = 0;
        for (double below = weights[0]; below < total / 2; below += weights[median])
        {
            median++;
        }

        (double sum, total) = (0, 0);
        for (int index = 0; index < count; index++)
        {
            double weight = weights[index] * Math.Max(1 - Math.Pow((logs[index] - logs[median]) / tolerance, 2), 0);
            (sum, total) = (sum + weight * logs[index], total + weight);
        }

        return Math.Exp(sum / total);
    }

    private readonly record struct Measurement(double LogFactor, double Weight, int Keyframe);
}
