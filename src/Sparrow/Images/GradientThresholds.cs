using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>The gradient that stands out in each region of an image, in the grey levels that the sensor gave.</summary>
internal sealed unsafe class GradientThresholds
{
    /// <summary>In grey levels per pixel: the largest median that is told apart. A power of two.</summary>
    private const int SteepestMedian = 64;

    /// <summary>
    /// In pixels: the side of the regions that each have a threshold. DSO's value, and a constant so that dividing is quick.
    /// </summary>
    private const int RegionSize = 32;

    /// <summary><see cref="Lanes.GatherFour"/> reads this far beyond the entry that is wanted.</summary>
    private const int GatherSlack = 3;

    private readonly SelectionSettings settings;
    private readonly AlignedArray<float> slopes = new(byte.MaxValue + 1 + GatherSlack);
    private readonly AlignedArray<Floats> squaredGradients = new(RegionSize * Lanes.Blocks(RegionSize));
    private readonly bool isLinear;
    private readonly int regionsAcross;
    private readonly float[] medians;
    private readonly float[] thresholds;

    /// <param name="camera">The size of the largest image to measure.</param>
    /// <param name="responseSlopes">From <see cref="PhotometricCorrection.ResponseSlopes"/>.</param>
    /// <param name="settings">How thresholds follow from the gradients.</param>
    public GradientThresholds(Pinhole camera, float[] responseSlopes, SelectionSettings settings)
    {
        this.settings = settings;
        responseSlopes.CopyTo(slopes.Span);
        isLinear = responseSlopes.All(slope => slope == 1);
        regionsAcross = RegionsIn(camera.Width);
        medians = new float[regionsAcross * RegionsIn(camera.Height)];
        thresholds = new float[medians.Length];
    }

    /// <summary>The threshold at a pixel of the image that was last measured.</summary>
    [MethodImpl(Lanes.Inline)]
    public float At(int x, int y) => thresholds[y / RegionSize * regionsAcross + x / RegionSize];

    /// <summary>The factors that turn gradients at these pixels back into the sensor's grey levels.</summary>
    [MethodImpl(Lanes.Inline)]
    public Floats Slopes(float* pixels)
    {
        if (isLinear)
        {
            return Floats.One;
        }

        Ints levels = Vector.Clamp(Vector.ConvertToInt32Native(Vector.Load(pixels)), Ints.Zero, new Ints(byte.MaxValue));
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
            medians[region] = MedianGradient(image, column * RegionSize, row * RegionSize);
        }

        for (int region = 0; region < across * down; region++)
        {
            int row = region / across;
            int column = region % across;
            thresholds[row * regionsAcross + column] = SmoothedMedian(column, row, across, down) + settings.ThresholdOverMedian;
        }
    }

    private static int RegionsIn(int pixels) => (pixels + RegionSize - 1) / RegionSize;

    private static int CountBelow(Span<Floats> values, float limit)
    {
        // A true mask is −1, so subtracting it counts.
        Ints counts = Ints.Zero;
        foreach (Floats value in values)
        {
            counts -= Vector.LessThan(value, Lanes.All(limit));
        }

        return Vector.Sum(counts);
    }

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

    /// <summary>In whole grey levels per pixel, by bisection: counting takes vectors, which sorting and a histogram do not.</summary>
    private int MedianGradient(FloatImage image, int left, int top)
    {
        Span<Floats> squares = squaredGradients.Span[..ReadSquaredGradients(image, left, top)];
        int count = CountBelow(squares, float.PositiveInfinity);
        int median = 0;
        for (int bit = SteepestMedian / 2; bit > 0; bit /= 2)
        {
            int tried = median + bit;
            median = 2 * CountBelow(squares, tried * tried) < count ? tried : median;
        }

        return median;
    }

    /// <summary>Reads some rows of a region. On the border, and beside an invalid pixel, the result is NaN.</summary>
    /// <returns>How many vectors.</returns>
    private int ReadSquaredGradients(FloatImage image, int left, int top)
    {
        int right = Math.Min(left + RegionSize, image.Width - 1);
        int bottom = Math.Min(top + RegionSize, image.Height - 1);
        int count = 0;
        for (int y = top + 1; y < bottom; y += settings.MedianStep)
        {
            for (int x = left; x < right; x += Lanes.Count)
            {
                float* pixels = image.Pixels + y * image.Stride + x;
                Ints columns = Ints.Indices + new Ints(x);
                Ints isBorder = Vector.Equals(columns, Ints.Zero) | Vector.GreaterThanOrEqual(columns, new Ints(right));
                Vector2Wide gradient = 0.5f * Slopes(pixels) * image.TwiceGradients(pixels);
                squaredGradients[count++] = gradient.Dot(gradient) | Vector.AsVectorSingle(isBorder);
            }
        }

        return count;
    }
}
