using Sparrow.Geometry;
using Sparrow.Sensors;
using Sparrow.Tracking;

namespace Sparrow.Fusion;

/// <summary>Turns each frame into what a robot steers by: a continuous pose of its base, a velocity, and their covariances.</summary>
internal sealed class PublishedPose
{
    private static readonly DriftSettings Settings = DriftSettings.Default;

    private readonly DriftCovariance gathered = new();
    private readonly DriftCovariance now = new();

    /// <summary>What had been gathered before the present run of blind frames, which a start may place afterwards.</summary>
    private readonly DriftCovariance beforeBlind = new();
    private long? blindSince;
    private Pose? odomFromCamera;
    private FrameHeader last;
    private double scaleError;

    /// <summary>Whether the next pose must follow on from the last. If not, it may span a gap, whose motion it has measured.</summary>
    private bool isContinuous;

    public Pose BaseFromCamera { get; set; } = Pose.BodyFromOptical;

    public ScaleSource Source { get; private set; } = ScaleSource.None;

    /// <summary>The last pose; at first, the base is at the origin.</summary>
    public Pose OdomFromCamera => odomFromCamera ?? BaseFromCamera;

    public void Remount(Pose oldFromNew) => odomFromCamera *= oldFromNew;

    /// <summary>The next frame has nothing to do with the last.</summary>
    public void Interrupt()
    {
        last = default;
        isContinuous = false;
    }

    /// <summary>Without a map, only the wheels move the pose. Their metres cannot extend a path whose unit is arbitrary.</summary>
    public Estimate Blind(in FrameHeader header, TrackingState state)
    {
        Estimate estimate = new() { Stamp = header.Stamp, State = state, IsMetric = Source != ScaleSource.None };
        if (blindSince is null)
        {
            blindSince = header.Stamp;
            beforeBlind.CopyFrom(gathered);
        }

        if (header.DeadReckoning is not null && (estimate.IsMetric || odomFromCamera is null))
        {
            Pose step = header.PredictionSince(last)?.EarlierFromLater ?? Pose.Identity;
            double seconds = last.DeadReckoning is null ? 1 : header.SecondsSince(last);
            double speed = step.Translation.Length / seconds;
            double turnRate = step.Rotation.Angle / seconds;
            Covariance perSecond = Covariances.Round(
                Settings.WheelDistanceError * speed + Settings.WheelNoise,
                Settings.WheelTurnError * turnRate + Settings.WheelTurnPerMetre * speed + Settings.WheelNoise);
            UseScale(new(1, estimate.IsMetric ? Source : ScaleSource.Wheels));

            // A wheel's errors last for about a second, so they add up faster than independent ones would.
            bool gathers = speed + turnRate > 0 || odomFromCamera is null;
            odomFromCamera = OdomFromCamera * step;
            gathered.Add(Covariances.Transform(perSecond, OdomFromCamera, 1, gathers ? seconds : 0));
            estimate = Describe(header, state, gathered, 1 / seconds * step.Log(), perSecond);
        }

        last = header;
        isContinuous = estimate.HasPose;
        return estimate;
    }

    /// <summary>A new map has begun, and has placed the frames from a stamp on.</summary>
    public void Restart(in KeyframeRecord newest, long placedSince)
    {
        if (placedSince <= blindSince)
        {
            gathered.CopyFrom(beforeBlind);
        }

        bool hadPose = odomFromCamera is not null;
        if (hadPose && !isContinuous)
        {
            double sceneDepth = newest.LinkScale / newest.InverseDepth;
            Covariance unseen = Covariances.Round(Settings.UnseenMotion * sceneDepth, Settings.UnseenMotion);
            gathered.Add(Covariances.Transform(unseen, OdomFromCamera, 1, 1));
        }

        // The last map's error of scale has left its mark. The next frame adds that of this one.
        gathered.EndScaleError(OdomFromCamera.Translation);
        scaleError = 0;
        isContinuous = hadPose;
    }

    /// <param name="tracked">The frame.</param>
    /// <param name="target">Where the chain puts it.</param>
    /// <param name="keyframe">The newest keyframe.</param>
    public Estimate Tracked(in TrackedFrame tracked, Pose target, in KeyframeRecord keyframe)
    {
        double scale = keyframe.LinkScale;
        double seconds = tracked.Header.SecondsSince(last);
        Covariance covariance = tracked.Alignment.Covariance;
        Twist velocity = tracked.Velocity with { Linear = scale * tracked.Velocity.Linear };
        UseScale(keyframe.Scale);
        odomFromCamera = isContinuous ? Approach(target, Pose.Exp(seconds * velocity), scale / keyframe.InverseDepth) : target;

        Covariance inOdom = Covariances.Transform(covariance, OdomFromCamera, scale, Settings.TrackingInflation);
        now.CopyFrom(gathered);
        now.Add(inOdom);
        if (tracked.BecomesKeyframe)
        {
            gathered.Add(inOdom);
            gathered.AddScaleError(OdomFromCamera.Translation, keyframe.Scale.IsMetric ? 0 : Settings.ScaleDrift);
        }

        last = tracked.Header;
        blindSince = null;
        isContinuous = true;
        Covariance ofVelocity = Covariances.Transform(covariance, Pose.Identity, scale, Settings.TrackingInflation / (seconds * seconds));
        return Describe(tracked.Header, TrackingState.Tracking, now, velocity, ofVelocity);
    }

    private Pose Approach(Pose target, Pose step, double sceneDepth)
    {
        double share = ChainSettings.Default.CorrectionShare;
        Pose stepped = OdomFromCamera * step;
        Pose error = stepped.Inverse() * target;
        Vector3d turn = error.Rotation.Log().LimitedTo(share * (step.Rotation.Angle + step.Translation.Length / sceneDepth));
        return stepped * new Pose(Rotation.Exp(turn), error.Translation.LimitedTo(share * step.Translation.Length));
    }

    private void UseScale(MapScale scale)
    {
        double error = scale switch
        {
            { IsCarried: true } => Settings.CarriedScaleError,
            { Source: ScaleSource.Wheels } => Settings.WheelScaleError,
            { Source: ScaleSource.Height } => Settings.HeightScaleError,
            _ => 0,
        };
        if (error != scaleError)
        {
            gathered.EndScaleError(OdomFromCamera.Translation);
            gathered.AddScaleError(OdomFromCamera.Translation, error);
        }

        Source = scale.Source;
        scaleError = error;
    }

    private Estimate Describe(
        in FrameHeader header, TrackingState state, DriftCovariance drift, Twist cameraVelocity, in Covariance ofCameraVelocity)
    {
        Pose odomFromBase = OdomFromCamera * BaseFromCamera.Inverse();
        Twist velocity = BaseFromCamera.Adjoint(cameraVelocity);
        Covariance ofVelocity = Covariances.Transform(ofCameraVelocity, BaseFromCamera, 1, 1);
        Covariances.AddOuter(ref ofVelocity, new(scaleError * velocity.Linear, default));
        return new()
        {
            Stamp = header.Stamp,
            State = state,
            HasPose = true,
            IsMetric = Source != ScaleSource.None,
            OdomFromCamera = OdomFromCamera,
            OdomFromBase = odomFromBase,
            Velocity = velocity,
            PoseCovariance = drift.At(odomFromBase.Translation),
            VelocityCovariance = ofVelocity,
        };
    }
}
