using Sparrow.Images;

namespace Sparrow.Starting;

/// <summary>The constants of initialisation. Depths are in a unit in which their mean inverse is 1.</summary>
internal sealed record StartSettings
{
    /// <summary>Waiting frames keep their stamps, and so can get poses later, up to this many: over nine minutes at 30 Hz.</summary>
    public int MostWaitingFrames { get; init; } = 16384;

    /// <summary>Then this many are given up at once, so that the list is seldom shifted.</summary>
    public int FramesGivenUpAtOnce { get; init; } = 1024;

    /// <summary>Only this many keep their images, which bounds the memory and the time of a start.</summary>
    public int MostWaitingImages { get; init; } = 20;

    /// <summary>
    /// Live, this many frames may wait for the starter: several times what comes during a start. With more, the processor cannot keep
    /// up, and the tracker waits, so that the caller drops frames instead of falling behind.
    /// </summary>
    public int LongestQueue { get; init; } = 16;

    /// <summary>In choosing the images to keep, parallax counts this many times as much as rotation, since depths come from it.</summary>
    public double ParallaxWeight { get; init; } = 3;

    /// <summary>How many corners are sought. Where there are this many, most are in a few textured parts of the image.</summary>
    public int MostCorners { get; init; } = 300;

    /// <summary>How many of them are followed, spread evenly, so that their median parallax is that of most of the image.</summary>
    public int FollowedCorners { get; init; } = 100;

    /// <summary>As a share of the image's width plus height: corners within this radius share one weight.</summary>
    public double Neighbourhood { get; init; } = 0.07;

    /// <summary>Two-view geometry needs this many: twice the eight that fix it. A tiled wall has few more.</summary>
    public int FewestCorners { get; init; } = 16;

    /// <summary>A first frame needs more, since some will be lost. With fewer, the start goes without corners.</summary>
    public int FewestFirstCorners { get; init; } = 36;

    /// <summary>With fewer than this, not even the rotation between two frames is accepted.</summary>
    public int FewestCornersToLink { get; init; } = 12;

    /// <summary>Once less than this share of its corners is left, the first frame is renewed.</summary>
    public double LeastSurvivingShare { get; init; } = 0.35;

    /// <summary>In pixels: corners keep this far from the edge of the image or a mask, where they would seem never to move.</summary>
    public int CornerBorder { get; init; } = 6;

    /// <summary>In grey levels. A followed patch that differs by more on average has slipped.</summary>
    public float LargestCornerMismatch { get; init; } = 18;

    /// <summary>In pixels. While most corners move less, frames are compared with the same one, so that the tracks do not wander.</summary>
    public float LeastCornerMotion { get; init; } = 0.5f;

    /// <summary>In pixels: the error of a well-followed corner.</summary>
    public double CornerNoise { get; init; } = 0.6;

    /// <summary>The median parallax to wait for, as a share of the image's width plus height: a few times the corners' noise.</summary>
    public double LeastParallax { get; init; } = 0.0014;

    /// <summary>And at least this many pixels, in a tiny image.</summary>
    public double LeastParallaxPixels { get; init; } = 1;

    /// <summary>Errors of calibration and of tracking leave about this share of a turn unexplained, which is no parallax.</summary>
    public double TurnError { get; init; } = 0.01;

    /// <summary>At this many times the least parallax, more will not tell two motions apart either.</summary>
    public double AmbiguityPatience { get; init; } = 5;

    /// <summary>Frames after which the first is renewed, well before the backlog would give it up.</summary>
    public int SeededPatience { get; init; } = 2000;

    /// <summary>Iterations of reweighted least squares for the rotation between two views, which begins near its optimum.</summary>
    public int RotationIterations { get; init; } = 6;

    /// <summary>In radians: a corner's weight there is one over its angle, but no more than over this, a fifth of a pixel.</summary>
    public double SmallestWeightedAngle { get; init; } = 5e-4;

    /// <summary>How many views the corners' bundle adjustment uses. Those in between tell apart motions that two cannot.</summary>
    public int MostViews { get; init; } = 4;

    /// <summary>In units of the corners' noise: RANSAC's tolerance for the distance from an epipolar line.</summary>
    public double EssentialTolerance { get; init; } = 1.5;

    /// <summary>And for the distance from a homography's image of a point, which has an error along both axes.</summary>
    public double HomographyTolerance { get; init; } = 3;

    /// <summary>The most Gauss-Newton iterations for one motion's bundle adjustment.</summary>
    public int AdjustmentIterations { get; init; } = 12;

    /// <summary>It ends when its cost changes by less than this share, which is enough to rank motions.</summary>
    public double AdjustmentConverged { get; init; } = 0.003;

    /// <summary>The share by which its diagonal is raised, since its scale is free.</summary>
    public double AdjustmentDamping { get; init; } = 1e-5;

    /// <summary>In units of the noise: Cauchy's kernel narrows to the median error, but not below this, where tracking stops.</summary>
    public double LeastKernelWidth { get; init; } = 0.05;

    /// <summary>In units of the noise: a corner with a larger error does not fit.</summary>
    public double LargestCornerError { get; init; } = 3;

    /// <summary>In units of the noise: beyond this an outlier costs no more, so that wild ones do not rank motions.</summary>
    public double SaturatedCornerError { get; init; } = 10;

    /// <summary>Two motions whose directions differ by less than this many radians are the same.</summary>
    public double SameDirection { get; init; } = 0.2;

    /// <summary>Another motion must cost this many times as much as the best, and <see cref="ClearCostMargin"/> more.</summary>
    public double ClearCostRatio { get; init; } = 1.25;

    /// <summary>In mean Cauchy loss: keeps two all but perfect fits from being ranked by their noise.</summary>
    public double ClearCostMargin { get; init; } = 0.01;

    /// <summary>This share of the corners, those with the least parallax, is taken to be of the scene. The rest may move.</summary>
    public double CalmShare { get; init; } = 0.6;

    /// <summary>A motion is wrong if, on the corners that fit both, it has this many times another's error: twice the variance.</summary>
    public double MisledErrorRatio { get; init; } = 1.5;

    /// <summary>From this ratio on the other is a rival. Two motions that are equally right, as a plane's are, stay below it.</summary>
    public double RivalErrorRatio { get; init; } = 1.2;

    /// <summary>A corner has a depth if its <see cref="CornerShape"/> along its epipolar line is this much. A line's is a tenth.</summary>
    public double LeastShapeForDepth { get; init; } = 0.3;

    /// <summary>This many such corners must fit: twice the five that fix a motion. The others fit nearly any.</summary>
    public int FewestDepths { get; init; } = 10;

    /// <summary>The share of the corners by weight, and later of each keyframe's points, that must fit the start.</summary>
    public double LeastInlierShare { get; init; } = 0.5;

    /// <summary>A corner near the epipole can come out at any depth. Inverse depths are capped at this many times the typical.</summary>
    public double LargestInverseDepth { get; init; } = 8;

    /// <summary>The quantile that counts as typical there. It is over the median, since half the corners may be at infinity.</summary>
    public double TypicalQuantile { get; init; } = 0.6;

    /// <summary>Each pyramid level has half the points of the one below, but at least this many.</summary>
    public int FewestLevelPoints { get; init; } = 300;

    /// <summary>Iterations on each level when corners have given the motion.</summary>
    public int SeededIterations { get; init; } = 4;

    /// <summary>Iterations without corners, from the finest level on; the last serves all coarser ones. DSO's values.</summary>
    public IReadOnlyList<int> UnseededIterations { get; init; } = [5, 5, 10, 30];

    /// <summary>Without corners, this weight holds the scene flat and the camera in place at first. DSO's value.</summary>
    public float HoldWeight { get; init; } = 150 * 150;

    /// <summary>Until the camera has moved this far all the same. DSO's value.</summary>
    public float ReleaseDistance { get; init; } = 1f / 60;

    /// <summary>The start is then proposed after this many more frames. DSO's value.</summary>
    public int FramesAfterRelease { get; init; } = 5;

    /// <summary>Without corners the first frame is renewed after this many, before the solution drifts.</summary>
    public int UnseededPatience { get; init; } = 150;

    /// <summary>Or after a turn of this many radians, which leaves little of it in view.</summary>
    public double LargestUnseededTurn { get; init; } = 0.3;

    /// <summary>Each depth is pulled towards the median of this many neighbours. DSO's value.</summary>
    public int Neighbours { get; init; } = 10;

    /// <summary>If at least this many of them fit, so that the median can outvote one.</summary>
    public int FewestNeighbours { get; init; } = 3;

    /// <summary>The depth's own share in the value that it is pulled to. DSO's value.</summary>
    public float OwnDepthShare { get; init; } = 0.2f;

    /// <summary>The weight of that pull: it decides only where the image does not.</summary>
    public float NeighbourWeight { get; init; } = 50;

    /// <summary>The share by which the photometric stage's diagonal is raised, since its scale is free.</summary>
    public double PhotometricDamping { get; init; } = 1e-4;

    /// <summary>A point with more energy does not fit: 15 grey levels on each pixel.</summary>
    public float OutlierEnergy { get; init; } = Pattern.Size * 15 * 15;

    /// <summary>Before a level's last iteration this many times as much is allowed: a point a pixel off must still be pulled in.</summary>
    public float EarlyOutlierTolerance { get; init; } = 4;

    /// <summary>A point enters the map with this Hessian of its depth, as at activation.</summary>
    public float LeastDepthHessian { get; init; } = 100;

    /// <summary>A start needs this many points to be tracked on.</summary>
    public int FewestPoints { get; init; } = 50;

    /// <summary>And this share of those in view, or its motion is probably wrong.</summary>
    public double LeastPointShare { get; init; } = 0.3;

    /// <summary>A start must also track this many frames that had no part in it.</summary>
    public int VerifyingFrames { get; init; } = 2;

    /// <summary>Each frame must reach this agreement then, which is more than tracking needs to go on.</summary>
    public double LeastAgreement { get; init; } = 0.5;

    /// <summary>In radians of image motion. A first step that is longer is guessed from the seed, not from rest.</summary>
    public double LongestUnhintedStep { get; init; } = 0.01;
}
