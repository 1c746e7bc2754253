namespace Sparrow.Images;

/// <summary>
/// Finds spots that stay at their pixels while the camera moves, such as a projector's dots or dirt. Edges are left out, since those
/// that run along the motion stay in place too.
/// </summary>
internal sealed class FixedPattern(int width, int height)
{
    private static readonly ImageSettings Settings = ImageSettings.Default;

    /// <summary>How much of a spot there was at each sampled pixel of the last image.</summary>
    private readonly float[] spots = new float[width * (height / Settings.PatternRowStep + 1)];
    private int repeats;

    public bool IsPresent => repeats >= Settings.PatternRepeats;

    /// <summary>Looks at an image that was taken well away from the last.</summary>
    public void Compare(FloatImage image)
    {
        int reach = Settings.PatternReach;
        int index = 0;
        float products = 0;
        float squares = 0;
        for (int y = reach; y < height - reach; y += Settings.PatternRowStep)
        {
            for (int x = reach; x < width - reach; x++)
            {
                float spot = Spot(image, x, y, reach);
                products += 2 * spot * spots[index];
                squares += spot * spot + spots[index] * spots[index];
                spots[index++] = spot;
            }
        }

        bool isRepeated = products > Settings.PatternCorrelation * squares;
        repeats = Math.Clamp(repeats + (isRepeated ? 1 : -1), 0, 2 * Settings.PatternRepeats);
    }

    /// <summary>The weakest of the curvatures in four directions, if they all have one sign.</summary>
    private static float Spot(FloatImage image, int x, int y, int reach)
    {
        float twice = 2 * image[x, y];
        float across = twice - image[x - reach, y] - image[x + reach, y];
        float down = twice - image[x, y - reach] - image[x, y + reach];
        float falling = twice - image[x - reach, y - reach] - image[x + reach, y + reach];
        float rising = twice - image[x - reach, y + reach] - image[x + reach, y - reach];
        float least = float.MinNative(float.MinNative(across, down), float.MinNative(falling, rising));
        float most = float.MaxNative(float.MaxNative(across, down), float.MaxNative(falling, rising));
        float spot = float.MaxNative(least, 0) + float.MinNative(most, 0);
        return float.IsNaN(across + down + falling + rising) ? 0 : spot;
    }
}
