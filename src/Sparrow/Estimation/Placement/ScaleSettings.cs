namespace Sparrow.Estimation.Placement;

/// <summary>The constants of giving a map's unit a size.</summary>
internal sealed record ScaleSettings
{
    /// <summary>
    /// How many keyframes on either side count. Scale drifts slowly, so a wide span averages noise and outvotes a wrong floor.
    /// </summary>
    public int Span { get; init; } = 40;

    /// <summary>A share: the error of a scale that was carried over from another map, whose scene may have been another.</summary>
    public double CarriedScaleError { get; init; } = 0.2;

    /// <summary>A share: the error of a scale from the camera's height, which is that of a floor's fit.</summary>
    public double HeightScaleError { get; init; } = 0.03;

    /// <summary>A share of the scene's depth. With less motion between them, two keyframes measure no scale.</summary>
    public double LeastParallax { get; init; } = 0.003;

    /// <summary>A scale that is further than this share from the median is of a wrong floor, or of a filter that had not settled.</summary>
    public double ScaleTolerance { get; init; } = 0.07;

    /// <summary>Without a known height the floor only serves to carry the scale over, so one keyframe in this many looks for it.</summary>
    public int KeyframesPerIdleFloor { get; init; } = 4;

    /// <summary>How many of a new map's keyframes look for the floor, to carry the scale over by it.</summary>
    public int KeyframesToFindFloor { get; init; } = 6;

    /// <summary>How many heights of the floor are remembered for that. Their median outvotes two wrong ones.</summary>
    public int RememberedFloors { get; init; } = 5;

    /// <summary>A floor that would make the scene this many times deeper or shallower than before is a wrong one.</summary>
    public double LargestCarriedChange { get; init; } = 5;
}
