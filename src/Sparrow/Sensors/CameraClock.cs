using Sparrow.Numerics;

namespace Sparrow.Sensors;

/// <summary>How a stamp lies against the camera's regular clock, in seconds. All is zero if the stamps follow none.</summary>
/// <param name="Scatter">How much later it is.</param>
/// <param name="Deviation">The error of that.</param>
/// <param name="Jitter">The root mean square of the recent stamps' scatter.</param>
internal readonly record struct ClockFit(double Scatter, double Deviation, double Jitter);

/// <summary>
/// A sensor exposes at a regular rate, and its driver stamps each image a varying time later. This fits a line to the recent stamps
/// against the count of periods, which allows for dropped frames (Olson 2010).
/// </summary>
internal sealed class CameraClock
{
    /// <summary>So many stamps leave an eighth of the jitter in the line's end.</summary>
    private const int Capacity = 256;

    /// <summary>Fewer say nothing of their scatter.</summary>
    private const int FewestStamps = 4;

    /// <summary>
    /// A share of the period. Times that follow no clock scatter by 0.29 of any period, and a fitted one explains a little.
    /// </summary>
    private const double LargestJitter = 0.25;

    /// <summary>The weight of a stamp in the running phase against which the next one's periods are counted.</summary>
    private const double PhaseGain = 0.25;

    /// <summary>In units of χ²: how much better the line must fit for each gap that is not taken as one period.</summary>
    private const double DropCost = 6;

    private readonly List<long> stamps = new(Capacity + 1);
    private readonly double[] counts = new double[Capacity];
    private double lastScatter;

    public void Clear()
    {
        stamps.Clear();
        lastScatter = 0;
    }

    /// <summary>Takes the next stamp. Less their scatter, stamps still rise.</summary>
    public ClockFit Add(long stamp)
    {
        stamps.Add(stamp);
        stamps.RemoveRange(0, Math.Max(stamps.Count - Capacity, 0));
        ClockFit fit = stamps.Count < FewestStamps ? default : Fit();
        double gap = stamps.Count > 1 ? Stamps.Seconds(stamp - stamps[^2]) : 0;
        lastScatter = Math.Min(fit.Scatter, lastScatter + gap * (1 - LargestJitter));
        return fit with { Scatter = lastScatter };
    }

    private ClockFit Fit()
    {
        // Counting by rounding fails where the jitter nears half a period, so it must beat the plain count, which drops no frame.
        for (int index = 0; index < stamps.Count; index++)
        {
            counts[index] = index;
        }

        Line plain = FitLine();
        CountPeriods(FirstPeriod());
        CountPeriods(FitLine().Period);
        Line rounded = FitLine();
        int drops = 0;
        for (int index = 1; index < stamps.Count; index++)
        {
            drops += counts[index] - counts[index - 1] == 1 ? 0 : 1;
        }

        Line line = 2 * stamps.Count * Math.Log(plain.Jitter / rounded.Jitter) > DropCost * drops ? rounded : plain;

        // The end of a line through n points has four times the variance of their mean.
        return line.Jitter < LargestJitter * line.Period
            ? new(line.LastScatter, 2 * line.Jitter / Math.Sqrt(stamps.Count), line.Jitter)
            : default;
    }

    private double Seconds(int index) => Stamps.Seconds(stamps[index] - stamps[0]);

    /// <summary>The mean of the gaps that span one period, which are those under one and a half of a short one.</summary>
    private double FirstPeriod()
    {
        Span<float> gaps = stackalloc float[stamps.Count - 1];
        for (int index = 0; index < gaps.Length; index++)
        {
            gaps[index] = (float)Stamps.Seconds(stamps[index + 1] - stamps[index]);
        }

        double longest = 1.5 * Statistics.Quantile(gaps, 1.0 / 3);
        double sum = 0;
        int count = 0;
        foreach (float gap in gaps)
        {
            sum += gap < longest ? gap : 0;
            count += gap < longest ? 1 : 0;
        }

        return sum / count;
    }

    private void CountPeriods(double period)
    {
        double phase = 0;
        for (int index = 0; index < stamps.Count; index++)
        {
            counts[index] = Math.Round((Seconds(index) - phase) / period);
            phase += PhaseGain * (Seconds(index) - counts[index] * period - phase);
        }
    }

    private Line FitLine()
    {
        int size = stamps.Count;
        double meanCount = 0;
        double meanTime = 0;
        for (int index = 0; index < size; index++)
        {
            meanCount += counts[index] / size;
            meanTime += Seconds(index) / size;
        }

        double countSquares = 0;
        double timeSquares = 0;
        double products = 0;
        for (int index = 0; index < size; index++)
        {
            double count = counts[index] - meanCount;
            double time = Seconds(index) - meanTime;
            countSquares += count * count;
            timeSquares += time * time;
            products += count * time;
        }

        double period = products / countSquares;
        double jitter = Math.Sqrt(Math.Max(timeSquares - period * products, 0) / (size - 2));
        return new(period, jitter, Seconds(size - 1) - meanTime - period * (counts[size - 1] - meanCount));
    }

    private readonly record struct Line(double Period, double Jitter, double LastScatter);
}
