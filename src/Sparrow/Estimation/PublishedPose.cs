using Sparrow.Estimation.Filter;
using Sparrow.Geometry;

namespace Sparrow.Estimation;

/// <summary>
/// What a robot steers by. It makes each step that was measured, and takes in later corrections a little at a time, so it never
/// jumps. What it adds to a step and what it still lags behind are both part of its covariance.
/// </summary>
internal sealed class PublishedPose
{
    /// <summary>A correction enters at no more than this share of the motion, so the pose stays still at rest.</summary>
    private const double CorrectionShare = 0.25;

    /// <summary>One of position that is small against the scene enters at this share, which is about the wheels' own error.</summary>
    private const double SmallCorrectionShare = 0.015;

    /// <summary>From the last pose to the best estimate of it, in the odom frame.</summary>
    private Vector3d lagOfPosition;

    /// <summary>The last pose; at first, the origin.</summary>
    public Pose OdomFromBase { get; private set; } = Pose.Identity;

    public bool HasBegun { get; private set; }

    /// <summary>Whether the next pose must follow on from the last. If not, it may span a gap, whose motion has been measured.</summary>
    public bool IsContinuous { get; set; }

    /// <param name="best">The best estimate of the present frame, without its camera's pose.</param>
    /// <param name="seconds">The length of its step.</param>
    /// <param name="sceneDepth">Says how much of a turn a translation can hide.</param>
    public Estimate Follow(in Estimate best, double seconds, double sceneDepth)
    {
        Twist step = seconds * best.Velocity;
        Pose stepped = IsContinuous ? OdomFromBase * Pose.Exp(step) : best.OdomFromBase;
        Pose error = stepped.Inverse() * best.OdomFromBase;

        // An error fades over a radian of image motion.
        double motion = step.Angular.Length + step.Linear.Length / sceneDepth;
        double share = Math.Min(motion, 1);
        double travelShare = Math.Min(SmallCorrectionShare + Math.Pow(error.Translation.Length / sceneDepth, 2), CorrectionShare);
        Twist correction = new(
            (share * error.Translation).LimitedTo(travelShare * step.Linear.Length),
            (share * error.Rotation.Log()).LimitedTo(CorrectionShare * motion));
        OdomFromBase = stepped * new Pose(Rotation.Exp(correction.Angular), correction.Linear);
        bool wasContinuous = IsContinuous;
        HasBegun = true;
        IsContinuous = true;

        Covariance ofVelocity = best.VelocityCovariance;
        Covariances.AddOuter(ref ofVelocity, seconds > 0 ? 1 / seconds * correction : default);

        // Late readings or a new map can show that the last steps missed more than one step can take in.
        Vector3d revision = error.Translation - stepped.Rotation.Inverse() * lagOfPosition;
        Vector3d missed = wasContinuous ? revision - revision.LimitedTo(CorrectionShare * step.Linear.Length) : default;
        Covariances.AddOuter(ref ofVelocity, seconds > 0 ? new(1 / seconds * missed, default) : default);

        Covariance ofPose = best.PoseCovariance;
        lagOfPosition = best.OdomFromBase.Translation - OdomFromBase.Translation;
        Covariances.AddOuter(ref ofPose, new(lagOfPosition, (best.OdomFromBase.Rotation * OdomFromBase.Rotation.Inverse()).Log()));
        return best with { OdomFromBase = OdomFromBase, PoseCovariance = ofPose, VelocityCovariance = ofVelocity };
    }
}
