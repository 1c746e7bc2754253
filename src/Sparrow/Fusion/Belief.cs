using Sparrow.Geometry;

namespace Sparrow.Fusion;

/// <summary>The best knowledge of the robot at one frame, before it is made continuous.</summary>
/// <param name="OdomFromBase">Where it is.</param>
/// <param name="BaseFromCamera">The mount, as it is known now.</param>
/// <param name="Velocity">The base's since the frame before, in its own axes.</param>
/// <param name="Seconds">Since that frame.</param>
/// <param name="PoseCovariance">As in <see cref="Estimate"/>.</param>
/// <param name="VelocityCovariance">Likewise.</param>
/// <param name="IsMetric">Whether lengths are in metres.</param>
internal readonly record struct Belief(
    Pose OdomFromBase,
    Pose BaseFromCamera,
    Twist Velocity,
    double Seconds,
    Covariance PoseCovariance,
    Covariance VelocityCovariance,
    bool IsMetric);
