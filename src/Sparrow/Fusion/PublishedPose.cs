using Sparrow.Fusion.Filter;
using Sparrow.Geometry;

namespace Sparrow.Fusion;

/// <summary>
/// What a robot steers by. It makes each step that was measured, and takes in later corrections a little at a time, so it never
/// jumps. What it adds to a step and what it still lags behind are both part of its covariance.
/// </summary>
internal sealed class PublishedPose
{
    private static readonly ChainSettings Settings = ChainSettings.Default;

    /// <summary>The last pose; at first, the origin.</summary>
    public Pose OdomFromBase { get; set; } = Pose.Identity;

    public bool HasBegun { get; private set; }

    /// <summary>Whether the next pose must follow on from the last. If not, it may span a gap, whose motion has been measured.</summary>
    public bool IsContinuous { get; set; }

    /// <param name="belief">Of the present frame.</param>
    /// <param name="sceneDepth">Says how much of a turn a translation can hide.</param>
    public Estimate Follow(in Belief belief, double sceneDepth)
    {
        Twist step = belief.Seconds * belief.Velocity;
        Pose stepped = IsContinuous ? OdomFromBase * Pose.Exp(step) : belief.OdomFromBase;
        Pose error = stepped.Inverse() * belief.OdomFromBase;
        Twist correction = new(
            error.Translation.LimitedTo(Settings.CorrectionShare * step.Linear.Length),
            error.Rotation.Log().LimitedTo(Settings.CorrectionShare * (step.Angular.Length + step.Linear.Length / sceneDepth)));
        OdomFromBase = stepped * new Pose(Rotation.Exp(correction.Angular), correction.Linear);
        HasBegun = true;
        IsContinuous = true;

        Covariance ofVelocity = belief.VelocityCovariance;
        Covariances.AddOuter(ref ofVelocity, 1 / belief.Seconds * correction);
        Covariance ofPose = belief.PoseCovariance;
        Vector3d lagOfPosition = belief.OdomFromBase.Translation - OdomFromBase.Translation;
        Covariances.AddOuter(ref ofPose, new(lagOfPosition, (belief.OdomFromBase.Rotation * OdomFromBase.Rotation.Inverse()).Log()));
        return new()
        {
            HasPose = true,
            IsMetric = belief.IsMetric,
            OdomFromBase = OdomFromBase,
            OdomFromCamera = OdomFromBase * belief.BaseFromCamera,
            Velocity = belief.Velocity,
            PoseCovariance = ofPose,
            VelocityCovariance = ofVelocity,
        };
    }
}
