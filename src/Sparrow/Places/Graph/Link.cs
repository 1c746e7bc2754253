namespace Sparrow.Places.Graph;

/// <summary>
/// A switchable constraint: a group of links that are removed together if they prove wrong. They are those of one loop closure, or the
/// odometry of a distance driven with a blind camera, during which the robot may have been carried.
/// </summary>
/// <param name="isLoop">True for a loop closure.</param>
internal sealed class Constraint(bool isLoop)
{
    public bool IsLoop => isLoop;

    /// <summary>Whether it came from a file, and so has lasted through a whole run.</summary>
    public bool IsSaved { get; init; }

    /// <summary>The summed evidence of its sightings.</summary>
    public int Evidence { get; set; }
}

/// <summary>An edge of the pose graph: a measured pose of one node from another.</summary>
/// <param name="first">The node in whose frame the pose is given.</param>
/// <param name="second">The other.</param>
/// <param name="firstFromSecond">The measurement.</param>
/// <param name="constraint">The constraint that it belongs to. Null for tracked odometry, which is never removed.</param>
internal sealed class Link(Place first, Place second, UncertainPose firstFromSecond, Constraint? constraint = null)
{
    public Place First => first;

    public Place Second => second;

    public UncertainPose FirstFromSecond => firstFromSecond;

    public Constraint? Constraint => constraint;

    public bool IsFirm => constraint is null;

    /// <summary>One number for its uncertainty, in square radians of view, that adds up along a path.</summary>
    public double Variance { get; } = Math.Pow(firstFromSecond.ViewError(second.InverseDepth), 2);

    public Place Other(Place end) => end == first ? second : first;

    /// <summary>The pose of the other end in the frame of this one.</summary>
    public UncertainPose From(Place end) => end == first ? firstFromSecond : firstFromSecond.Inverse();
}
