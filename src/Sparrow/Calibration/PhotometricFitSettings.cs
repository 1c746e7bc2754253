namespace Sparrow.Calibration;

/// <summary>How response, vignette and exposures are fitted to sightings. Weights are in 1 / grey level².</summary>
internal sealed record PhotometricFitSettings
{
    /// <summary>Gauss-Newton steps. It bounds the time for a recording that does not converge.</summary>
    public int MostIterations { get; init; } = 25;

    /// <summary>Gauss-Newton steps, so that the estimate of the noise comes down from its first guess.</summary>
    public int FewestIterations { get; init; } = 5;

    /// <summary>In grey levels: so generous that no sighting is an outlier while the model is still wrong.</summary>
    public double FirstNoise { get; init; } = 10;

    /// <summary>In grey levels: a little under what rounding to whole levels leaves.</summary>
    public double LeastNoise { get; init; } = 0.2;

    /// <summary>Grey levels that a unit of log gain roughly makes, so that steps of all unknowns can be compared.</summary>
    public double LevelsPerLogGain { get; init; } = 50;

    /// <summary>In grey levels. A longer step would leave the range in which the model is nearly linear.</summary>
    public double LargestStep { get; init; } = 30;

    /// <summary>In grey levels: far below the noise.</summary>
    public double ConvergedStep { get; init; } = 0.02;

    /// <summary>Grey levels below white, and half as many above black, where clipping leaves only one side of the noise.</summary>
    public double ClipMargin { get; init; } = 5;

    /// <summary>Errors of neighbouring sightings go together, so against the priors all count as only this many.</summary>
    public double IndependentSightings { get; init; } = 20_000;

    /// <summary>In variances of the noise. A scale of about 2.4 deviations keeps 95 % efficiency on normal noise.</summary>
    public double SquaredCauchyScale { get; init; } = 6;

    /// <summary>Gauss-Newton steps for a spot's radiance, whose first guess is already close.</summary>
    public int RadianceSteps { get; init; } = 2;

    /// <summary>In log radiance. Where the response is flat, an unbounded step would run away.</summary>
    public double LargestRadianceStep { get; init; } = 0.5;

    /// <summary>For a point of the response that fixes a gauge, and so must hardly move.</summary>
    public double PinWeight { get; init; } = 1e4;

    /// <summary>For mid-grey when exposures are known: just enough to keep the equations solvable.</summary>
    public double MidGreyWeight { get; init; } = 1e-4;

    /// <summary>For no light giving level 0. It is weak, since many sensors have a black level.</summary>
    public double BlackWeight { get; init; } = 0.1;

    /// <summary>For each coefficient of the vignette being 0, which decides where no sighting does.</summary>
    public double FalloffWeight { get; init; } = 1;

    /// <summary>For each estimated log exposure being 0. It fixes their common factor, which the images leave open.</summary>
    public double ExposureWeight { get; init; } = 0.01;
}
