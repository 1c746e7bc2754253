using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Shutter;

/// <summary>
/// Finds the readout time τ by regression: a frame is skewed more than its keyframe by τ times the difference of their velocities.
/// The skew that both share says nothing, since the depths have absorbed it.
/// </summary>
internal sealed class ReadoutEstimator(ShutterSettings settings)
{
    /// <summary>Reweighting begins at the weighted median, from where it settles within this many rounds.</summary>
    private const int Rounds = 8;

    /// <summary>The median of a squared standard normal variable.</summary>
    private const double MedianOfChiSquare = 0.455;

    /// <summary>One for each keyframe.</summary>
    private readonly Sample[] samples = new Sample[settings.MostKeyframes];
    private int count;

    /// <summary>Of the keyframe that frames are being added for: its stamp, its sample's index, and the sum of their weights.</summary>
    private long? keyframe;
    private int open;
    private double openWeight;

    /// <summary>In seconds, and negative if the last row is read first. Null until enough keyframes have measured it.</summary>
    public Found? Readout { get; private set; }

    /// <param name="measurement">Of one frame.</param>
    /// <param name="inverseDepth">The typical one, which turns a linear velocity into radians a second.</param>
    public void Add(in SkewMeasurement measurement, double inverseDepth)
    {
        (long keyframeStamp, NormalEquations skew, Twist change, double variance) = measurement;
        Span<double> direction = stackalloc double[6];
        Span<double> weighted = stackalloc double[6];
        change.CopyTo(direction);
        for (int row = 0; row < weighted.Length; row++)
        {
            weighted[row] = NormalEquations.Dot(skew.Row(row), direction);
        }

        double information = NormalEquations.Dot(weighted, direction);
        Twist sensitivity = 1 / information * Twist.From(weighted);
        double rateError = Math.Sqrt(variance) * double.Hypot(sensitivity.Angular.Length, sensitivity.Linear.Length / inverseDepth);
        double value = -NormalEquations.Dot(skew.Gradient, direction) / information;
        if (information > 0 && rateError < settings.LargestRateError && double.IsFinite(value))
        {
            Merge(keyframeStamp, new(value, 1 / information + settings.LeastError * settings.LeastError, rateError));
            Found mean = RobustMean();
            Readout = count >= settings.FewestKeyframes && mean.Deviation < settings.FirstDeviation ? mean : null;
        }
    }

    private double TypicalWeight(in Sample sample) => sample.Weight(settings.TypicalReadout);

    /// <summary>A keyframe's frames share its errors, so their mean counts only as much as the best of them.</summary>
    private void Merge(long keyframeStamp, Sample sample)
    {
        if (keyframe != keyframeStamp)
        {
            keyframe = keyframeStamp;
            open = count < samples.Length ? count++ : LeastPrecise();
            openWeight = 0;
            samples[open] = sample;
        }

        openWeight += TypicalWeight(sample);
        double mean = double.Lerp(samples[open].Value, sample.Value, TypicalWeight(sample) / openWeight);
        samples[open] = (TypicalWeight(sample) > TypicalWeight(samples[open]) ? sample : samples[open]) with { Value = mean };
    }

    private int LeastPrecise()
    {
        int least = 0;
        for (int index = 1; index < count; index++)
        {
            least = TypicalWeight(samples[index]) < TypicalWeight(samples[least]) ? index : least;
        }

        return least;
    }

    /// <summary>
    /// Total least squares under Cauchy's loss. A sample's variance grows with τ, and the derivative of that undoes the pull towards
    /// zero that noisy velocities have in an ordinary regression. If the samples scatter more than they should, so does the result.
    /// </summary>
    private Found RobustMean()
    {
        Span<float> squares = stackalloc float[count];
        double mean = WeightedMedian();
        double variance = 0;
        for (int round = 0; round < Rounds; round++)
        {
            for (int index = 0; index < count; index++)
            {
                squares[index] = (float)samples[index].ChiSquare(mean);
            }

            double scatter = Math.Max(Statistics.Median(squares) / MedianOfChiSquare, 1);
            double sum = 0;
            double total = 0;
            foreach (Sample sample in samples.AsSpan(0, count))
            {
                double square = sample.ChiSquare(mean);
                double weight = sample.Weight(mean) / (scatter + square / (settings.CauchyScale * settings.CauchyScale));
                sum += weight * (sample.Value + mean * sample.RateError * sample.RateError * square);
                total += weight;
            }

            mean = sum / total;
            variance = 1 / total;
        }

        return new(mean, Math.Sqrt(variance));
    }

    private double WeightedMedian()
    {
        Span<double> values = stackalloc double[count];
        Span<double> weights = stackalloc double[count];
        for (int index = 0; index < count; index++)
        {
            values[index] = samples[index].Value;
            weights[index] = TypicalWeight(samples[index]);
        }

        return Statistics.WeightedMedian(values, weights);
    }

    /// <param name="Value">A readout time.</param>
    /// <param name="Variance">Its variance, were the velocities exact.</param>
    /// <param name="RateError">The relative deviation that they add.</param>
    private readonly record struct Sample(double Value, double Variance, double RateError)
    {
        public double Weight(double readout) => 1 / (Variance + readout * readout * RateError * RateError);

        public double ChiSquare(double readout) => Weight(readout) * (Value - readout) * (Value - readout);
    }
}
