using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Sensors;

namespace Sparrow.Tracking;

/// <summary>Where a frame was found on a keyframe.</summary>
/// <param name="FrameFromKeyframe">In the map's unit.</param>
/// <param name="Fit">How well it fits there.</param>
/// <param name="Covariance">Of a step of that pose, were the residuals independent and the depths exact.</param>
internal readonly record struct Alignment(RelativeState FrameFromKeyframe, Fit Fit, Covariance Covariance)
{
    /// <summary>A direction of travel that the view cannot show, in the frame's axes; zero if there is none.</summary>
    public Vector3d OpenDirection { get; init; }
}

/// <summary>What the camera says of the motion up to a frame. Lengths are in the map's unit.</summary>
/// <param name="Header">The frame.</param>
/// <param name="KeyframeNumber">The keyframe that it was tracked on.</param>
/// <param name="Alignment">Where it lies from there.</param>
/// <param name="Velocity">The camera's own, per second, since the last tracked frame.</param>
/// <param name="Seconds">Since that frame.</param>
internal readonly record struct TrackedFrame(FrameHeader Header, int KeyframeNumber, Alignment Alignment, Twist Velocity, double Seconds)
{
    public bool BecomesKeyframe { get; init; }

    public Pose KeyframeFromFrame => Alignment.FrameFromKeyframe.Pose.Inverse();
}
