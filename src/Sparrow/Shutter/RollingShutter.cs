using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Sensors;
using Sparrow.Tracking;

namespace Sparrow.Shutter;

/// <summary>
/// Finds the shutter's readout time, and once that is not zero, takes the skew out of each frame: before it is tracked by the
/// predicted sweep, and afterwards by the measured one. All later stages see a global shutter. It outlives the maps.
/// </summary>
internal sealed class RollingShutter(Pinhole camera, RowPhases phases, ShutterSettings settings)
{
    private readonly SweepAligner aligner = new(phases, settings);
    private readonly ReadoutEstimator estimator = new(settings);
    private readonly FrameMotions motions = new(settings);
    private readonly ScenePlane plane = new(settings);

    /// <summary>Made when the first frame needs it.</summary>
    private Unroller? unroller;

    /// <summary>The sweep that has been taken out of the present frame, if it has been resampled.</summary>
    private Twist? unrolled;

    /// <summary>Up to the last frame; zero if that was not tracked.</summary>
    private Twist velocity;

    /// <summary>The running variance of a predicted rate of turn about each axis.</summary>
    private double rateVariance;

    /// <inheritdoc cref="ReadoutEstimator.Readout"/>
    public Found? Readout => estimator.Readout;

    /// <summary>The readout time if it is significant, and else zero.</summary>
    private double ModelledReadout =>
        Readout is var (value, deviation) && Math.Abs(value) > Math.Max(settings.Significance * deviation, settings.ShortestReadout)
            ? value
            : 0;

    /// <summary>Takes the predicted sweep out of a new frame.</summary>
    public void Unroll(Frame frame)
    {
        unrolled = null;
        Resample(frame, ExpectedSweep(frame.Header, velocity));
        velocity = default;
    }

    /// <summary>Goes on in a new map, which has another unit, from its newest frame.</summary>
    public void BeginMap(in TrackedFrame newest)
    {
        motions.Clear();
        motions.Add(new(newest.Header, newest.Velocity, newest.Seconds));
        velocity = newest.Velocity with { Linear = default };
    }

    /// <summary>Measures the sweep of the frame that was last unrolled, now that it is tracked, and takes that out instead.</summary>
    /// <returns>Its pose and brightness on the keyframe with that sweep; null if the tracked ones stand.</returns>
    public RelativeState? Refine(Frame frame, TrackingReference reference, in TrackedFrame tracked)
    {
        velocity = tracked.Velocity;
        double varianceOfRate = RateVariance(tracked);
        FrameMotion motion = new(frame.Header, tracked.Velocity, tracked.Seconds);
        RelativeState? refined = null;
        if (ModelledReadout == 0)
        {
            MeasureUnmodelled(frame, reference, tracked, ref motion);
        }
        else
        {
            refined = MeasureAndUnroll(frame, reference, tracked, varianceOfRate, ref motion);
        }

        motions.Add(motion with { Unrolled = unrolled ?? default });
        if (motions.Centre(reference.TypicalInverseDepth) is { } measurement)
        {
            estimator.Add(measurement, reference.TypicalInverseDepth);
        }

        return refined;
    }

    private Twist ExpectedSweep(in FrameHeader header, Twist tracked) =>
        ModelledReadout * new Twist(tracked.Linear, header.TurnRate ?? tracked.Angular);

    private double Pixels(Twist sweep, double inverseDepth) => camera.Fx * (sweep.Angular.Length + inverseDepth * sweep.Linear.Length);

    /// <summary>The rate of turn at a frame is as uncertain as the rate up to it was hard to predict, now or lately.</summary>
    private double RateVariance(in TrackedFrame tracked)
    {
        Vector3d predicted = (motions.Last?.Header.TurnRate, tracked.Header.TurnRate) is ({ } before, { } now)
            ? 0.5 * (before + now)
            : motions.Last?.Velocity.Angular ?? default;
        Vector3d miss = tracked.Velocity.Angular - predicted;
        rateVariance = double.Lerp(rateVariance, miss.Dot(miss) / 3, settings.RateVarianceGain);
        return Math.Max(rateVariance, miss.Dot(miss) / 3);
    }

    /// <summary>Measures the skew only where it could show, given what is known of the readout time, and changes nothing.</summary>
    private void MeasureUnmodelled(Frame frame, TrackingReference reference, in TrackedFrame tracked, ref FrameMotion motion)
    {
        if (motions.Keyframe(reference.Stamp)?.Velocity is not { } ofKeyframe)
        {
            return;
        }

        double possibleReadout = Readout is var (value, deviation) ? double.Hypot(value, deviation) : settings.FirstDeviation;
        double pixels = Pixels(possibleReadout * (tracked.Velocity + -1 * ofKeyframe), reference.TypicalInverseDepth);
        if (pixels > settings.LeastMeasuredPixels)
        {
            Measure(frame, reference, new(tracked.Alignment.FrameFromKeyframe, default), Math.Pow(pixels / camera.Fx, 2), ref motion);
        }
    }

    /// <summary>
    /// The images show only how much more the frame is skewed than its keyframe. So the difference from what the rate of turn predicts
    /// is shared between the two by their variances, as in a Kalman filter. That keeps errors from adding up along the keyframes.
    /// </summary>
    private RelativeState? MeasureAndUnroll(
        Frame frame, TrackingReference reference, in TrackedFrame tracked, double varianceOfRate, ref FrameMotion motion)
    {
        Twist sweep = ExpectedSweep(frame.Header, tracked.Velocity);
        double parallax = tracked.Alignment.FrameFromKeyframe.Pose.Translation.Length * reference.TypicalInverseDepth;
        double ofFrame = ModelledReadout * ModelledReadout * varianceOfRate + Math.Pow(settings.LeastSweepError / camera.Fx, 2);
        double ofKeyframe = (motions.Keyframe(reference.Stamp)?.SweepVariance ?? ofFrame + sweep.Angular.Dot(sweep.Angular))
            + Math.Pow(settings.ParallaxError * parallax, 2);
        SweptState prior = new(tracked.Alignment.FrameFromKeyframe, sweep + -1 * (unrolled ?? default));
        SweptState? measured = Measure(frame, reference, prior, ofFrame + ofKeyframe, ref motion);
        motion.SweepVariance = ofFrame;
        if (measured is { } state)
        {
            double gain = ofFrame / (ofFrame + ofKeyframe);
            sweep += gain * (state.Sweep + -1 * prior.Sweep);
            motion.SweepVariance = gain * ofKeyframe + gain * gain * aligner.Variance();
        }

        plane.Fit(reference);
        Resample(frame, sweep);
        return measured?.FrameFromKeyframe;
    }

    private SweptState? Measure(Frame frame, TrackingReference reference, SweptState prior, double variance, ref FrameMotion motion)
    {
        SweptState? measured = aligner.Align(reference, frame.Pyramid, prior, variance);
        if (measured is not null && motions.Keyframe(reference.Stamp) is { } keyframe)
        {
            aligner.Describe((unrolled ?? default) + -1 * keyframe.Unrolled, motions.NextSkew);
            motion.MeasuredAgainst = reference.Stamp;
        }

        return measured;
    }

    /// <summary>Always from the image as it was taken, so that it is interpolated only once.</summary>
    private void Resample(Frame frame, Twist sweep)
    {
        if (Pixels(sweep + -1 * (unrolled ?? default), plane.Coefficients.Length) > settings.NegligiblePixels)
        {
            unroller ??= new(camera, phases);
            if (unrolled is null)
            {
                unroller.Load(frame.Pyramid[0]);
            }

            unroller.Apply(sweep, plane.Coefficients, frame.Pyramid);
            unrolled = sweep;
        }
    }
}
