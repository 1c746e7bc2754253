using Sparrow.Diagnostics;
using Sparrow.Estimation;
using Sparrow.Estimation.Installation;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Sensors;
using Sparrow.Shutter;
using Sparrow.Starting;
using Sparrow.Tracking;

namespace Sparrow;

// The way of an image, and the states. What a caller sets and asks for besides is in Odometer.Interface.cs.
//
//     Starting ── a new map is verified ──▶ Tracking ── the depths have become guesses ──▶ Rotating
//                                            │   ▲  ▲                                        │  │
//                     the frame does not fit │   │  └──────── a new map is verified ─────────┘  │
//                                            ▼   │ it fits again, or a new map is verified      │
//                                             Lost ◀──────────── the frame does not fit ────────┘

/// <summary>
/// Direct sparse odometry for one camera, with wheels and an IMU if there are any. Call it from one thread, but for
/// <see cref="AddWheelOdometry"/> and <see cref="AddImu"/>.
/// </summary>
public sealed partial class Odometer : IDisposable
{
    private readonly Preprocessor preprocessor;
    private readonly RollingShutter shutter;
    private readonly MappingThread mapping;
    private readonly StartingThread starting;
    private readonly FaultLog faults;
    private readonly ViewCheck viewCheck;
    private readonly WarningList warnings;
    private Estimator estimator;
    private State state;
    private Map? map;

    /// <summary>Whether the map has grown while a pattern was fixed in the image, with no other sensor to check it.</summary>
    private bool isMapSuspect;

    /// <summary>The stamp of the last image that told something new.</summary>
    private long lastNewImage;
    private double photometricError;
    private long lastStamp = long.MinValue;

    private enum State
    {
        /// <summary>There is no map. Frames wait until the camera has translated enough to make one.</summary>
        Starting,

        /// <summary>Frames are aligned to the map.</summary>
        Tracking,

        /// <summary>
        /// The camera has turned about its own centre for so long that the map's depths are guesses. They hold the heading but no
        /// translation, so a new map is sought while this one is tracked. The same is done for depths that something moving has spoilt.
        /// </summary>
        Rotating,

        /// <summary>Frames do not fit the map. It is kept and tried with each one, while a new map is sought.</summary>
        Lost,
    }

    /// <summary>Tracks a frame. The image is not used after the call.</summary>
    /// <param name="image">Of the calibration's size.</param>
    /// <param name="stamp">Nanoseconds; later than the previous frame's.</param>
    /// <param name="exposure">Exposure time times gain in milliseconds, or 0 if it is not known.</param>
    /// <exception cref="ArgumentException">The image has another size, or the stamp is not later.</exception>
    public Estimate Track(GreyImage image, long stamp, double exposure = 0)
    {
        preprocessor.Check(image);
        FrameHeader header = AdvanceTo(stamp, hasImage: true);
        if (state == State.Tracking && estimator.CanSpareImage)
        {
            return estimator.Update(PublishedState, null);
        }

        // A renderer repeats its image at rest, and a broken driver at any time. Only another sensor tells the two apart.
        bool repeats = viewCheck.Repeats(image);
        bool isFrozen = repeats && (estimator.IsMoving || !estimator.HasMetres);
        lastNewImage = isFrozen ? lastNewImage : stamp;
        Warn(isFrozen: Stamps.Seconds(stamp - lastNewImage) > ViewCheck.LongestRepeat);
        if (isFrozen && estimator.IsMoving)
        {
            return estimator.Update(StateWithoutImage, null);
        }

        Frame frame = preprocessor.Prepare(image, header with { Exposure = exposure });
        viewCheck.Update(frame, estimator.Keyframes);
        estimator.IsViewSuspect = viewCheck.HasFixedPattern || isFrozen;
        shutter.Unroll(frame);

        TrackedFrame? seen = map is null ? Start(frame) : Follow(map, frame);
        photometricError = seen?.Alignment.Fit.Error ?? photometricError;
        return estimator.Update(PublishedState, seen);
    }

    /// <summary>Carries the pose on to a time for which there is no image, by the wheels and the IMU.</summary>
    /// <param name="stamp">Nanoseconds; later than the previous frame's. The next frame's must be later still.</param>
    /// <exception cref="ArgumentException">The stamp is not later.</exception>
    public Estimate TrackWithoutImage(long stamp)
    {
        AdvanceTo(stamp, hasImage: false);
        return estimator.Update(StateWithoutImage, null);
    }

    /// <summary>
    /// Hands every remaining pose and point to the listener. The next frame starts a new map where this one ended, at any stamp.
    /// </summary>
    public void Finish()
    {
        if (starting.Finish() is { } last)
        {
            EndWith(last);
        }

        DropMap();
        estimator.Finish();
        lastStamp = long.MinValue;
        state = State.Starting;
    }

    /// <returns>What the other sensors say of that time, if there are any.</returns>
    private FrameHeader AdvanceTo(long stamp, bool hasImage)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(stamp, lastStamp);
        lastStamp = stamp;
        TakeKeyframe();
        return estimator.Predict(stamp, hasImage);
    }

    private void Warn(bool isFrozen)
    {
        estimator.AddWarnings(warnings);
        warnings.AddIf(viewCheck.HasFixedPattern, Warnings.FixedPattern);
        warnings.AddIf(isFrozen, Warnings.RepeatedImage);
        warnings.Publish();
    }

    /// <summary>Aligns a frame to the map, and has it mapped.</summary>
    private TrackedFrame? Follow(Map present, Frame frame)
    {
        if (Align(present, frame) is not { } aligned)
        {
            Enter(State.Lost);
            return Start(frame);
        }

        // The depths of a suspect map may be those of a false motion, and would turn the true one into another.
        bool isSpoilt = isMapSuspect && !viewCheck.HasFixedPattern;
        Enter(present.HasGuessedDepths || isSpoilt || estimator.WantsNewMap ? State.Rotating : State.Tracking);
        Frame? forStart = state == State.Rotating ? preprocessor.Copy(frame) : null;
        TrackedFrame tracked = present.DecideKeyframe(aligned);
        mapping.Submit(present, frame, tracked);
        return forStart is null ? tracked : Start(forStart) ?? tracked;
    }

    /// <summary>A frame that the other sensors contradict does not fit. So what moves in it never reaches the window.</summary>
    private TrackedFrame? Align(Map present, Frame frame)
    {
        TrackedFrame? aligned = present.Track(frame, estimator.MetresPerUnit, shutter);
        if (aligned is { } tracked && !estimator.TryAccept(tracked))
        {
            present.Retract();
            return null;
        }

        return aligned;
    }

    /// <summary>Offers a frame to the starter. The present map goes only once a new one has been verified.</summary>
    private TrackedFrame? Start(Frame frame)
    {
        FrameUse use = estimator.IsParked ? FrameUse.Parked : state == State.Rotating ? FrameUse.Posed : FrameUse.Waiting;
        return starting.Add(frame, use) is { } verified && TryBegin(verified) ? verified.Newest : null;
    }

    /// <summary>Goes on with a new map, unless the other sensors contradict it.</summary>
    private bool TryBegin(NewMap verified)
    {
        mapping.Drain();
        TakeKeyframe();
        if (!estimator.TryBegin(verified))
        {
            starting.Recycle(verified);
            return false;
        }

        DropMap();
        map = verified.Map;
        isMapSuspect = false;
        shutter.BeginMap(verified.Newest);
        verified.Keyframes.ForEach(map.Recycle);
        Enter(State.Tracking);
        return true;
    }

    /// <summary>Gives their poses to the frames of a map that was verified too late to be tracked on.</summary>
    private void EndWith(NewMap last)
    {
        if (!estimator.CanBeginLate(last))
        {
            starting.Recycle(last);
        }
        else if (TryBegin(last))
        {
            estimator.AddLastFrame(last.Newest);
        }
    }

    /// <summary>Each change of state clears the starter's frames.</summary>
    private void Enter(State next)
    {
        if (next != state)
        {
            starting.ForgetFrames();
            state = next;
        }
    }

    /// <summary>Moves tracking and estimation on to the keyframe that the mapping thread has finished, if it has.</summary>
    private void TakeKeyframe()
    {
        if (map?.TakeKeyframe() is { } report)
        {
            estimator.AddKeyframe(report);
            isMapSuspect |= viewCheck.HasFixedPattern && !estimator.HasMetres;
            map.Recycle(report);
        }
    }

    private void DropMap()
    {
        if (map is not null)
        {
            mapping.Drain();
            TakeKeyframe();
            starting.Recycle(map);
            map = null;
        }
    }
}
