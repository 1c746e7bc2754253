namespace Sparrow.Cameras;

/// <summary>How a lens model is inverted, and how the working camera is chosen.</summary>
internal sealed record RectificationSettings
{
    /// <summary>The largest working image, in pixels. Beyond it, pixels cost time and add little.</summary>
    public int MostPixels { get; init; } = 450_000;

    /// <summary>In pixels. A whole shrinking factor that would leave fewer loses too much detail.</summary>
    public int FewestPixels { get; init; } = 300_000;

    /// <summary>In degrees. A pinhole image of a wider view would spend nearly all its pixels on the rim.</summary>
    public double CropHalfAngle { get; init; } = 60;

    /// <summary>In degrees, for a view that is asked to hold everything. At 90° there is no pinhole image.</summary>
    public double FullHalfAngle { get; init; } = 75;

    /// <summary>Rays tried along each edge of a view. Distortion is smooth, so little lies between them.</summary>
    public int SamplesPerEdge { get; init; } = 64;

    /// <summary>In pixels: how far a view's border may stray off the sensor between its samples.</summary>
    public double BorderTolerance { get; init; } = 0.25;

    /// <summary>In pixels: a sampled ray that misses the sensor by this little does so only by rounding.</summary>
    public double RoundingTolerance { get; init; } = 1e-9;

    /// <summary>The share of a view that is kept when it meets a corner, so that each edge has room to go on alone.</summary>
    public double CornerClearance { get; init; } = 0.999;

    /// <summary>Halvings that find an edge of the cropped view, to a billionth of its range.</summary>
    public int CropBisections { get; init; } = 30;

    /// <summary>Halvings that find the last pixel with a ray, to a fraction of a pixel on any sensor.</summary>
    public int FullBisections { get; init; } = 14;

    /// <summary>In degrees. Rays (x, y, 1) grow without bound towards 90°.</summary>
    public int WidestRayAngle { get; init; } = 87;

    /// <summary>How finely the fold of a lens model is sought: a step is about a pixel.</summary>
    public int FoldStepsPerDegree { get; init; } = 10;

    /// <summary>Steps kept clear of the first that turned back, since the fold may lie before the one ahead of it.</summary>
    public int FoldMarginSteps { get; init; } = 2;

    /// <summary>Directions in which the fold is sought, since tangential terms bring it nearer on one side.</summary>
    public int FoldDirections { get; init; } = 8;

    /// <summary>The most steps to invert a lens. A handful do, except near a fold.</summary>
    public int NewtonIterations { get; init; } = 40;

    /// <summary>A step that is no better after this many halvings means that the pixel has no ray.</summary>
    public int NewtonHalvings { get; init; } = 10;

    /// <summary>In focal lengths: the miss at which a ray is found, a little above rounding.</summary>
    public double NewtonTolerance { get; init; } = 1e-12;

    /// <summary>In focal lengths, for a lens's numerical Jacobian: small against its curvature, large against rounding.</summary>
    public double DifferenceStep { get; init; } = 1e-6;
}
