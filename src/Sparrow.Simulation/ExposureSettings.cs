namespace Sparrow.Simulation;

/// <summary>How the simulated sensor and its auto exposure respond to light.</summary>
internal sealed record ExposureSettings
{
    public static ExposureSettings Default { get; } = new();

    /// <summary>In milliseconds: the exposure that suits a room at its ordinary light.</summary>
    public double NominalExposure { get; init; } = 10;

    /// <summary>The mean share of white that auto exposure aims at, and that a radiance of 1 gives at the nominal exposure.</summary>
    public double MidLevel { get; init; } = 0.3;

    /// <summary>The largest factor that auto exposure asks for, since a black or white image does not say how far off it is.</summary>
    public double LargestCorrection { get; init; } = 4;

    /// <summary>The share of that correction, in stops, that is made on each frame. Real cameras lag so too.</summary>
    public double CorrectionPerFrame { get; init; } = 0.25;

    /// <summary>In milliseconds, as on a usual machine-vision sensor.</summary>
    public double ShortestExposure { get; init; } = 0.05;

    /// <summary>In milliseconds: nearly all of a frame at 30 Hz.</summary>
    public double LongestExposure { get; init; } = 30;
}
