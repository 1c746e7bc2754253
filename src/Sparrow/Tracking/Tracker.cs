using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Sensors;

namespace Sparrow.Tracking;

/// <summary>Finds each frame's pose on the newest keyframe: it tries guesses of the motion until one aligns well.</summary>
internal sealed class Tracker(FaultLog faults, TrackingSettings settings)
{
    /// <summary>Small turns towards the faces, edges and corners of a cube.</summary>
    private readonly Pose[] trialRotations = [.. Enumerable.Range(0, 27)
        .Select(index => new Vector3d(index % 3 - 1, index / 3 % 3 - 1, index / 9 - 1))
        .Where(axis => axis != default)
        .Select(axis => new Pose(Rotation.Exp(settings.TrialRotation * axis), default))];

    private readonly Aligner aligner = new(faults, settings);
    private TrackingReference? reference;
    private LastFrame last;

    /// <summary>Frames in a row that could not be tracked.</summary>
    private int failures;

    /// <summary>What <see cref="Retract"/> goes back to.</summary>
    private LastFrame beforeLast;
    private int failuresBeforeLast;

    /// <summary>The pose of the frame before, if that was taken back.</summary>
    private Pose? retracted;

    /// <summary>Of the guesses that have been tried on the present frame.</summary>
    private Alignment? best;

    public TrackingReference Reference => reference ?? throw new InvalidOperationException("The tracker has no keyframe yet.");

    /// <summary>The last tracked frame's pose on the current keyframe.</summary>
    public Pose LastFromKeyframe => last.FromKeyframe.Pose;

    private bool IsStale => failures > settings.FailuresUntilStale;

    /// <summary>Begins at a map's first keyframe, at rest.</summary>
    public void Begin(TrackingReference first, Frame keyframe)
    {
        reference = first;
        last = new(keyframe.Header, RelativeState.Identity, default, keyframe.Pyramid.MeanIntensity(), settings.FirstAgreement);
        failures = 0;
    }

    /// <param name="next">The reference of the next keyframe.</param>
    /// <param name="nextFromKeyframe">Where that keyframe was tracked on the current one.</param>
    public void ChangeKeyframe(TrackingReference next, RelativeState nextFromKeyframe)
    {
        reference = next;
        last = last with { FromKeyframe = last.FromKeyframe * nextFromKeyframe.Inverse() };
    }

    /// <param name="frame">The next frame.</param>
    /// <param name="metresPerUnit">The map's scale if it is known, without which other sensors can predict only the rotation.</param>
    /// <param name="hint">A pose to try first, as frame from keyframe.</param>
    /// <returns>Null if the frame does not fit the keyframe.</returns>
    public TrackedFrame? Track(Frame frame, double? metresPerUnit, Pose? hint = null)
    {
        using IDisposable? timing = Stage.Begin("track");
        double mean = frame.Pyramid.MeanIntensity();
        best = null;
        if (frame.Pyramid.HasTexture())
        {
            Search(frame, mean, hint, Predicted(frame.Header, metresPerUnit), metresPerUnit is not null);
        }

        retracted = null;
        if (best is not { } found || found.Fit.Agreement < (IsStale ? settings.LeastAgreementToResume : settings.LeastAgreement))
        {
            failures++;
            return null;
        }

        beforeLast = last;
        failuresBeforeLast = failures;
        failures = 0;
        last = last with { Header = frame.Header, MeanIntensity = mean };
        return Amend(found);
    }

    /// <summary>Places the frame that has just been tracked.</summary>
    public TrackedFrame Amend(in Alignment alignment)
    {
        Pose earlierFromFrame = beforeLast.FromKeyframe.Pose * alignment.FrameFromKeyframe.Pose.Inverse();
        double seconds = last.Header.SecondsSince(beforeLast.Header);
        Twist velocity = 1 / seconds * earlierFromFrame.Log();
        last = last with { FromKeyframe = alignment.FrameFromKeyframe, Velocity = velocity, Agreement = alignment.Fit.Agreement };
        return new(last.Header, Reference.KeyframeNumber, alignment, velocity, seconds);
    }

    /// <summary>Takes back the frame that has just been tracked, as if it had not fitted.</summary>
    public void Retract()
    {
        retracted = LastFromKeyframe;
        last = beforeLast;
        failures = failuresBeforeLast + 1;
    }

    /// <summary>The pose on the keyframe after a motion from the last frame.</summary>
    private Pose After(Pose lastFromFrame) => lastFromFrame.Inverse() * LastFromKeyframe;

    private Pose? Predicted(in FrameHeader header, double? metresPerUnit)
    {
        if (header.PredictionSince(last.Header) is not { } motion)
        {
            return null;
        }

        return After(metresPerUnit is { } scale
            ? motion.Scaled(1 / scale)
            : motion with { Translation = header.SecondsSince(last.Header) * last.Velocity.Linear });
    }

    /// <summary>Tries guesses, the likely and cheap ones first, and leaves the result in <see cref="best"/>.</summary>
    private void Search(Frame frame, double mean, Pose? hint, Pose? predicted, bool metresAreKnown)
    {
        aligner.BeginFrame();
        double seconds = frame.Header.SecondsSince(last.Header);
        Brightness byExposure = Brightness.OfExposures(frame.Header.Exposure, last.Header.Exposure);
        Brightness byMean = Brightness.OfMeans(mean, last.MeanIntensity);
        Brightness change = Math.Abs(byMean.LogGain - byExposure.LogGain) > settings.SuddenLightChange ? byMean : byExposure;

        Pose AtVelocity(double share) => After(Pose.Exp(share * seconds * last.Velocity));
        bool Try(Pose? pose) =>
            pose is { } guess && Align(frame, new(guess, change * last.FromKeyframe.Brightness), frame.Pyramid.Levels - 1);

        // After a loss the last velocity says nothing beside the other sensors.
        bool isCostlyFrame = !IsStale || failures % settings.FramesPerStaleMatch == 0;
        if (IsStale && predicted is not null && metresAreKnown)
        {
            // What has just been rejected is likely still in view, and quick to find again.
            _ = ((retracted is null || isCostlyFrame) && Try(predicted)) || Try(retracted);
            return;
        }

        if (Try(hint) || Try(predicted) || Try(AtVelocity(1)))
        {
            return;
        }

        // Something large that moves, or throws a shadow, misleads the coarse levels most.
        if (Align(frame, new(predicted ?? AtVelocity(1), byExposure * last.FromKeyframe.Brightness), coarsest: 0))
        {
            return;
        }

        if (Try(AtVelocity(0)) || Try(AtVelocity(2)) || Try(AtVelocity(0.5)) || Try(Pose.Identity))
        {
            return;
        }

        bool isMerelyBlurred =
            best?.Fit.Agreement > Math.Max(settings.FairAgreementShare * last.Agreement, settings.LeastAgreementToResume);
        if (isMerelyBlurred)
        {
            return;
        }

        if ((isCostlyFrame && Try(FeatureGuess.Find(Reference, frame.Pyramid, settings))) || IsStale)
        {
            return;
        }

        foreach (Pose rotation in trialRotations)
        {
            if (aligner.Residuals > settings.MostPasses * Reference.Levels[0].Count || Try(rotation * AtVelocity(1)))
            {
                return;
            }
        }
    }

    /// <returns>Whether the search can end.</returns>
    private bool Align(Frame frame, RelativeState guess, int coarsest)
    {
        Alignment? found = aligner.Align(Reference, frame.Pyramid, guess, coarsest);
        if (best is null || found?.Fit.Agreement > best.Value.Fit.Agreement)
        {
            best = found;
        }

        return best?.Fit.Agreement >= Math.Max(settings.GoodAgreementShare * last.Agreement, settings.LeastAgreementToStop);
    }

    /// <summary>The last frame that was tracked, from which the next is guessed.</summary>
    private readonly record struct LastFrame(
        FrameHeader Header, RelativeState FromKeyframe, Twist Velocity, double MeanIntensity, double Agreement);
}
