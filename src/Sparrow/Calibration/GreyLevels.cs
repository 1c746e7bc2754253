using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>Reads images of 8 and 16 bits alike, from 0 for black to 255 for white. For work that is not done on every frame.</summary>
internal static class GreyLevels
{
    public static float Level(this GreyImage image, int index) => image.IsWide ? image.Words.Span[index] / 257f : image.Bytes.Span[index];

    public static float[] Levels(this GreyImage image)
    {
        float[] levels = new float[image.Width * image.Height];
        for (int index = 0; index < levels.Length; index++)
        {
            levels[index] = image.Level(index);
        }

        return levels;
    }
}
