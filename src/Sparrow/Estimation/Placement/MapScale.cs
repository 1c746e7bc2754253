namespace Sparrow.Estimation.Placement;

/// <summary>The size of a map's unit in the odom frame.</summary>
/// <param name="Factor">Odom units, which are metres if the scale is metric, in one unit of the map.</param>
/// <param name="Source">Where it comes from; <see cref="ScaleSource.None"/> for an arbitrary one.</param>
/// <param name="IsCarried">Whether it was carried over from the previous map, and has not been measured on this one.</param>
internal readonly record struct MapScale(double Factor, ScaleSource Source, bool IsCarried = false)
{
    public bool IsMetric => Source != ScaleSource.None;

    public bool IsMeasured => IsMetric && !IsCarried;
}
