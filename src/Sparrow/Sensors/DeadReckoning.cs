using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>
/// The product of all motions that the other sensors predicted for the camera, each before its image was looked at. The tracker takes its
/// first guess from it. It drifts, so only the difference of two means anything.
/// </summary>
/// <param name="Run">Counts the unbroken runs of predictions. Two of different runs have no difference.</param>
/// <param name="FirstFromCamera">From the run's beginning, in metres.</param>
internal readonly record struct DeadReckoning(int Run, Pose FirstFromCamera)
{
    /// <summary>Without a step, a new run begins.</summary>
    public DeadReckoning After(Pose? step) => step is { } motion ? new(Run, FirstFromCamera * motion) : new(Run + 1, Pose.Identity);

    /// <summary>The earlier camera from this one.</summary>
    public Pose? Since(in DeadReckoning earlier) => earlier.Run == Run ? earlier.FirstFromCamera.Inverse() * FirstFromCamera : null;
}
