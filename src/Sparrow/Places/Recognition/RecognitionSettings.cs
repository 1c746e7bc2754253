namespace Sparrow.Places.Recognition;

/// <summary>
/// The constants of recognising places. A change of view is an angle in radians: the turn, plus the distance as a share of the
/// scene's depth. Distances of descriptors are in bits of 256.
/// </summary>
internal sealed record RecognitionSettings
{
    /// <summary>
    /// A view becomes a place unless the map has one within this change of view. Descriptors survive about twice as much.
    /// </summary>
    public double PlaceSpacing { get; init; } = 0.22;

    /// <summary>The largest change of view over which a place is sighted. Beyond it the errors of its depths decide the pose.</summary>
    public double SightingReach { get; init; } = 0.7;

    /// <summary>The share by which the metres of two runs, or of two parts of one, may differ: that of well-inflated wheels.</summary>
    public double MetricScaleError { get; init; } = 0.01;

    /// <summary>Corners in a view. About half of them get a depth, and only those are kept with a place.</summary>
    public int Corners { get; init; } = 700;

    /// <summary>In pixels: how near a corner a point of the window must be to lend it its depth.</summary>
    public float DepthReach { get; init; } = 8;

    /// <summary>The error of such a depth, as a share of it.</summary>
    public double DepthError { get; init; } = 0.06;

    /// <summary>The error of an inverse depth however small, as a share of the typical one.</summary>
    public double InverseDepthError { get; init; } = 0.02;

    /// <summary>In pixels of its level: the error of a corner's position in one image.</summary>
    public double CornerError { get; init; } = 0.6;

    /// <summary>Two descriptors further apart are no match. Unrelated ones seldom come under 70.</summary>
    public int LargestDistance { get; init; } = 56;

    /// <summary>A match must be nearer than this share of the next best. Lowe's value.</summary>
    public double MatchRatio { get; init; } = 0.8;

    /// <summary>In pixels of their level. Nearer corners are one and the same, found on two levels.</summary>
    public float SameCorner { get; init; } = 3;

    /// <summary>The 99 % quantile of χ² for the two coordinates of a pixel.</summary>
    public double PixelGate { get; init; } = 9.2;

    /// <summary>The 99.99 % quantile of χ² for the seven numbers of a similarity.</summary>
    public double PoseGate { get; init; } = 30;

    /// <summary>With fewer matches by their looks alone a place is not worth RANSAC's time. Unrelated streets have about thirty.</summary>
    public int FewestMatches { get; init; } = 40;

    /// <summary>RANSAC's effort: enough when half of the matches are right.</summary>
    public int RansacIterations { get; init; } = 60;

    /// <summary>In pixels: RANSAC's tolerance, which allows for the depths' errors.</summary>
    public double RansacTolerance { get; init; } = 4;

    /// <summary>As a change of view: the error of RANSAC's pose along and about each axis.</summary>
    public double RansacError { get; init; } = 0.01;

    /// <summary>Fewer matches that agree on a pose could do so by chance.</summary>
    public int FewestInliers { get; init; } = 12;

    /// <summary>Likewise, as a share of the place's features that are in view.</summary>
    public double LeastInlierShare { get; init; } = 0.12;

    /// <summary>How many matches share one error, as neighbours do that have their depth from the same point.</summary>
    public double MatchesPerSample { get; init; } = 4;

    /// <summary>As a change of view: the error of a sighting that no number of matches removes, such as the calibration's.</summary>
    public double SightingError { get; init; } = 0.001;

    /// <summary>The error of the ratio of two views' units, as a share of it. It is that of their depths.</summary>
    public double SightedScaleError { get; init; } = 0.03;

    /// <summary>A look-alike elsewhere in the map spoils a match unless it is this many bits worse.</summary>
    public int RivalMargin { get; init; } = 12;

    /// <summary>In radians: a feature of another place that is seen within this of a corner is the same thing, not a look-alike.</summary>
    public double SameLandmarkAngle { get; init; } = 0.03;

    /// <summary>That angle grows by this share of the feature's parallax, for its depth's error.</summary>
    public double SameLandmarkParallax { get; init; } = 0.25;

    /// <summary>
    /// A corner is intricate if its edges run in more than this many directions of eight. A lamp's or a door's run in up to four.
    /// </summary>
    public double IntricateDirections { get; init; } = 5;

    /// <summary>What a plain corner counts as a vote and as evidence, where an intricate one counts 1.</summary>
    public double PlainCornerWeight { get; init; } = 0.2;

    /// <summary>
    /// The evidence that makes a sighting a proof. Buildings with the same plan, tiles and lamps give each other about half.
    /// </summary>
    public int LeastEvidence { get; init; } = 20;

    /// <summary>How many proofs, in agreement with the odometry between them, make sure.</summary>
    public int FewestProofs { get; init; } = 3;

    /// <summary>A view that has changed less than this shows the same things in the same way.</summary>
    public double StillView { get; init; } = 0.03;

    /// <summary>Such a view is a further proof only with this evidence: far more than one thing that has been moved gives.</summary>
    public int LeastStillEvidence { get; init; } = 60;

    /// <summary>A hypothesis must have this many times the evidence of each other one.</summary>
    public int LeadOverRivals { get; init; } = 2;

    /// <summary>A hypothesis is given up after so many views without a proof: about three seconds.</summary>
    public int Patience { get; init; } = 8;

    /// <summary>How many of the places with the most votes are verified in one view. Each takes milliseconds.</summary>
    public int Candidates { get; init; } = 2;

    /// <summary>One feature in this many votes. A place that could be proved stands out among those too.</summary>
    public int FeaturesPerVoter { get; init; } = 3;

    /// <summary>The least sum of votes for a place to be verified. A feature's vote is shared among the places that it resembles.</summary>
    public double FewestVotes { get; init; } = 2;

    /// <summary>As a change of view: with a pose known this well, a match is sought only where it is expected.</summary>
    public double GuidedError { get; init; } = 0.1;

    /// <summary>If a view or a place has fewer features than this, their failure to fit counts as no miss.</summary>
    public int FewestTellingFeatures { get; init; } = 100;
}
