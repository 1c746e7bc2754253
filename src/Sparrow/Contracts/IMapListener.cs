using Sparrow.Geometry;

namespace Sparrow;

/// <summary>A point of the map, in the odom frame.</summary>
/// <param name="X">Forward of the start.</param>
/// <param name="Y">To its left.</param>
/// <param name="Z">Above it.</param>
/// <param name="Intensity">Its brightness in the keyframe that hosts it, about 0 to 255.</param>
public readonly record struct MapPoint(float X, float Y, float Z, float Intensity);

/// <summary>
/// Receives what an <see cref="Odometer"/> learns after a frame has been tracked. Calls come from within the odometer's own,
/// on the caller's thread, and should be brief. A span is valid only during its call.
/// </summary>
public interface IMapListener
{
    /// <summary>Whether anyone wants <see cref="WindowChanged"/> now; if not, the work for it is saved.</summary>
    bool WantsWindow { get; }

    /// <summary>All points that are still being optimised, after the keyframe with this stamp was added.</summary>
    void WindowChanged(long stamp, ReadOnlySpan<MapPoint> points);

    /// <summary>Points of the keyframe with this stamp that have left the window and will not change again.</summary>
    void PointsFinished(long hostStamp, ReadOnlySpan<MapPoint> points);

    /// <summary>A frame's best and last pose. Frames come in order, long after they were tracked.</summary>
    void PoseFinished(long stamp, Pose odomFromCamera);
}
