namespace Sparrow.Calibration;

/// <summary>How a vignette of any shape is found from views of a wall with a marker.</summary>
internal sealed record VignetteSettings
{
    /// <summary>Frames in which a marker must be found before it is followed, since texture can pass for one once.</summary>
    public int SightingsToTrust { get; init; } = 3;

    /// <summary>Views kept, evenly over the recording. More would add only time and memory.</summary>
    public int MostViews { get; init; } = 300;

    /// <summary>Views after which a recording that did not tell its length is cut off.</summary>
    public int MostViewsOfUnknownCount { get; init; } = 600;

    /// <summary>With fewer, most spots of the wall are seen in too few places to tell the wall from the lens.</summary>
    public int FewestViews { get; init; } = 10;

    /// <summary>Spots along the used part of the wall: a few to each cell of the grid, at the advised distance.</summary>
    public int SpotsPerSide { get; init; } = 90;

    /// <summary>In sides of the marker, from its middle: the wall that is used. Farther out, the marker's corners place it badly.</summary>
    public double WallReach { get; init; } = 3.5;

    /// <summary>In sides of the marker, from its middle: what its edges and those of its paper spoil.</summary>
    public double MarkerReach { get; init; } = 0.75;

    /// <summary>In grey levels per pixel. On a steeper spot, a small misplacement outweighs the noise.</summary>
    public float SteepestGradient { get; init; } = 6;

    /// <summary>The grey level from which noise may have been clipped.</summary>
    public float Saturated { get; init; } = 250;

    /// <summary>
    /// The deviation of the marker's place, as a share of the image. A spot that stays put cannot tell a dark wall from a dark lens.
    /// </summary>
    public double LeastTravel { get; init; } = 0.05;

    /// <summary>RMS, as a share of the mean light. More is gloss, flicker or an exposure that changed unrecorded.</summary>
    public double LargestResidual { get; init; } = 0.08;

    /// <summary>Grid cells across an image of 4:3; other shapes get as many in all. A vignette is smooth at that scale.</summary>
    public int CellsAcross { get; init; } = 32;

    /// <summary>Alternations between wall and vignette, which converge only linearly.</summary>
    public int Rounds { get; init; } = 60;

    /// <summary>In sightings: what a node needs to count as covered. One alone would pass all its noise on.</summary>
    public double LeastSupport { get; init; } = 1.5;

    /// <summary>The share of nodes that may be filled in from their neighbours: about the corners.</summary>
    public double LargestGap { get; init; } = 0.02;

    /// <summary>The tangent of about 72°. A flat wall cannot be expected to cover a fisheye's rim beyond it.</summary>
    public double WidestCoveredRay { get; init; } = 3;

    /// <summary>Regions that a refusal names, so that it stays one line.</summary>
    public int NamedGaps { get; init; } = 3;

    /// <summary>In variances of the noise: a sighting two deviations off, such as a shadow, counts half.</summary>
    public double SquaredCauchyScale { get; init; } = 4;

    /// <summary>In squared units of light. It keeps the weights finite for images without noise.</summary>
    public double LeastSquaredScale { get; init; } = 1e-6;
}
