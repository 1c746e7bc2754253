namespace Sparrow.Calibration;

/// <summary>How the response is found from a still scene at many exposures.</summary>
internal sealed record SweepSettings
{
    public PhotometricFitSettings Fit { get; init; } = new();

    /// <summary>Pixels kept of each image: about a hundred for each knot of the response.</summary>
    public int Spots { get; init; } = 2500;

    /// <summary>In milliseconds. A shorter one stands for an exposure that is not known.</summary>
    public double ShortestExposure { get; init; } = 1e-6;

    /// <summary>In milliseconds. A longer one is a fault of the recording.</summary>
    public double LongestExposure { get; init; } = 1e6;

    /// <summary>Exposures within this ratio are one step of the sweep. It bounds the frames that are kept.</summary>
    public double SameExposureRatio { get; init; } = 1.04;

    /// <summary>With fewer, too few pairs of grey levels are tied together to shape a curve.</summary>
    public int FewestExposures { get; init; } = 5;

    /// <summary>Of the longest exposure to the shortest: three stops, so that one pixel crosses much of the curve.</summary>
    public int NarrowestRatio { get; init; } = 8;

    /// <summary>The grey level that the sweep must reach down to, or the curve's foot is a guess.</summary>
    public int DarkLevel { get; init; } = 40;

    /// <summary>The grey level that it must reach up to, likewise.</summary>
    public int BrightLevel { get; init; } = 215;

    /// <summary>The darkest and the brightest samples that do not count for that, since they may be dead pixels or lamps.</summary>
    public int StrayPercent { get; init; } = 1;

    /// <summary>A share of white. Beyond it, longer exposures show only the noise of saturation.</summary>
    public double NearlyWhite { get; init; } = 0.94;

    /// <summary>The weight against kinks for a fine sweep, which can be left to speak for itself.</summary>
    public double LeastStiffness { get; init; } = 0.1;

    /// <summary>More weight, by the cube of the step in log exposure: a ripple that repeats with the step cannot be seen.</summary>
    public double StiffnessPerCubedStep { get; init; } = 30;

    /// <summary>In pixels, RMS. More motion changes the levels at edges by more than noise does.</summary>
    public double LargestShift { get; init; } = 0.2;

    /// <summary>In grey levels, RMS: several times the noise of a poor sensor.</summary>
    public double LargestResidual { get; init; } = 10;

    /// <summary>Grey levels that are taken to have the same noise when motion is measured.</summary>
    public int LevelsPerBand { get; init; } = 16;

    /// <summary>The steepest one in this many spots of a band counts as an edge.</summary>
    public int SpotsPerEdge { get; init; } = 10;

    /// <summary>How many times the variance of flat spots an edge may have before the rest is put down to motion.</summary>
    public double EdgeNoiseAllowance { get; init; } = 1.5;
}
