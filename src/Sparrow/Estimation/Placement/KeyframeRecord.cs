using Sparrow.Geometry;

namespace Sparrow.Estimation.Placement;

/// <summary>All that is kept of a keyframe to place it, its frames and its points in the odom frame.</summary>
/// <param name="Number">Counted from its map's first.</param>
/// <param name="WorldFromCamera">In the map's own frame and unit, as the mapper last reported it.</param>
/// <param name="PreviousFromTracked">The previous keyframe from this one, as the tracker found it.</param>
/// <param name="InverseDepth">Of a typical point in view.</param>
/// <param name="Scale">Of the map, as it was when this keyframe was new.</param>
internal record struct KeyframeRecord(int Number, Pose WorldFromCamera, Pose PreviousFromTracked, double InverseDepth, MapScale Scale)
{
    /// <summary>Where the chain puts it.</summary>
    public Pose OdomFromCamera { get; set; } = Pose.Identity;

    /// <summary>Odom units in one unit of the map as it is now, on the way from this keyframe to the next.</summary>
    public double LinkScale { get; set; } = 1;
}
