using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>The camera's motion between two frames, by the other sensors.</summary>
/// <param name="EarlierFromLater">In metres.</param>
/// <param name="TranslationVariance">Along one axis, in square metres.</param>
/// <param name="RotationVariance">About one axis, in square radians.</param>
internal readonly record struct PredictedMotion(Pose EarlierFromLater, double TranslationVariance, double RotationVariance);

/// <summary>
/// The sum of all motions that were predicted for the camera, each before its image was looked at, and of their variances. It drifts,
/// so only the difference of two means anything.
/// </summary>
/// <param name="Run">Counts the unbroken runs of predictions. Two of different runs have no difference.</param>
/// <param name="Sum">From the run's beginning.</param>
internal readonly record struct DeadReckoning(int Run, PredictedMotion Sum)
{
    public DeadReckoning After(in PredictedMotion step) => new(
        Run,
        new(
            Sum.EarlierFromLater * step.EarlierFromLater,
            Sum.TranslationVariance + step.TranslationVariance,
            Sum.RotationVariance + step.RotationVariance));

    public PredictedMotion? Since(in DeadReckoning earlier) => earlier.Run != Run
        ? null
        : new(
            earlier.Sum.EarlierFromLater.Inverse() * Sum.EarlierFromLater,
            Math.Abs(Sum.TranslationVariance - earlier.Sum.TranslationVariance),
            Math.Abs(Sum.RotationVariance - earlier.Sum.RotationVariance));
}
