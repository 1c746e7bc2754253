namespace Sparrow.Tracking;

/// <summary>The constants of aligning a frame to its keyframe. An agreement is a <see cref="Fit.Agreement"/>.</summary>
internal sealed record TrackingSettings
{
    /// <summary>In grey levels. A larger residual is taken for an occlusion, and cut off. DSO's value.</summary>
    public float Cutoff { get; init; } = 20;

    /// <summary>
    /// While more than this share of the residuals is cut off, it is the guess that is poor, and the cutoff doubles. DSO's value.
    /// </summary>
    public double LargestCutShare { get; init; } = 0.6;

    /// <summary>In grey levels: beyond any residual, so that doubling ends.</summary>
    public float LargestCutoff { get; init; } = 640;

    /// <summary>Levenberg-Marquardt iterations on the finest level, the next, and each coarser one, which is cheap. DSO's values.</summary>
    public IReadOnlyList<int> Iterations { get; init; } = [10, 20, 50];

    /// <summary>The share by which the diagonal is raised at first. It is small, since most guesses are within a pixel.</summary>
    public double FirstDamping { get; init; } = 1e-3;

    /// <summary>The sums are in single precision, so with less damping a weak direction can come out negative.</summary>
    public double LeastDamping { get; init; } = 1e-6;

    /// <summary>The damping's factor after a step that lowered the error.</summary>
    public double DampingAfterSuccess { get; init; } = 0.25;

    /// <summary>Its factor after a step that did not.</summary>
    public double DampingAfterFailure { get; init; } = 8;

    /// <summary>The least damping after a failure. Less would give nearly the same step again.</summary>
    public double LeastDampingAfterFailure { get; init; } = 0.1;

    /// <summary>A step that repeats this share of the last is extended. The rest of such a series is about as long again.</summary>
    public double LeastRepeatedShare { get; init; } = 0.4;

    /// <summary>In pixels. A shorter step on the finest level is lost in the noise, and is the last.</summary>
    public double ConvergedPixels { get; init; } = 0.05;

    /// <summary>The same on coarser levels, whose result is only the next one's guess.</summary>
    public double CoarseConvergedPixels { get; init; } = 0.25;

    /// <summary>Fewer pixels in view cannot hold eight unknowns against outliers.</summary>
    public int FewestPixels { get; init; } = 20;

    /// <summary>With less of the reference in view, a good fit may be chance.</summary>
    public double LeastVisibleShare { get; init; } = 0.1;

    /// <summary>A guess is given up at a level whose error is this many times an earlier guess's. DSO's value.</summary>
    public double HopelessErrorRatio { get; init; } = 1.5;

    /// <summary>A result beyond this log gain is refused: a gain near zero explains any frame by its mean.</summary>
    public double LargestLogGain { get; init; } = 2.5;

    /// <summary>In grey levels: the offset of such a result. DSO's value.</summary>
    public double LargestOffset { get; init; } = 200;

    /// <summary>Two gradients agree if their dot product is over this share of their summed squares: within 53° or a factor of 3.</summary>
    public float LeastGradientSimilarity { get; init; } = 0.3f;

    /// <summary>In squared grey levels a pixel: keeps two flat patches from agreeing.</summary>
    public float LeastGradientProduct { get; init; } = 1e-3f;

    /// <summary>
    /// Blur and noise spoil the finest level's agreement even at the right pose, so the next level's counts too, less this.
    /// </summary>
    public double CoarseAgreementDiscount { get; init; } = 0.1;

    /// <summary>
    /// Of the flow that a translation causes, the share of the energy that lies along the gradients. Texture shows a half. With less
    /// than this the edges are within 10° of the flow, as noise alone would turn them.
    /// </summary>
    public double LeastSeenFlowShare { get; init; } = 0.03;

    /// <summary>With less agreement a frame is lost. Unrelated images reach about 0.2.</summary>
    public double LeastAgreement { get; init; } = 0.4;

    /// <summary>To resume after a loss takes more than to go on, since the guess then says little.</summary>
    public double LeastAgreementToResume { get; init; } = 0.6;

    /// <summary>The search for a better guess goes on below this agreement, which is barely above a loss.</summary>
    public double LeastAgreementToStop { get; init; } = 0.45;

    /// <summary>What a map's first frame is expected to reach: the low end of good frames.</summary>
    public double FirstAgreement { get; init; } = 0.8;

    /// <summary>A guess that keeps this share of the last frame's agreement ends the search.</summary>
    public double GoodAgreementShare { get; init; } = 0.92;

    /// <summary>With this share of it the frame is merely blurred, and not worth the costly guesses.</summary>
    public double FairAgreementShare { get; init; } = 0.82;

    /// <summary>After more failures in a row than this, the last pose and velocity say little.</summary>
    public int FailuresUntilStale { get; init; } = 2;

    /// <summary>From then on features are matched in one frame of this many, since that costs several milliseconds.</summary>
    public int FramesPerStaleMatch { get; init; } = 3;

    /// <summary>In radians about each axis: the last guesses, about as far apart as the coarsest level converges. DSO's value.</summary>
    public double TrialRotation { get; init; } = 0.04;

    /// <summary>They are given up once a frame has cost this many passes over the finest level: a dozen times the usual.</summary>
    public int MostPasses { get; init; } = 60;

    /// <summary>The mean intensity also changes with the view, so it is preferred to the exposures only beyond this log gain.</summary>
    public double SuddenLightChange { get; init; } = 0.15;

    /// <summary>In full-size pixels: how far from a matched feature the point may be that lends it a depth.</summary>
    public float FeatureDepthReach { get; init; } = 10;

    /// <summary>In full-size pixels: how far from its match a feature may project. The borrowed depths are rough.</summary>
    public float FeatureTolerance { get; init; } = 5;

    /// <summary>A pose fits any three matches, and a few more by chance.</summary>
    public int FewestFeatureInliers { get; init; } = 12;

    /// <summary>
    /// A keyframe is due when three terms add up to 1. This is the weight of the flow without rotation, over the image's width
    /// plus height. The rule is DSO's, with two thirds of its weights on flow.
    /// </summary>
    public double ParallaxWeight { get; init; } = 30;

    /// <summary>The weight of the whole flow, likewise.</summary>
    public double FlowWeight { get; init; } = 15;

    /// <summary>The weight of the change of log gain. DSO's value.</summary>
    public double GainWeight { get; init; } = 2;

    /// <summary>
    /// A keyframe is also due when the error has grown this many times since the first frame on the last one. DSO's value.
    /// </summary>
    public double ErrorGrowth { get; init; } = 2;

    /// <summary>
    /// But only once the flow terms reach this: at rest, a rising error is something passing by, which must stay out of the map.
    /// </summary>
    public double LeastMotionForErrorGrowth { get; init; } = 0.25;

    /// <summary>The flow is measured on one point in this many, which is precise enough for the rule.</summary>
    public int PointsPerFlowSample { get; init; } = 8;

    /// <summary>In pixels: caps the flow of a point that passes close by the camera.</summary>
    public float LargestFlow { get; init; } = 200;
}
