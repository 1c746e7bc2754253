namespace Sparrow.Images;

/// <summary>How a sensor image becomes a pyramid, and what is asked of the pyramid as a whole.</summary>
internal sealed record ImageSettings
{
    /// <summary>A share of the light. Where less arrives, correction would mostly amplify noise, so the pixel is masked.</summary>
    public float DarkestVignette { get; init; } = 0.02f;

    /// <summary>Grey levels to each side over which the response's slope is taken, since a measured response is rough.</summary>
    public int ResponseSlopeReach { get; init; } = 2;

    /// <summary>In units of light over that span. It caps the slope at 10 where the inverse response is flat.</summary>
    public float LeastResponseRise { get; init; } = 0.4f;

    /// <summary>In pixels. If rectification moves no pixel farther, resampling would only cost time.</summary>
    public double NegligibleShift { get; init; } = 0.01;

    /// <summary>An image that must shrink by this factor is first halved: the 2×2 mean is the cheapest low-pass filter.</summary>
    public double HalvingShrink { get; init; } = 1.8;

    /// <summary>What is left to shrink beyond this factor would alias, so the image is blurred first.</summary>
    public double BlurringShrink { get; init; } = 1.4;

    /// <summary>
    /// Each neighbour's weight in the filter that every working image gets: the binomial one, which removes the highest frequency
    /// wholly. The stair steps of a sharp edge move otherwise than the edge does, and where there are only edges they decide the pose.
    /// </summary>
    public float Smoothing { get; init; } = 0.25f;

    /// <summary>Halving stops at this many pixels, where fast motion is a few of them. DSO's value.</summary>
    public int CoarsestPixels { get; init; } = 5000;

    /// <summary>In pixels. A narrower level is not halved, since its half would be mostly border.</summary>
    public int ShortestHalvedSide { get; init; } = 32;

    /// <summary>The pyramid level on which texture is sought: its 4×4 means have averaged the noise out.</summary>
    public int TextureLevel { get; init; } = 2;

    /// <summary>In grey levels per pixel: well above what noise leaves on that level.</summary>
    public float TextureGradient { get; init; } = 2.5f;

    /// <summary>An image has texture if one pixel in this many has such a gradient, as a single long edge gives.</summary>
    public int PixelsPerTexturedPixel { get; init; } = 200;

    /// <summary>In grey levels: the mean of an image for corner tracking, low enough to leave room for highlights.</summary>
    public double LevelledMean { get; init; } = 90;

    /// <summary>In grey levels. A darker image is amplified no further, since it is mostly noise.</summary>
    public double DarkestLevelledMean { get; init; } = 10;

    /// <summary>The search for a fixed pattern reads one row in this many, which still meets hundreds of a projector's dots.</summary>
    public int PatternRowStep { get; init; } = 12;

    /// <summary>The most that the pixel grid makes a straight line curve along itself, as a share of its curvature across.</summary>
    public float PatternLineShare { get; init; } = 1f / 3;

    /// <summary>
    /// The correlation of two images' spots beyond which they share a pattern. Far scenery straight ahead stays below it.
    /// </summary>
    public float PatternCorrelation { get; init; } = 0.3f;

    /// <summary>How many more comparisons must have found it than not.</summary>
    public int PatternRepeats { get; init; } = 2;
}
