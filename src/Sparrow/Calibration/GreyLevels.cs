using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>A grey level, the gradient there in levels per pixel, and the brightest neighbour.</summary>
internal readonly record struct LevelSample(float Level, float Gradient, float Neighbour);

/// <summary>Reads images of 8 and 16 bits alike, from 0 for black to 255 for white. For work that is not done on every frame.</summary>
internal static class GreyLevels
{
    /// <summary>The highest grey level.</summary>
    public const int White = byte.MaxValue;

    private const float WordsPerLevel = ushort.MaxValue / White;

    public static float Level(this GreyImage image, int index) =>
        image.IsWide ? image.Words.Span[index] / WordsPerLevel : image.Bytes.Span[index];

    public static float[] Levels(this GreyImage image)
    {
        float[] levels = new float[image.Width * image.Height];
        for (int index = 0; index < levels.Length; index++)
        {
            levels[index] = image.Level(index);
        }

        return levels;
    }

    /// <summary>Whether <see cref="Sample"/> can be used at a position.</summary>
    public static bool CanSample(this GreyImage image, double x, double y) =>
        x >= 1 && y >= 1 && x < image.Width - 2 && y < image.Height - 2;

    /// <summary>The interpolated level, and what its four neighbours say of how far to trust it.</summary>
    public static LevelSample Sample(this GreyImage image, double x, double y)
    {
        int corner = (int)y * image.Width + (int)x;
        int down = image.Width;
        float alongX = (float)(x % 1);
        float alongY = (float)(y % 1);
        float Around(int index) => float.Lerp(
            float.Lerp(image.Level(index), image.Level(index + 1), alongX),
            float.Lerp(image.Level(index + down), image.Level(index + down + 1), alongX),
            alongY);

        float left = Around(corner - 1);
        float right = Around(corner + 1);
        float above = Around(corner - down);
        float below = Around(corner + down);
        float gradient = float.Hypot(right - left, below - above) / 2;
        float brightest = Math.Max(Math.Max(left, right), Math.Max(above, below));
        return new(Around(corner), gradient, brightest);
    }
}
