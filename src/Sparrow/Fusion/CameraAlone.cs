using Sparrow.Fusion.Filter;
using Sparrow.Geometry;
using Sparrow.Tracking;

namespace Sparrow.Fusion;

/// <summary>The belief when no other sensor gives a motion: the chain's pose, with the errors that its keyframes have gathered.</summary>
/// <param name="chain">Places the frames.</param>
/// <param name="gathered">The errors so far.</param>
internal sealed class CameraAlone(KeyframeChain chain, DriftCovariance gathered)
{
    private static readonly VisualSettings Settings = VisualSettings.Default;

    private readonly DriftCovariance now = new();

    /// <summary>The share by which the present scale may be wrong, beside its drift.</summary>
    private double scaleError;

    /// <summary>A new map has begun.</summary>
    /// <param name="odomFromCamera">The last pose.</param>
    /// <param name="wasBlind">Whether nothing has measured the motion since then.</param>
    public void Restart(Pose odomFromCamera, bool wasBlind)
    {
        if (wasBlind)
        {
            Covariance unseen = Covariances.Isotropic(Settings.UnseenMotion * chain.SceneDepth, Settings.UnseenMotion);
            gathered.Add(Covariances.Transform(unseen, odomFromCamera, 1, 1));
        }

        // The last map's error of scale has left its mark. The next frame adds that of this one.
        gathered.EndScaleError(odomFromCamera.Translation);
        scaleError = 0;
    }

    public void AddKeyframe(in VisualNoise noise)
    {
        KeyframeReading keyframe = noise.Keyframe;
        KeyframeRecord newest = chain.Newest;
        gathered.Add(Covariances.Transform(keyframe.Drift, newest.OdomFromCamera, newest.LinkScale, 1));
        gathered.Add(Covariances.Transform(noise.DoubtedLink, newest.OdomFromCamera, newest.LinkScale, 1));
        gathered.AddScaleError(newest.OdomFromCamera.Translation, newest.Scale.Source == ScaleSource.Height ? 0 : keyframe.ScaleDrift);
    }

    /// <param name="tracked">The frame.</param>
    /// <param name="noise">That of its keyframe.</param>
    /// <param name="seconds">Since the frame before, whether or not that was tracked.</param>
    /// <param name="baseFromCamera">The mount.</param>
    /// <param name="awaitsMetres">Whether the unit is only a guess at the metres that an IMU has yet to give.</param>
    public Belief ToBelief(in TrackedFrame tracked, in VisualNoise noise, double seconds, Pose baseFromCamera, bool awaitsMetres)
    {
        KeyframeRecord keyframe = chain.Newest;
        double scale = keyframe.LinkScale;
        Pose odomFromCamera = chain.OdomFromFrame(tracked.KeyframeNumber, tracked.KeyframeFromFrame);
        Pose odomFromBase = odomFromCamera * baseFromCamera.Inverse();
        UseScale(keyframe.Scale, odomFromCamera.Translation);

        // Along a direction that the view leaves open, the camera is as good as lost.
        Twist unseen = new(Settings.UnseenMotion * chain.SceneDepth * tracked.Alignment.OpenDirection, default);
        Covariance ofUnseen = default;
        Covariances.AddOuter(ref ofUnseen, unseen);
        gathered.Add(Covariances.Transform(ofUnseen, odomFromCamera, 1, seconds));
        now.CopyFrom(gathered);
        now.Add(Covariances.Transform(noise.Of(tracked.KeyframeFromFrame, tracked.Alignment.Covariance), odomFromCamera, scale, 1));

        // A step is the difference of two frames' poses. Half of the tracker's variance is the keyframe's own noise, which cancels in it.
        Twist velocity = baseFromCamera.Adjoint(tracked.Velocity with { Linear = scale * tracked.Velocity.Linear });
        Covariance ofFrame = Covariances.Transform(tracked.Alignment.Covariance, Pose.Identity, 1, 0.5);
        Covariance ofStep = noise.Of(Pose.Exp(tracked.Seconds * tracked.Velocity), ofFrame);
        Covariance ofVelocity = Covariances.Transform(ofStep, baseFromCamera, scale, 2 / (tracked.Seconds * tracked.Seconds));
        Twist revision = noise.LikelyRevision(tracked.Velocity);
        Covariances.AddOuter(ref ofVelocity, baseFromCamera.Adjoint(revision with { Linear = scale * revision.Linear }));
        Covariances.Add(ref ofVelocity, Covariances.Transform(noise.Doubt(tracked.Velocity), baseFromCamera, scale, 1));
        Covariances.AddOuter(ref ofVelocity, baseFromCamera.Adjoint(unseen));

        // After a loss the step is the mean of a longer time, which says little of now.
        double change = FilterSettings.Default.UnseenAcceleration * Math.Max(tracked.Seconds - seconds, 0) / 2;
        Covariances.Add(ref ofVelocity, Covariances.Isotropic(change * chain.SceneDepth, change));
        Covariances.AddOuter(ref ofVelocity, new((awaitsMetres && !keyframe.Scale.IsMetric ? 1 : scaleError) * velocity.Linear, default));
        return new(odomFromBase, baseFromCamera, velocity, seconds, now.At(odomFromBase.Translation), ofVelocity, keyframe.Scale.IsMetric);
    }

    /// <summary>
    /// The same belief, from a camera that may be tracking something that moves with it, and so may have missed any motion.
    /// </summary>
    public Belief Doubted(in Belief belief)
    {
        Covariance unseen = Covariances.Isotropic(Settings.UnseenMotion * chain.SceneDepth, Settings.UnseenMotion);
        gathered.Add(Covariances.Transform(unseen, belief.OdomFromBase, 1, belief.Seconds));
        Covariances.Add(ref unseen, belief.VelocityCovariance);
        return belief with { VelocityCovariance = unseen };
    }

    private void UseScale(MapScale scale, Vector3d place)
    {
        double error = scale.IsCarried ? Settings.CarriedScaleError : scale.IsMetric ? Settings.HeightScaleError : 0;
        if (error != scaleError)
        {
            gathered.EndScaleError(place);
            gathered.AddScaleError(place, error);
            scaleError = error;
        }
    }
}
