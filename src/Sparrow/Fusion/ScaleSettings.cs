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
}
