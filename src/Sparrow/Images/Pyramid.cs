using Sparrow.Cameras;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>An image and its repeated halvings, down to about 5,000 pixels.</summary>
internal sealed class Pyramid(Pinhole camera, ImageSettings settings)
{
    /// <summary>In pixels: the coarsest level of a narrower image would have no room for a pattern.</summary>
    public const int ShortestSide = 40;

    /// <summary>The selector looks at three levels.</summary>
    private const int FewestLevels = 3;

    private readonly FloatImage[] levels = Allocate(camera, settings);

    public ImageSettings Settings => settings;

    public int Levels => levels.Length;

    public FloatImage this[int level] => levels[level];

    public static int LevelsFor(Pinhole camera, ImageSettings settings)
    {
        bool CanHalve(Pinhole level) =>
            level.Width * level.Height > settings.CoarsestPixels && Math.Min(level.Width, level.Height) >= settings.ShortestHalvedSide;

        int coarsest = FewestLevels - 1;
        while (CanHalve(camera.AtLevel(coarsest)))
        {
            coarsest++;
        }

        return coarsest + 1;
    }

    /// <summary>Builds the coarser rows that this row of level 0 completes. The rows must come in order.</summary>
    public void BuildFromRow(int y)
    {
        for (int level = 1; level < levels.Length && y % 2 == 1; level++)
        {
            levels[level].HalveRow(y / 2, levels[level - 1], y - 1);
            y /= 2;
        }
    }

    public void CopyFrom(Pyramid other)
    {
        for (int y = 0; y < levels[0].Height; y++)
        {
            other[0].Row(y).CopyTo(levels[0].Row(y));
            BuildFromRow(y);
        }
    }

    /// <summary>False for a covered lens, darkness or a blank wall.</summary>
    public bool HasTexture()
    {
        FloatImage image = levels[settings.TextureLevel];
        float leastSquaredGradient = settings.TextureGradient * settings.TextureGradient;
        int needed = image.Width * image.Height / settings.PixelsPerTexturedPixel;
        int textured = 0;
        for (int y = 1; y < image.Height - 1; y++)
        {
            for (int x = 1; x < image.Width - 1; x++)
            {
                textured += image.Gradient(x, y).LengthSquared() > leastSquaredGradient ? 1 : 0;
            }

            if (textured >= needed)
            {
                break;
            }
        }

        return textured >= needed;
    }

    /// <summary>The mean of the valid pixels.</summary>
    public double MeanIntensity()
    {
        double sum = 0;
        int count = 0;
        for (int y = 0; y < levels[^1].Height; y++)
        {
            foreach (float value in levels[^1].Row(y))
            {
                if (!float.IsNaN(value))
                {
                    sum += value;
                    count++;
                }
            }
        }

        return sum / Math.Max(count, 1);
    }

    /// <summary>All levels share one array, which at the usual size is then large enough for <see cref="HugePages"/>.</summary>
    private static FloatImage[] Allocate(Pinhole camera, ImageSettings settings)
    {
        int FloatsBelow(int end) =>
            Enumerable.Range(0, end).Sum(level => FloatImage.FloatsFor(camera.Width >> level, camera.Height >> level));

        int count = LevelsFor(camera, settings);
        AlignedArray<float> storage = new(FloatsBelow(count));
        return [.. Enumerable.Range(0, count).Select(level =>
            new FloatImage(camera.Width >> level, camera.Height >> level, storage, FloatsBelow(level)))];
    }
}
