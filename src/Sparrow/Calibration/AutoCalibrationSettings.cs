namespace Sparrow.Calibration;

/// <summary>How response and vignette are found from an ordinary recording.</summary>
internal sealed record AutoCalibrationSettings
{
    public PhotometricFitSettings Fit { get; init; } = new();

    /// <summary>More would add only time: each may bring an unknown exposure into a dense solve.</summary>
    public int MostKeyframes { get; init; } = 400;

    /// <summary>Fewer are little more than one window, in which points hardly move across the image.</summary>
    public int FewestKeyframes { get; init; } = 10;

    /// <summary>Points followed from each keyframe. The model has only some thirty unknowns, so a sample serves.</summary>
    public int PointsPerKeyframe { get; init; } = 150;

    /// <summary>In sightings. A spot's own radiance uses up one, and two more are needed to show an outlier.</summary>
    public int ShortestTrack { get; init; } = 3;

    /// <summary>In sightings. Eliminating a spot's radiance costs the square of this.</summary>
    public int LongestTrack { get; init; } = 40;

    /// <summary>Tracks that must vary in radius, or in exposure, for the effect of that to stand out from noise.</summary>
    public int FewestTracks { get; init; } = 300;

    /// <summary>In squared radius, with the corner at 1: what a track must cross to say something of the vignette.</summary>
    public double LeastRadiusSpread { get; init; } = 0.05;

    /// <summary>In log exposure, about 10 %: what a track must span to say something of the response.</summary>
    public double LeastExposureSpread { get; init; } = 0.1;

    /// <summary>Grey levels short of white that count as white, since interpolation hides a saturated pixel.</summary>
    public float SaturationMargin { get; init; } = 2;

    /// <summary>The weight against kinks in the response. It is high, since tracked spots are noisier than a sweep's.</summary>
    public double Stiffness { get; init; } = 10;

    /// <summary>In pixels for each grey level of noise: how far the map may put a sighting from its spot.</summary>
    public double Misplacement { get; init; } = 0.5;

    /// <summary>The share of sightings within the radius up to which the vignette is trusted. The last few are strays.</summary>
    public double FarthestQuantile { get; init; } = 0.9995;

    /// <summary>In pixels, between the samples of a point's patch, so that it reaches off the point's edge.</summary>
    public double PatchSpacing { get; init; } = 2;

    /// <summary>With the host's patch. Gain and offset do not lower it, but an occlusion does.</summary>
    public double LeastCorrelation { get; init; } = 0.9;

    /// <summary>The change of depth, as a factor, beyond which a sample covers a different piece of the surface.</summary>
    public double LargestZoom { get; init; } = 2;
}
