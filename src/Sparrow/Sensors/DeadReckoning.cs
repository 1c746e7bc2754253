using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>The camera's motion between two frames, by the other sensors.</summary>
/// <param name="EarlierFromLater">In metres.</param>
internal readonly record struct PredictedMotion(Pose EarlierFromLater);

/// <summary>Where the sensors other than the camera put the robot. It drifts, so only the difference of two means anything.</summary>
/// <param name="OriginFromBase">In metres, from an origin of no significance.</param>
/// <param name="BaseFromCamera">The mount, as it was known then.</param>
internal readonly record struct DeadReckoning(Pose OriginFromBase, Pose BaseFromCamera)
{
    public PredictedMotion Since(in DeadReckoning earlier) =>
        new((earlier.OriginFromBase * BaseFromCamera).Inverse() * OriginFromBase * BaseFromCamera);
}
