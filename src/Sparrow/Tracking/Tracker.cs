using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Tracking;

/// <summary>Finds each frame's pose on the newest keyframe: it tries guesses of the motion until one aligns well.</summary>
internal sealed class Tracker(Pool<TrackingReference> references)
{
    /// <summary>
    /// Unrelated images reach a <see cref="Fit.Agreement"/> of about 0.2. To resume after a loss takes more than to go on,
    /// since the guess then says little.
    /// </summary>
    private const double LeastAgreement = 0.4, LeastAgreementToResume = 0.6;

    /// <summary>A guess that keeps this much of the last frame's agreement ends the search.</summary>
    private const double GoodEnough = 0.92;

    /// <summary>With this much of it the frame is merely blurred, and not worth the costly guesses.</summary>
    private const double FairEnough = 0.82;
    private const double LeastVisibleShare = 0.1, TrialRotation = 0.04;

    private readonly Aligner aligner = new();
    private TrackingReference? reference;
    private Alignment? best;
    private Relative lastFromKeyframe;
    private Moment lastMoment;
    private double lastAgreement, lastMean;
    private int failures;

    public TrackingReference Reference => reference ?? throw new InvalidOperationException("There is no map yet.");

    public bool HasMap => reference is not null;

    /// <summary>The last tracked frame's pose on the current keyframe.</summary>
    public Pose LastFromKeyframe => lastFromKeyframe.Pose;

    /// <summary>The camera's own velocity, in the map's unit per second.</summary>
    public Twist Velocity { get; private set; }

    /// <summary>Goes on as if the last frame had been the reference's own keyframe, at rest.</summary>
    public void Rewind(Frame keyframe)
    {
        lastFromKeyframe = Relative.Identity;
        lastMoment = keyframe.Moment;
        lastMean = keyframe.Pyramid.MeanIntensity();
        (Velocity, lastAgreement, failures) = (default, 0.8, 0);
    }

    /// <summary>Changes to another reference, or to none.</summary>
    /// <param name="next">The reference.</param>
    /// <param name="nextFromKeyframe">Where its keyframe was tracked on the current one.</param>
    public void Use(TrackingReference? next, Relative nextFromKeyframe)
    {
        if (reference is not null)
        {
            references.Return(reference);
        }

        (reference, lastFromKeyframe) = (next, lastFromKeyframe * nextFromKeyframe.Inverse());
    }

    /// <param name="frame">Receives its pose, if it is found.</param>
    /// <param name="hint">A pose to try first, as frame from keyframe.</param>
    public Alignment? Track(Frame frame, Pose? hint = null)
    {
        using IDisposable? timing = Stage.Begin("track");
        double mean = frame.Pyramid.MeanIntensity(), seconds = frame.Moment.SecondsSince(lastMoment);
        Search(frame, hint, mean, seconds);
        if (best is not { } found || found.Fit.Agreement < (failures > 2 ? LeastAgreementToResume : LeastAgreement))
        {
            failures++;
            return null;
        }

        Velocity = 1 / seconds * (lastFromKeyframe.Pose * found.FrameFromKeyframe.Pose.Inverse()).Log();
        lastFromKeyframe = found.FrameFromKeyframe;
        lastMoment = frame.Moment;
        lastMean = mean;
        lastAgreement = found.Fit.Agreement;
        failures = 0;
        (frame.KeyframeNumber, frame.FromKeyframe) = (Reference.KeyframeNumber, found.FrameFromKeyframe);
        return found;
    }

    private void Search(Frame frame, Pose? hint, double mean, double seconds)
    {
        best = null;
        aligner.BeginFrame();
        Brightness exposed = Brightness.OfExposures(frame.Moment.Exposure, lastMoment.Exposure);
        Brightness levelled = Brightness.OfMeans(mean, lastMean);

        // The mean also changes with the view, so it is believed over the exposures only for a sudden step.
        Brightness change = Math.Abs(levelled.LogGain - exposed.LogGain) > 0.15 ? levelled : exposed;
        Pose After(Pose motion) => motion.Inverse() * lastFromKeyframe.Pose;
        Pose Coasting(double share) => After(Pose.Exp(share * seconds * Velocity));
        bool Try(Pose? pose) =>
            pose is { } guess && Align(frame, new(guess, change * lastFromKeyframe.Brightness), frame.Pyramid.Levels - 1);

        Pose? byWheels = frame.Moment.WheelMotionSince(lastMoment) is { } motion
            ? After(Reference.Scale.IsMetric
                ? motion.Scaled(1 / Reference.Scale.Factor)
                : motion with { Translation = seconds * Velocity.Linear })
            : null;
        if (!frame.Pyramid.HasTexture() || Try(hint) || Try(byWheels) || Try(Coasting(1)))
        {
            return;
        }

        // Something large that moves, or throws a shadow, misleads the coarse levels most.
        if (Align(frame, new(byWheels ?? Coasting(1), exposed * lastFromKeyframe.Brightness), coarsest: 0)
            || Try(Coasting(0)) || Try(Coasting(2)) || Try(Coasting(0.5)) || Try(Pose.Identity)
            || best?.Fit.Agreement > Math.Max(FairEnough * lastAgreement, LeastAgreementToResume)
            || ((failures <= 2 || failures % 3 == 0) && Try(CornerHypothesis.Find(Reference, frame.Pyramid))))
        {
            return;
        }

        for (int index = 0; index < 27 && failures <= 2; index++)
        {
            Vector3d axis = new(index % 3 - 1, index / 3 % 3 - 1, index / 9 - 1);
            if (axis != default && Try(new Pose(Rotation.Exp(TrialRotation * axis), default) * Coasting(1)))
            {
                return;
            }
        }
    }

    /// <returns>Whether the search can end.</returns>
    private bool Align(Frame frame, Relative guess, int coarsest)
    {
        if (aligner.Align(Reference, frame.Pyramid, guess, coarsest) is { } found
            && found.Fit.Visible > LeastVisibleShare * Reference.Levels[0].Count && !(found.Fit.Agreement <= best?.Fit.Agreement))
        {
            best = found;
        }

        return best?.Fit.Agreement >= Math.Max(GoodEnough * lastAgreement, LeastAgreement + 0.05);
    }
}
