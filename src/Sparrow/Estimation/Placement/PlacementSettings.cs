namespace Sparrow.Estimation.Placement;

/// <summary>What the placement must know of the mapping's settings.</summary>
/// <param name="MaxPoints">The most points that the window holds.</param>
/// <param name="SmoothingLag">For how many keyframes one that has left the window still follows it.</param>
internal readonly record struct MapSizes(int MaxPoints, int SmoothingLag);

/// <summary>The constants of placing keyframes, frames and points in the odom frame.</summary>
internal sealed record PlacementSettings
{
    public ScaleSettings Scale { get; init; } = new();

    public FloorSettings Floor { get; init; } = new();

    /// <summary>How many frames wait for their final pose at most, for a robot that stands and makes no keyframes.</summary>
    public int MostWaitingFrames { get; init; } = 4096;

    /// <summary>How many links between keyframes measure the map's size in one place: enough to average the tracker's noise.</summary>
    public int SizeLinks { get; init; } = 10;

    /// <summary>A share of the scene's depth that is added to each of them, so that a turn on the spot has a length too.</summary>
    public double LeastLinkLength { get; init; } = 1e-3;

    /// <summary>In radians: how far the chain's heading may part from the filter's before it is bent.</summary>
    public double ToleratedTurn { get; init; } = 0.005;

    /// <summary>The same for its position, as a share of the scene's depth.</summary>
    public double ToleratedGap { get; init; } = 0.02;

    /// <summary>In metres, however near the scene: half a costmap's usual cell. Closing less would only bend a good path.</summary>
    public double LeastToleratedGap { get; init; } = 0.025;
}
