namespace Sparrow.Fusion;

/// <summary>The constants of giving a map's unit a size.</summary>
internal sealed record ScaleSettings
{
    public static ScaleSettings Default { get; } = new();

    /// <summary>
    /// How many keyframes on either side count. Scale drifts slowly, so a wide span averages noise and outvotes a wrong floor.
    /// </summary>
    public int Span { get; init; } = 40;

    /// <summary>In seconds: how long the first pose waits for an IMU's metres. At constant velocity they would never come.</summary>
    public double PatienceForMetres { get; init; } = 3;

    /// <summary>A share of the scene's depth. With less motion between them, two keyframes measure no scale.</summary>
    public double LeastParallax { get; init; } = 0.003;

    /// <summary>A scale by the filter that is further than this share from the median is from before it had settled.</summary>
    public double FilterTolerance { get; init; } = 0.05;

    /// <summary>One by the camera's height that is further than this share from the median is a wrong floor.</summary>
    public double HeightTolerance { get; init; } = 0.08;

    /// <summary>Without a known height the floor only serves to carry the scale over, so one keyframe in this many looks for it.</summary>
    public int KeyframesPerIdleFloor { get; init; } = 4;

    /// <summary>How many of a new map's keyframes look for the floor, to carry the scale over by it.</summary>
    public int KeyframesToFindFloor { get; init; } = 6;

    /// <summary>How many heights of the floor are remembered for that. Their median outvotes two wrong ones.</summary>
    public int RememberedFloors { get; init; } = 5;

    /// <summary>A floor that would make the scene this many times deeper or shallower than before is a wrong one.</summary>
    public double LargestCarriedChange { get; init; } = 5;

    /// <summary>The cosine between travel and down beyond which the camera is not driving over a floor.</summary>
    public double SteepestTravel { get; init; } = 0.8;

    /// <summary>Fewer points than this lie on some plane by chance.</summary>
    public int FewestFloorPoints { get; init; } = 12;

    /// <summary>The share of the height by which a point may miss the floor: about the error of a good depth.</summary>
    public double FloorTolerance { get; init; } = 0.03;

    /// <summary>The plane fit looks this many tolerances far, so that it can move away from the vote's bin.</summary>
    public double FloorFitReach { get; init; } = 1.5;

    /// <summary>Iterations of that fit, which begins within a bin of its optimum.</summary>
    public int FloorIterations { get; init; } = 4;

    /// <summary>In points at the floor's own distance: how hard the fit holds the floor parallel to the travel.</summary>
    public double FloorPitchWeight { get; init; } = 10;

    /// <summary>
    /// What a point beneath a plane counts against its being the floor. A table has many; noise puts a few under the floor.
    /// </summary>
    public double BeneathPenalty { get; init; } = 0.5;

    /// <summary>In radians: the most that the camera may be rolled without the mount saying so.</summary>
    public double LargestRoll { get; init; } = 0.16;

    /// <summary>In radians: keeps points a height and a half to the side within the tolerance.</summary>
    public double RollStep { get; init; } = 0.02;

    /// <summary>The sine of the least angle below the horizon at which a point's height is still well known.</summary>
    public double LeastDip { get; init; } = 0.08;
}
