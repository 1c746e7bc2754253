using Sparrow.Diagnostics;
using Sparrow.Fusion;
using Sparrow.Fusion.Checks;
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
    private readonly PatternCheck patternCheck;
    private readonly WarningList warnings;
    private SensorFusion fusion;
    private State state;
    private Map? map;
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
        DeadReckoning? reckoning = AdvanceTo(stamp);
        if (state == State.Tracking && fusion.CanSpareImage)
        {
            return fusion.Update(stamp, PublishedState, null);
        }

        Frame frame = preprocessor.Prepare(image, new(stamp, exposure, reckoning));
        CheckSensors(frame);
        shutter.Unroll(frame);

        TrackedFrame? seen = map is null ? Start(frame) : Follow(map, frame);
        photometricError = seen?.Alignment.Fit.Error ?? photometricError;
        return fusion.Update(stamp, PublishedState, seen);
    }

    /// <summary>Carries the pose on to a time for which there is no image, by the wheels and the IMU.</summary>
    /// <param name="stamp">Nanoseconds; later than the previous frame's. The next frame's must be later still.</param>
    /// <exception cref="ArgumentException">The stamp is not later.</exception>
    public Estimate TrackWithoutImage(long stamp)
    {
        AdvanceTo(stamp);
        return fusion.Update(stamp, map is null ? TrackingState.Starting : TrackingState.Lost, null);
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
        fusion.Finish();
        lastStamp = long.MinValue;
        state = State.Starting;
    }

    /// <returns>Where the other sensors put the robot then, if there are any.</returns>
    private DeadReckoning? AdvanceTo(long stamp)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(stamp, lastStamp);
        lastStamp = stamp;
        TakeKeyframe();
        return fusion.Predict(stamp);
    }

    private void CheckSensors(Frame frame)
    {
        patternCheck.Update(frame, fusion.Keyframes);
        fusion.IsViewDoubted = patternCheck.Fault is not null;
        warnings.Set(fusion.Rig.WheelFault, fusion.Rig.ImuFault, fusion.MountFault, patternCheck.Fault);
    }

    /// <summary>Aligns a frame to the map, and has it mapped.</summary>
    private TrackedFrame? Follow(Map present, Frame frame)
    {
        if (Align(present, frame) is not { } aligned)
        {
            Enter(State.Lost);
            return Start(frame);
        }

        Enter(present.HasGuessedDepths || fusion.IsMapSpoilt ? State.Rotating : State.Tracking);
        Frame? forStart = state == State.Rotating ? preprocessor.Copy(frame) : null;
        TrackedFrame tracked = present.DecideKeyframe(aligned);
        mapping.Submit(present, frame, tracked);
        return forStart is null ? tracked : Start(forStart) ?? tracked;
    }

    /// <summary>A frame that the other sensors overrule does not fit. So what moves in it never reaches the window.</summary>
    private TrackedFrame? Align(Map present, Frame frame)
    {
        TrackedFrame? aligned = present.Track(frame, fusion.MetresPerUnit, shutter);
        if (aligned is { } tracked && !fusion.TryAccept(tracked))
        {
            present.Retract();
            return null;
        }

        return aligned;
    }

    /// <summary>Offers a frame to the starter. The present map goes only once a new one has been verified.</summary>
    private TrackedFrame? Start(Frame frame)
    {
        FrameUse use = fusion.IsParked ? FrameUse.Parked : state == State.Rotating ? FrameUse.Posed : FrameUse.Waiting;
        return starting.Add(frame, use) is { } verified && TryBegin(verified) ? verified.Newest : null;
    }

    /// <summary>Goes on with a new map, unless the other sensors overrule it.</summary>
    private bool TryBegin(NewMap verified)
    {
        if (!fusion.TryAccept(verified))
        {
            starting.Recycle(verified);
            return false;
        }

        DropMap();
        map = verified.Map;
        shutter.BeginMap(verified.Newest);
        fusion.BeginMap(verified);
        verified.Keyframes.ForEach(map.Recycle);
        Enter(State.Tracking);
        return true;
    }

    /// <summary>Gives their poses to the frames of a map that was verified too late to be tracked on.</summary>
    private void EndWith(NewMap last)
    {
        if (!fusion.CanBeginLate(last))
        {
            starting.Recycle(last);
        }
        else if (TryBegin(last))
        {
            fusion.AddLastFrame(last.Newest);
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

    /// <summary>Moves tracking and fusion on to the keyframe that the mapping thread has finished, if it has.</summary>
    private void TakeKeyframe()
    {
        if (map?.TakeKeyframe() is { } report)
        {
            fusion.AddKeyframe(report);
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
