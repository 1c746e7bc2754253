namespace Sparrow.Estimation.Placement;

/// <summary>The constants of finding the floor. A point's drop is its distance below the camera, so the floor's is the height.</summary>
internal sealed record FloorSettings
{
    /// <summary>The cosine between travel and down beyond which the camera is not driving over a floor.</summary>
    public double SteepestTravel { get; init; } = 0.8;

    /// <summary>The sine of the least angle below the horizon at which a point's drop is still well known.</summary>
    public double LeastDip { get; init; } = 0.08;

    /// <summary>In radians: the most that the camera may be rolled without the mount saying so.</summary>
    public double LargestRoll { get; init; } = 0.15;

    /// <summary>
    /// The share of the height by which a point may miss the floor: about the error of a good depth. Rolls are tried in steps of as
    /// many radians, which keeps points within it up to two heights to the side.
    /// </summary>
    public double Tolerance { get; init; } = 0.03;

    /// <summary>Two drops or distances differ if one is this many times the other: five tolerances, which noise does not reach.</summary>
    public double ClearRatio { get; init; } = 1.15;

    /// <summary>In deviations: the best of some hundred planes reaches a lower score by chance. It takes at least 13 points.</summary>
    public double LeastSignificance { get; init; } = 3.5;

    /// <summary>What a point beneath a plane counts against its being the floor. A table has many; the floor has a few, by noise.</summary>
    public double BeneathPenalty { get; init; } = 0.5;

    /// <summary>As a share of the camera's height: even a tall, slim robot keeps this much room to each side of its camera.</summary>
    public double HalfLane { get; init; } = 0.25;

    /// <summary>This many points in the lane are a surface. One or two may be wrong depths.</summary>
    public int FewestObstaclePoints { get; init; } = 3;

    /// <summary>
    /// Down to this many times a plane's drop, unreachable points count against it like any other. So a slice of a mirrored wall,
    /// which has as many points just beneath as on it, is no floor.
    /// </summary>
    public double ClearanceRatio { get; init; } = 1.4;

    /// <summary>Iterations of the plane's fit, which begins within a tolerance of its optimum.</summary>
    public int Iterations { get; init; } = 4;

    /// <summary>In points at the floor's own distance: how hard the fit holds the floor parallel to the travel.</summary>
    public double PitchWeight { get; init; } = 10;
}
