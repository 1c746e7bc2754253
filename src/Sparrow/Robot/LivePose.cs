using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Tracking;

namespace Sparrow.Robot;

/// <summary>
/// Turns each tracked frame into what a robot steers by: a continuous pose of its base, a velocity, and their covariances.
/// </summary>
internal sealed class LivePose
{
    /// <summary>
    /// The tracker's covariance takes its residuals as independent and its depths as exact, and they are neither.
    /// These factors bring it to the size of the true error on simulated runs.
    /// </summary>
    private const double TrackingInflation = 4, DriftInflation = 4;

    /// <summary>Shares: of the scale, by its source and for each keyframe; of the wheels' distance and turning.</summary>
    private const double WheelScaleError = 0.01, HeightScaleError = 0.03, CarriedScaleError = 0.2, ScaleDrift = 0.0005, WheelError = 0.02;
    private const double WheelTurnError = 0.05;

    /// <summary>A correction by the window enters at no more than this share of the motion, so the pose neither jumps nor creeps.</summary>
    private const double CorrectionShare = 0.25;

    private readonly Uncertainty gathered = new(), now = new();

    /// <summary>What had been gathered at the oldest frame that a start would replay. From there on, images replace the wheels.</summary>
    private readonly Uncertainty beforeReplay = new();
    private Pose? odomFromCamera;
    private Moment last;
    private ScaleSource source = ScaleSource.None;
    private double scaleError;
    private bool hadPose;

    /// <summary>Whether the next pose must follow on from the last. If not, it may span a gap, whose motion it has measured.</summary>
    private bool isContinuous;

    public Pose BaseFromCamera { get; set; } = Pose.BodyFromOptical;

    /// <summary>The last pose; at first, the base is at the origin.</summary>
    public Pose OdomFromCamera => odomFromCamera ?? BaseFromCamera;

    public void ContinueFrom(LivePose earlier)
    {
        (odomFromCamera, source, hadPose) = (earlier.odomFromCamera, earlier.source, earlier.hadPose);
        gathered.CopyFrom(earlier.gathered);
    }

    public void Remount(Pose oldFromNew) => (odomFromCamera, last) = (odomFromCamera * oldFromNew, last.Remounted(oldFromNew));

    /// <summary>The next frame has nothing to do with the last.</summary>
    public void Interrupt() => (last, isContinuous) = (default, false);

    /// <summary>
    /// Where the wheels have taken the camera since the last frame. Their metres cannot extend a path whose unit is arbitrary.
    /// </summary>
    public Pose? Bridge(Moment moment) =>
        moment.WheelsFromCamera is not null && (source != ScaleSource.None || !hadPose)
            ? OdomFromCamera * (moment.WheelMotionSince(last) ?? Pose.Identity)
            : null;

    /// <summary>Without a map, only the wheels move the pose.</summary>
    /// <param name="moment">The frame.</param>
    /// <param name="state">Why there is no map.</param>
    /// <param name="isLinked">Whether corners were followed to it from the frame before.</param>
    public Estimate Blind(Moment moment, TrackingState state, bool isLinked)
    {
        Estimate estimate = new() { Stamp = moment.Stamp, State = state, IsMetric = source != ScaleSource.None };
        if (Bridge(moment) is { } bridged)
        {
            Pose step = OdomFromCamera.Inverse() * bridged;
            double seconds = last.WheelsFromCamera is null ? 1 : moment.SecondsSince(last);
            double turn = step.Rotation.Angle, distance = step.Translation.Length;
            Covariance perSecond =
                Uncertainty.Round(WheelError * distance / seconds + 1e-3, (WheelTurnError * turn + 0.01 * distance) / seconds + 1e-3);
            UseScale(new(1, estimate.IsMetric ? source : ScaleSource.Wheels));
            odomFromCamera = bridged;

            // A wheel's errors last for about a second, so they add up faster than independent ones would.
            gathered.Add(Uncertainty.Transform(perSecond, OdomFromCamera, 1, turn + distance > 1e-9 ? seconds : hadPose ? 0 : 1e-4));
            estimate = Describe(moment, state, gathered, 1 / seconds * step.Log(), perSecond);
        }

        if (!isLinked)
        {
            beforeReplay.CopyFrom(gathered);
        }

        (last, isContinuous) = (moment, estimate.HasPose);
        return estimate;
    }

    /// <summary>A new map has begun.</summary>
    public void Restart(TrackingReference reference)
    {
        gathered.CopyFrom(beforeReplay);
        if (hadPose && !isContinuous)
        {
            // Nothing measured the motion while blind.
            double sceneDepth = reference.Scale.Factor / reference.TypicalInverseDepth;
            gathered.Add(Uncertainty.Transform(Uncertainty.Round(0.3 * sceneDepth, 0.3), OdomFromCamera, 1, 1));
        }

        // The last map's error of scale has left its mark. The next frame adds that of this one.
        gathered.EndScaleError(OdomFromCamera.Translation);
        scaleError = 0;
        isContinuous = hadPose;
    }

    /// <summary>The estimate for the frame that the tracker has just aligned, with this covariance.</summary>
    public Estimate Tracked(Moment moment, Tracker tracker, in Covariance covariance, bool isKeyframe)
    {
        TrackingReference reference = tracker.Reference;
        double scale = reference.Scale.Factor, seconds = moment.SecondsSince(last);
        Twist velocity = tracker.Velocity with { Linear = scale * tracker.Velocity.Linear };
        Pose target = reference.OdomFromKeyframe * tracker.LastFromKeyframe.Inverse().Scaled(scale);
        UseScale(reference.Scale);
        odomFromCamera = isContinuous ? Approach(target, Pose.Exp(seconds * velocity), scale / reference.TypicalInverseDepth) : target;

        now.CopyFrom(gathered);
        now.Add(Uncertainty.Transform(covariance, OdomFromCamera, scale, TrackingInflation));
        if (isKeyframe)
        {
            gathered.Add(Uncertainty.Transform(covariance, OdomFromCamera, scale, DriftInflation));
            gathered.AddScaleError(OdomFromCamera.Translation, reference.Scale.IsMetric ? 0 : ScaleDrift);
        }

        beforeReplay.CopyFrom(gathered);
        Covariance velocityCovariance = Uncertainty.Transform(covariance, Pose.Identity, scale, TrackingInflation / (seconds * seconds));
        (last, isContinuous) = (moment, true);
        return Describe(moment, TrackingState.Tracking, now, velocity, velocityCovariance);
    }

    private Pose Approach(Pose target, Pose step, double sceneDepth)
    {
        static Vector3d Limited(Vector3d wanted, double limit) => wanted.Length > limit ? limit / wanted.Length * wanted : wanted;

        Pose stepped = OdomFromCamera * step, error = stepped.Inverse() * target;
        double angle = CorrectionShare * (step.Rotation.Angle + step.Translation.Length / sceneDepth);
        return stepped * new Pose(
            Rotation.Exp(Limited(error.Rotation.Log(), angle)), Limited(error.Translation, CorrectionShare * step.Translation.Length));
    }

    private void UseScale(MapScale scale)
    {
        double error = scale switch
        {
            { IsCarried: true } => CarriedScaleError,
            { Source: ScaleSource.Wheels } => WheelScaleError,
            { Source: ScaleSource.Height } => HeightScaleError,
            _ => 0,
        };
        if (error != scaleError)
        {
            gathered.EndScaleError(OdomFromCamera.Translation);
            gathered.AddScaleError(OdomFromCamera.Translation, error);
        }

        (source, scaleError) = (scale.Source, error);
    }

    private Estimate Describe(
        Moment moment, TrackingState state, Uncertainty uncertainty, Twist cameraVelocity, in Covariance cameraVelocityCovariance)
    {
        hadPose = true;
        Pose odomFromBase = OdomFromCamera * BaseFromCamera.Inverse();
        Twist velocity = BaseFromCamera.Adjoint(cameraVelocity);
        Covariance velocityCovariance = Uncertainty.Transform(cameraVelocityCovariance, BaseFromCamera, 1, 1);
        for (int element = 0; element < 9; element++)
        {
            velocityCovariance[element / 3 * 6 + element % 3] += scaleError * scaleError * velocity[element / 3] * velocity[element % 3];
        }

        return new()
        {
            Stamp = moment.Stamp,
            State = state,
            HasPose = true,
            IsMetric = source != ScaleSource.None,
            OdomFromCamera = OdomFromCamera,
            OdomFromBase = odomFromBase,
            Velocity = velocity,
            PoseCovariance = uncertainty.At(odomFromBase.Translation),
            VelocityCovariance = velocityCovariance,
        };
    }
}
