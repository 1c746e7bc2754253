using Sparrow.Cameras;

namespace Sparrow.Images;

/// <summary>An image and its repeated halvings, down to about 5,000 pixels.</summary>
internal sealed class Pyramid(Pinhole camera)
{
    public const int ShortestSide = 40;

    private readonly FloatImage[] levels =
        [.. Enumerable.Range(0, LevelsFor(camera)).Select(level => new FloatImage(camera.Width >> level, camera.Height >> level))];

    public int Levels => levels.Length;

    public FloatImage this[int level] => levels[level];

    /// <summary>At least three, which the selector needs.</summary>
    public static int LevelsFor(Pinhole camera)
    {
        int coarsest = 2;
        while ((camera.Width >> coarsest) * (camera.Height >> coarsest) > 5000 && Math.Min(camera.Width, camera.Height) >> coarsest >= 32)
        {
            coarsest++;
        }

        return coarsest + 1;
    }

    /// <summary>Builds the coarser levels from level 0.</summary>
    public void Build()
    {
        for (int level = 1; level < levels.Length; level++)
        {
            levels[level].Halve(levels[level - 1]);
        }
    }

    public void CopyFrom(Pyramid other)
    {
        for (int y = 0; y < levels[0].Height; y++)
        {
            other[0].Row(y).CopyTo(levels[0].Row(y));
        }

        Build();
    }

    /// <summary>False for a covered lens, darkness or a blank wall. It looks at level 2, where noise has averaged out.</summary>
    public bool HasTexture()
    {
        const float LeastGradient = 2.5f;
        FloatImage image = levels[2];
        int missing = image.Width * image.Height / 200;
        for (int y = 1; y < image.Height - 1 && missing > 0; y++)
        {
            for (int x = 1; x < image.Width - 1; x++)
            {
                missing -= image.Gradient(x, y).LengthSquared() > LeastGradient * LeastGradient ? 1 : 0;
            }
        }

        return missing <= 0;
    }

    /// <summary>The mean of the valid pixels.</summary>
    public double MeanIntensity()
    {
        (double sum, int count) = (0, 0);
        for (int y = 0; y < levels[^1].Height; y++)
        {
            foreach (float value in levels[^1].Row(y))
            {
                (sum, count) = float.IsNaN(value) ? (sum, count) : (sum + value, count + 1);
            }
        }

        return sum / Math.Max(count, 1);
    }
}
