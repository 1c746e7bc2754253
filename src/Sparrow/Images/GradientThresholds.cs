using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>The gradient that stands out in each region of an image, in the grey levels that the sensor gave.</summary>
internal sealed unsafe class GradientThresholds
{
    /// <summary>One for each whole gradient; the last takes all steeper ones. A power of two.</summary>
    private const int HistogramBins = 64;

    /// <summary><see cref="Lanes.GatherFour"/> reads this far beyond the entry that is wanted.</summary>
    private const int GatherSlack = 3;

    private static readonly SelectionSettings Settings = SelectionSettings.Default;

    private readonly AlignedArray<float> slopes = new(byte.MaxValue + 1 + GatherSlack);
    private readonly int regionSize = Settings.RegionSize;
    private readonly int regionsAcross;
    private readonly float[] medians;
    private readonly float[] thresholds;

    /// <param name="camera">The size of the largest image to measure.</param>
    /// <param name="responseSlopes">From <see cref="PhotometricCorrection.ResponseSlopes"/>.</param>
    public GradientThresholds(Pinhole camera, float[] responseSlopes)
    {
        responseSlopes.CopyTo(slopes.Span);
        IsLinear = responseSlopes.All(slope => slope == 1);
        regionsAcross = RegionsIn(camera.Width);
        medians = new float[regionsAcross * RegionsIn(camera.Height)];
        thresholds = new float[medians.Length];
    }

    /// <summary>Whether all <see cref="Slopes"/> are 1.</summary>
    public bool IsLinear { get; }

    /// <summary>The threshold at a pixel of the image that was last measured.</summary>
    [MethodImpl(Lanes.Inline)]
    public float At(int x, int y) => thresholds[y / regionSize * regionsAcross + x / regionSize];

    /// <summary>The factors that turn gradients at these intensities back into the sensor's grey levels.</summary>
    [MethodImpl(Lanes.Inline)]
    public Floats Slopes(Floats intensities)
    {
        Ints levels = Vector.Clamp(Vector.ConvertToInt32Native(intensities), Ints.Zero, new Ints(byte.MaxValue));
        Lanes.GatherFour(slopes.Pointer, (uint*)&levels, out Floats found, out _, out _, out _);
        return found;
    }

    public void Measure(FloatImage image)
    {
        int across = RegionsIn(image.Width);
        int down = RegionsIn(image.Height);
        for (int region = 0; region < across * down; region++)
        {
            int row = region / across;
            int column = region % across;
            medians[region] = MedianGradient(image, column * regionSize, row * regionSize);
        }

        for (int region = 0; region < across * down; region++)
        {
            int row = region / across;
            int column = region % across;
            thresholds[row * regionsAcross + column] = SmoothedMedian(column, row, across, down) + Settings.ThresholdOverMedian;
        }
    }

    private int RegionsIn(int pixels) => (pixels + regionSize - 1) / regionSize;

    private float Slope(float intensity) => slopes[Math.Clamp(float.ConvertToIntegerNative<int>(intensity), 0, byte.MaxValue)];

    /// <summary>The mean over a region and its neighbours.</summary>
    private float SmoothedMedian(int column, int row, int across, int down)
    {
        float sum = 0;
        int count = 0;
        for (int y = Math.Max(row - 1, 0); y <= Math.Min(row + 1, down - 1); y++)
        {
            for (int x = Math.Max(column - 1, 0); x <= Math.Min(column + 1, across - 1); x++)
            {
                sum += medians[y * across + x];
                count++;
            }
        }

        return sum / count;
    }

    /// <summary>In whole grey levels per pixel.</summary>
    private int MedianGradient(FloatImage image, int left, int top)
    {
        const int LastBin = HistogramBins - 1;
        Span<ushort> histogram = stackalloc ushort[HistogramBins];
        histogram.Clear();
        int step = Settings.MedianStep;
        int right = Math.Min(left + regionSize, image.Width - 1);
        int bottom = Math.Min(top + regionSize, image.Height - 1);
        int count = 0;
        for (int y = top + 1; y < bottom; y += step)
        {
            for (int x = left + 1; x < right; x += step)
            {
                // Beside an invalid pixel this is NaN, and is left out.
                float gradient = image.Gradient(x, y).Length() * Slope(image[x, y]);
                if (gradient >= 0)
                {
                    // The mask keeps the index in range even where the conversion overflows.
                    histogram[Math.Min(float.ConvertToIntegerNative<int>(gradient), LastBin) & LastBin]++;
                    count++;
                }
            }
        }

        int median = 0;
        int notAbove = histogram[0];
        while (2 * notAbove < count)
        {
            median++;
            notAbove += histogram[median];
        }

        return median;
    }
}
