using Sparrow.Estimation.Filter;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Sensors;
using Sparrow.Tracking;

namespace Sparrow.Estimation;

/// <summary>
/// Turns the poses that are tracked on one map into the camera's readings: motions from frame to frame, with their noise.
/// </summary>
internal sealed class VisualOdometry(CameraNoiseSettings settings)
{
    private Keyframe keyframe;

    /// <summary>What the keyframes since the last frame add to the next motion's covariance.</summary>
    private Covariance ofKeyframes;

    /// <summary>
    /// The share by which the depths in view may be wrong, which the tracker cannot know. It is large after a turn on the spot.
    /// </summary>
    private double depthError;

    /// <summary>The last frame: its pose in the map, and its stamp less its jitter.</summary>
    public (Pose WorldFromFrame, long Time)? Last { get; private set; }

    public Pose WorldFromKeyframe => keyframe.WorldFromCamera;

    /// <summary>Whether the map has at some time lived on depths that may be far off. It stays bent for long afterwards.</summary>
    public bool HasHadPoorDepths { get; private set; }

    /// <summary>Whether the view holds something that moves with the camera, so that it may have missed any motion.</summary>
    public bool IsViewSuspect { get; set; }

    /// <summary>The next frames are tracked on this keyframe.</summary>
    public void AddKeyframe(KeyframeReport report)
    {
        // The window has found the keyframe a second time, from other residuals. How far the two differ is a sample of the error.
        Covariances.AddOuter(ref ofKeyframes, (report.PreviousFromTracked.Inverse() * report.PreviousFromCamera).Log());
        keyframe = new(
            report.Poses[^1].WorldFromCamera,
            report.TypicalInverseDepth,
            settings.CommonShift / report.Camera.Fx,
            report.Camera.Width / report.Camera.Fx,
            report.FocalChange,
            report.HasGuessedDepths,
            report.MissesCorners);
    }

    /// <summary>The reading of the next frame.</summary>
    /// <param name="time">Its stamp less its jitter.</param>
    /// <param name="keyframeFromFrame">Where it was tracked.</param>
    /// <param name="alignment">How well.</param>
    public CameraReading Add(long time, Pose keyframeFromFrame, in Alignment alignment)
    {
        Pose worldFromFrame = keyframe.WorldFromCamera * keyframeFromFrame;
        Pose? motion = Last?.WorldFromFrame.Inverse() * worldFromFrame;
        double seconds = Math.Max(Stamps.Seconds(time - (Last?.Time ?? time)), 0);
        Last = (worldFromFrame, time);

        double depth = 1 / keyframe.InverseDepth;
        Covariance noise = Covariances.Isotropic(keyframe.CommonShift * depth, keyframe.CommonShift);
        Covariances.Add(ref noise, Covariances.Transform(alignment.Covariance, Pose.Identity, 1, settings.ResidualsPerSample));

        double parallax = (motion?.Translation.Length ?? 0) / depth;
        double turn = motion?.Rotation.Angle ?? 0;
        double scaleDrift = settings.ScaleWalk * settings.ScaleWalk * (parallax + turn) + RenewDepths(parallax, turn, seconds);
        double root = Math.Sqrt(parallax + turn);
        Covariance drift = Covariances.Isotropic(settings.TravelWalk * root * depth, settings.TurnWalk * root);
        Covariances.Add(ref drift, Covariances.Transform(alignment.Covariance, Pose.Identity, 1, settings.TrackingWalk * root * root));
        Covariances.Add(ref drift, ofKeyframes);
        Covariances.Add(ref drift, Unseen(alignment.OpenDirection, parallax, turn, seconds));
        ofKeyframes = default;
        return new(motion, noise, drift, scaleDrift, keyframe.InverseDepth, alignment.Fit.Agreement);
    }

    /// <summary>Mixes the error of the points that a motion brings into view into <see cref="depthError"/>.</summary>
    /// <returns>The variance that this adds to the scale's logarithm.</returns>
    private double RenewDepths(double parallax, double turn, double seconds)
    {
        double poor = Math.Pow(settings.PoorParallax * turn, 2);
        double ofNewPoints = seconds > settings.LongestTracedStep ? 1 : poor > 0 ? poor / (poor + parallax * parallax) : 0;
        double renewed = 1 - Math.Exp(-2 * turn / keyframe.FieldOfView - parallax / settings.RenewingParallax);
        depthError += renewed * (ofNewPoints - depthError);
        HasHadPoorDepths |= depthError > settings.PoorDepths;
        return renewed * depthError * depthError;
    }

    /// <summary>
    /// The covariance of what the map cannot vouch for. These errors last, so each enters as the white noise that gives it over a second.
    /// </summary>
    private Covariance Unseen(Vector3d openDirection, double parallax, double turn, double seconds)
    {
        double depth = 1 / keyframe.InverseDepth;
        double unseen = settings.UnseenMotion * Math.Sqrt(seconds);
        double lasting = seconds > 0 ? 1 / Math.Sqrt(seconds) : 0;

        // Wrong depths mistake the travel, and take parallax for a turn. Where corners miss their epipolar lines, all may be wrong.
        double misread = (keyframe.MissesCorners ? 1 : depthError) * lasting * parallax;

        // A focal length that the window had to mend is taken to be still wrong by half of that, which scales each turn.
        double misturned = lasting * keyframe.FocalChange / 2 * turn;
        double linear = IsViewSuspect || keyframe.HasGuessedDepths ? unseen : misread;
        double angular = IsViewSuspect ? unseen : double.Hypot(misread, misturned);
        Covariance covariance = Covariances.Isotropic(linear * depth, angular);
        Covariances.AddOuter(ref covariance, new(unseen * depth * openDirection, default));
        return covariance;
    }

    /// <summary>What is kept of a <see cref="KeyframeReport"/>. Shift and field of view are in radians.</summary>
    private readonly record struct Keyframe(
        Pose WorldFromCamera,
        double InverseDepth,
        double CommonShift,
        double FieldOfView,
        double FocalChange,
        bool HasGuessedDepths,
        bool MissesCorners);
}
