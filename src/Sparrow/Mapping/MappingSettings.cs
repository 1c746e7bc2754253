using Sparrow.Images;

namespace Sparrow.Mapping;

/// <summary>
/// The constants of the candidates' lives, of choosing the keyframes that leave, and of what the mapper hands on.
/// Hessians of depths are for a typical inverse depth of 1.
/// </summary>
internal sealed record MappingSettings
{
    /// <summary>
    /// A coarse level of the tracker's reference is dilated only with fewer pixels. More add time, and depths that are wrong.
    /// </summary>
    public int FewestCoarsePixels { get; init; } = 400;

    /// <summary>Candidates for each keyframe, as a share of the window's points. DSO's value.</summary>
    public float CandidateShare { get; init; } = 0.75f;

    /// <summary>In pixels at the typical depth. A frame nearer than this to the last one traced in would tell nothing new.</summary>
    public float LeastTracingParallax { get; init; } = 2;

    /// <summary>Nor would one that has moved by less than this share of the last one's distance from the candidates' host.</summary>
    public float LeastBaselineGrowth { get; init; } = 0.5f;

    /// <summary>In pixels. A shorter segment holds one minimum, which refinement finds from its middle.</summary>
    public float LongestUnscannedSearch { get; init; } = 3;

    /// <summary>In pixels. A shorter epipolar segment is within the tracker's noise, and cannot be narrowed. DSO's value.</summary>
    public float ShortestSearch { get; init; } = 1.5f;

    /// <summary>A share of the image's width plus height. A longer search mostly finds false matches.</summary>
    public float LongestSearch { get; init; } = 0.04f;

    /// <summary>In typical inverse depths: how near a search reaches, however fast the camera moves.</summary>
    public float AlwaysSearchedInverseDepth { get; init; } = 3;

    /// <summary>In typical inverse depths: where the segment of a candidate with no near bound ends.</summary>
    public float LargestSearchedInverseDepth { get; init; } = 12;

    /// <summary>A candidate is dropped outside these ratios of its depth in the frame to that in its host. DSO's values.</summary>
    public float SmallestDepthRatio { get; init; } = 0.75f;

    /// <inheritdoc cref="SmallestDepthRatio"/>
    public float LargestDepthRatio { get; init; } = 1.5f;

    /// <summary>In pixels: the error of a match along a clean gradient, and that of the epipolar line itself. DSO's value.</summary>
    public float MatchError { get; init; } = 0.2f;

    /// <summary>
    /// In pixels. A match with a larger error, on an edge that runs along the line, is not sought: it would hardly narrow a search.
    /// </summary>
    public float LargestMatchError { get; init; } = 20;

    /// <summary>A best match with more energy is none: a little over 12 grey levels on each pixel. DSO's value.</summary>
    public float MissEnergy { get; init; } = 1.2f * Pattern.Size * 12 * 12;

    /// <summary>In pixels. A runner-up nearer to the best match is on the slope of the same minimum. DSO's value.</summary>
    public float RunnerUpDistance { get; init; } = 2;

    /// <summary>A search of up to this many steps has no real runner-up. DSO's value.</summary>
    public int ShortSearchSteps { get; init; } = 10;

    /// <summary>Gauss-Newton steps that refine a match. It begins within a pixel, so two are enough.</summary>
    public int Refinements { get; init; } = 2;

    /// <summary>
    /// In pixels: the longest such step of a match, whose optimum lies between two places that were scanned. DSO's value.
    /// </summary>
    public float LongestRefinement { get; init; } = 0.5f;

    /// <summary>
    /// A corner's structure tensor has this determinant for a trace of 1: its weaker direction has about a quarter of the other's energy.
    /// </summary>
    public float LeastCornerness { get; init; } = 0.15f;

    /// <summary>In pixels: a corner is on its epipolar line if its match is as good as one this far off.</summary>
    public float CornerTolerance { get; init; } = 0.7f;

    /// <summary>With a smaller share on them, the lines are wrong. Most are on a right one, and a quarter may match on any.</summary>
    public float LeastFoundCornerShare { get; init; } = 1f / 3;

    /// <summary>That verdict needs so many corners, which give the share to about a tenth.</summary>
    public int FewestCheckedCorners { get; init; } = 20;

    /// <summary>The share of its weight that a corner keeps from one keyframe to the next.</summary>
    public float CornerMemory { get; init; } = 0.5f;

    /// <summary>In pixels: a candidate is ready for activation once its epipolar segment is shorter. DSO's value.</summary>
    public float LongestActivatedSegment { get; init; } = 8;

    /// <summary>It must also have a runner-up with this many times the energy of its best match. DSO's value.</summary>
    public float LeastMatchQuality { get; init; } = 3;

    /// <summary>A new point's depth needs this Hessian over the window. DSO's value.</summary>
    public float LeastActivatedHessian { get; init; } = 100;

    /// <summary>In half-size pixels: how far a new point must be from all others, in a new map. DSO's value.</summary>
    public float FirstSpacing { get; init; } = 2;

    /// <summary>The spacing adapts to the number of points, up to this.</summary>
    public float LargestSpacing { get; init; } = 6;

    /// <summary>Half-size pixels of spacing added at a keyframe, per share of surplus points.</summary>
    public float SpacingGain { get; init; } = 2;

    /// <summary>The largest such change, which keeps the count from swinging.</summary>
    public float LargestSpacingChange { get; init; } = 0.8f;

    /// <summary>With fewer of the wanted points than this share in view, candidates are activated at guessed depths.</summary>
    public float ScarceShare { get; init; } = 0.2f;

    /// <summary>In half-size pixels: the spacing of those. They are sparse, so that measured points can take over between them.</summary>
    public float GuessedSpacing { get; init; } = 4;

    /// <summary>Holds a depth that has no parallax at its guess, and yields to the first parallax.</summary>
    public float GuessWeight { get; init; } = 25;

    /// <summary>A depth counts as measured from this Hessian on, when it is known to about a tenth.</summary>
    public float MeasuredHessian { get; init; } = 2000;

    /// <summary>With a larger share of its depths guessed, a map holds the rotation alone.</summary>
    public float LargestGuessedShare { get; init; } = 0.7f;

    /// <summary>So many first keyframes are exempt from that: a start takes the least parallax that will do.</summary>
    public int KeyframesBeforeGuessing { get; init; } = 2;

    /// <summary>A keyframe leaves when less than this share of its points and candidates remains. DSO's value.</summary>
    public double LeastRemainingShare { get; init; } = 0.05;

    /// <summary>Or when its log gain is further than this from the newest's. DSO's value.</summary>
    public double LargestLogGain { get; init; } = 0.7;

    /// <summary>For those reasons the window falls at most this far below its capacity, as DSO's falls from eight to five.</summary>
    public int MostEarlyLeavers { get; init; } = 3;

    /// <summary>And never below this: a depth needs two views besides its host to be checked.</summary>
    public int FewestKeyframes { get; init; } = 3;

    /// <summary>How many later keyframes still correct one that has left the window. More change it by less than its noise.</summary>
    public int SmoothingLag { get; init; } = 40;

    /// <summary>In grey levels: the noise of a residual, for judging which points are good enough to publish.</summary>
    public float ResidualNoise { get; init; } = 6;

    /// <summary>A point is published if its depth is known to this share.</summary>
    public float LargestPublishedDepthError { get; init; } = 0.05f;

    /// <summary>With this many frames waiting the tracker waits too, so that the caller drops frames instead of falling behind.</summary>
    public int QueueCapacity { get; init; } = 6;

    /// <summary>With more frames waiting than this, the mapper traces in keyframes alone.</summary>
    public int LongestRelaxedQueue { get; init; } = 2;
}
