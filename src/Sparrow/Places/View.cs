using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Places.Graph;

namespace Sparrow.Places;

/// <summary>How the odometry came from one view to the next.</summary>
/// <param name="PreviousFromView">The camera's motion.</param>
/// <param name="Covariance">Its error, in the later view's axes.</param>
/// <param name="ScaleVariance">Of the logarithm of the ratio of their units.</param>
/// <param name="WasBlind">Whether the camera was not tracked for part of the step.</param>
internal readonly record struct Step(Pose PreviousFromView, Covariance Covariance, double ScaleVariance, bool WasBlind)
{
    public UncertainPose ToPose() => UncertainPose.Of(new(PreviousFromView), Covariance, ScaleVariance);
}

/// <summary>A frame as the odometry hands it to the map. Lengths are in the odom frame's unit.</summary>
internal sealed record View
{
    public long Stamp { get; init; }

    /// <summary>Null for the first view of a stretch: the odometry has just begun, or does not know how it came here.</summary>
    public Step? Step { get; init; }

    public Stretch Stretch { get; init; }

    public Pose OdomFromCamera { get; init; } = Pose.Identity;

    public Pose BaseFromCamera { get; init; } = Pose.Identity;

    public bool IsMetric { get; init; }

    /// <summary>Whether an IMU holds the odom frame level.</summary>
    public bool IsLevel { get; init; }

    /// <summary>Of the scene, as it was last known.</summary>
    public double InverseDepth { get; init; } = 1;

    public Pinhole Camera { get; init; }

    /// <summary>The image, row by row. It is used again for the next view. Empty if it shows nothing.</summary>
    public byte[] Grey { get; init; } = [];

    /// <summary>The window's points in the image; none if the frame was not tracked. The list is used again too.</summary>
    public IReadOnlyList<SeenPoint> Depths { get; init; } = [];

    /// <summary>The points that have become final since the last view, in the odom frame.</summary>
    public MapPoint[] Points { get; init; } = [];
}

/// <summary>A part of a run through which the odometry knew its motion.</summary>
/// <param name="Number">Counted from the run's first.</param>
/// <param name="After">The stamp of the last pose before it.</param>
internal readonly record struct Stretch(int Number, long After);

/// <summary>Where a view was in the map, as is known by now.</summary>
/// <param name="Stamp">The view's.</param>
/// <param name="Stretch">Likewise.</param>
/// <param name="MapFromCamera">Null if it is not located.</param>
internal readonly record struct Anchor(long Stamp, Stretch Stretch, Similarity? MapFromCamera);

/// <summary>A user's guess of where the robot is, as rviz gives it: on the floor, with a heading.</summary>
/// <param name="MapFromBase">The guess.</param>
/// <param name="Radius">How far from it the robot may be.</param>
/// <param name="Turn">How far from its heading, in radians.</param>
internal sealed record Hint(Pose MapFromBase, double Radius, double Turn);

/// <summary>What is done with the views of a run: building a map, or locating in one.</summary>
internal interface IViewConsumer
{
    /// <summary>Where each view so far was, in order, if that is being kept.</summary>
    IEnumerable<Anchor> Trail { get; }

    /// <returns>Where the view is in the map's frame, if that is sure.</returns>
    UncertainPose? Add(View view, Appearance seen, Hint? hint);

    /// <summary>The run has ended.</summary>
    /// <param name="last">The last view, with the points that came after it.</param>
    void Finish(View last);
}
