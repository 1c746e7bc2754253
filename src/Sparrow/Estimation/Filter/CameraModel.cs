using Sparrow.Geometry;

namespace Sparrow.Estimation.Filter;

/// <summary>Where the camera is when the image is taken: as a measurement against the clone, or as the clone's new pose.</summary>
/// <param name="mount">As given.</param>
/// <param name="secondsToStamp">From the step's end to the image's stamp.</param>
/// <param name="scatter">That of the stamp.</param>
/// <param name="velocity">The base's at the step's end.</param>
/// <param name="observedScale">The scale before this frame, or null while it has not been observed.</param>
internal readonly struct CameraModel(Pose mount, double secondsToStamp, double scatter, Twist velocity, double? observedScale)
    : IMeasurement, ITransition
{
    public long Inputs => Errors.Step.Mask | Errors.Clone.Mask
        | Errors.Scale.Mask | Errors.CameraDelay.Mask | Errors.JitterShare.Mask | Errors.CameraMount.Mask;

    public Block Outputs => Errors.Clone;

    public void Apply(ref State state) => state.Clone = Camera(state);

    /// <summary>
    /// In odom units the residual is linear in the scale, which then needs no guess. But the tracker's noise would pass for motion,
    /// and slowly shrink the scale. So once that has been observed, the residual is taken in the map's unit.
    /// </summary>
    public Twist Residual(in State state)
    {
        Twist miss = (state.Clone.Inverse() * Camera(state)).Log();
        return miss with { Linear = (observedScale / state.Scale ?? 1) * miss.Linear };
    }

    private Pose Camera(in State state)
    {
        double secondsToImage = secondsToStamp - state.CameraDelay - state.JitterShare * scatter;
        return state.Step * Pose.Exp(secondsToImage * velocity) * State.Turned(mount, state.CameraMount);
    }
}
