using Sparrow.Geometry;

namespace Sparrow.Fusion.Filter;

/// <summary>When a frame was taken, on the clock of the filter's state.</summary>
/// <param name="SecondsToStamp">From the state's time to the frame's stamp.</param>
/// <param name="Velocity">The base's then, in its own axes.</param>
internal readonly record struct Shutter(double SecondsToStamp, Twist Velocity)
{
    /// <summary>The camera's pose when the image was taken, which is the state's delay before its stamp.</summary>
    public Pose Camera(in RobotState state) => state.Pose * Pose.Exp((SecondsToStamp - state.Delay) * Velocity) * state.BaseFromCamera;
}

/// <summary>The camera measures its pose on the keyframe, in the map's unit.</summary>
/// <param name="keyframeFromFrame">What it measured.</param>
/// <param name="shutter">When.</param>
/// <param name="knownScale">The scale before this frame, or null while it is not known.</param>
internal readonly struct CameraMeasurement(Pose keyframeFromFrame, Shutter shutter, double? knownScale) : IMeasurement
{
    /// <summary>How many numbers it measures.</summary>
    public const int Freedoms = 6;

    public ErrorSet Errors => default(ErrorSet)
        .With(ErrorIndex.Pose, 6)
        .With(ErrorIndex.Keyframe, 6)
        .With(ErrorIndex.Scale, 1)
        .With(ErrorIndex.Delay, 1)
        .With(ErrorIndex.CameraMount, 3);

    /// <summary>
    /// An unknown scale multiplies the measurement, which is linear and so needs no guess. But then the measurement's noise passes
    /// for motion, and slowly shrinks the scale; so a known scale divides the prediction instead.
    /// </summary>
    public Twist Residual(in RobotState state)
    {
        Pose predicted = state.Keyframe.Inverse() * shutter.Camera(state);
        Vector3d miss = predicted.Translation - state.Scale * keyframeFromFrame.Translation;
        Rotation frameFromKeyframe = keyframeFromFrame.Rotation.Inverse();
        return new((knownScale / state.Scale ?? 1) * (frameFromKeyframe * miss), (frameFromKeyframe * predicted.Rotation).Log());
    }
}
