using Microsoft.Extensions.Logging;
using Sparrow.Cameras;
using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>
/// While tracking is poor, holds the images against the calibration, and warns once if they contradict it. It works in rounds with
/// ever longer rests between them, so that a hard scene with the right calibration costs next to nothing.
/// </summary>
/// <param name="camera">The calibration in use.</param>
/// <param name="logger">Gets the warning.</param>
/// <param name="settings">When to look, and what contradicts.</param>
internal sealed partial class LensCheck(CameraCalibration camera, ILogger logger, LensCheckSettings settings)
{
    /// <summary>The newest last.</summary>
    private readonly List<CornerPair[]> pairs = [];
    private ViewPairs? views;
    private double smoothedError;
    private bool isSuspected;
    private int examinedInRound;

    /// <summary>Verdicts in a row whose best lens was the calibration's own.</summary>
    private int agreements;
    private int startingFrames;
    private long frame;
    private long poorUntil;
    private long restUntil;
    private long rest = settings.RoundFrames;

    /// <summary>Null until the images have contradicted the calibration.</summary>
    public LensVerdict? Contradiction { get; private set; }

    /// <summary>How many images have been looked at.</summary>
    public long Examined { get; private set; }

    /// <summary>
    /// Takes every image, after the odometer. One that other sensors have rejected did fit the map, so it counts as tracked.
    /// </summary>
    public void Add(GreyImage image, in Estimate estimate, double photometricError) =>
        Add(image, estimate.Rejected.HasFlag(SensorSet.Camera) ? TrackingState.Tracking : estimate.State, photometricError);

    /// <summary>Takes an image by its state alone.</summary>
    /// <param name="image">As the sensor gave it.</param>
    /// <param name="state">What the odometer made of it.</param>
    /// <param name="photometricError">Of its alignment, in grey levels.</param>
    public void Add(GreyImage image, TrackingState state, double photometricError)
    {
        frame++;
        if (IsPoor(state, photometricError))
        {
            poorUntil = frame + settings.PoorFrames;
        }

        if (Contradiction is not null || frame > poorUntil || frame <= restUntil)
        {
            views?.Interrupt();
            return;
        }

        Examine(image);
        Examined++;
        examinedInRound++;
        if (examinedInRound == settings.RoundFrames || agreements == settings.ClearingVerdicts)
        {
            examinedInRound = 0;
            agreements = 0;
            restUntil = frame + rest;
            rest *= 2;
        }
    }

    [LoggerMessage(
        LogLevel.Warning,
        "Tracking is poor, and the images contradict the calibration: corners miss their epipolar lines by {Given:0.00} pixels, "
        + "but by {Best:0.00} with another lens (roughly: focal length {FocalLength:0}, k1 {Distortion:0.00}). "
        + "Check that it is for this camera, size and lens model, and whether the images are rectified already; or calibrate again")]
    private static partial void LogContradiction(ILogger logger, double given, double best, double focalLength, double distortion);

    private bool IsPoor(TrackingState state, double photometricError)
    {
        startingFrames = state == TrackingState.Starting ? startingFrames + 1 : 0;
        if (state == TrackingState.Tracking && double.IsFinite(photometricError))
        {
            smoothedError = double.Lerp(smoothedError, photometricError, settings.ErrorSmoothing);
        }

        return state == TrackingState.Lost || startingFrames > settings.SlowStartFrames || smoothedError > settings.PoorError;
    }

    private void Examine(GreyImage image)
    {
        views ??= new(camera, settings);
        if (views.Add(image) is not CornerPair[] pair)
        {
            return;
        }

        pairs.Add(pair);
        if (pairs.Count < settings.Pairs)
        {
            return;
        }

        LensVerdict? verdict = LensVerdict.Of(new(camera.Sensor, camera.Lens, new RectificationSettings()), pairs, views.Shrink, settings);
        bool agrees = verdict?.Gain < settings.AgreeingGain
            && Math.Abs(verdict.FocalLength / camera.Sensor.Fx - 1) < settings.AgreeingFocalError;
        agreements = agrees ? agreements + 1 : 0;
        if (verdict is not { Contradicts: true })
        {
            pairs.RemoveRange(0, settings.PairsBetweenVerdicts);
        }
        else if (isSuspected || verdict.Gain >= settings.DecisiveGain)
        {
            Contradiction = verdict;
            LogContradiction(logger, verdict.GivenError, verdict.BestError, verdict.FocalLength, verdict.Distortion);
        }
        else
        {
            // Other views must confirm it.
            isSuspected = true;
            pairs.Clear();
        }
    }
}
