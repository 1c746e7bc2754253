using Sparrow.Estimation.Installation;
using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Filter;

/// <summary>
/// Takes the bank of filters from one frame to the next: gyroscope, accelerometer, wheels, and then the camera. Its clock is the IMU's,
/// and each step ends when the most likely hypothesis has the image taken. A camera alone is the same with three updates fewer.
/// </summary>
internal sealed class FrameFilter(SensorRig rig, FilterSettings settings, Priors priors, Pool<Hypothesis> spare)
{
    /// <summary>A change of the delay may shorten a step to this share, but never undo it.</summary>
    private const double ShortestStep = 0.125;

    /// <summary>In nanoseconds to either side of a time: what its velocity and its direction of gravity are averaged over.</summary>
    private const long WheelReach = 50_000_000, GravityReach = 10_000_000;

    private readonly FilterBank bank = new(settings.Faults, spare);
    private readonly MotionModel model = new(settings, priors);
    private Progress progress;
    private Shot? deferred;

    public Hypothesis MostLikely => bank.MostLikely;

    /// <summary>The last step.</summary>
    public ref readonly Interval Interval => ref progress.Interval;

    /// <summary>Whether the priors of the calibration have yet to be set, or were set before the camera had a mount.</summary>
    public bool NeedsCalibration => progress.HasMount != HasMount;

    /// <summary>Without an accelerometer the wheels' metre is taken as true, so its error must be added to what is reported.</summary>
    public double UnestimatedScaleError =>
        !MostLikely.Status.IsLevel && (MostLikely.Status.Compared | Interval.Present).HasFlag(SensorSet.Wheels)
            ? settings.WheelDistanceError
            : 0;

    private bool HasMount => rig.BaseFromCamera != Pose.BodyFromOptical;

    public void Begin()
    {
        priors.Begin(bank.Collapse());
        progress.Interval = new() { BaseFromCamera = rig.BaseFromCamera, BaseFromImu = Pose.Identity };
    }

    /// <summary>The next frame has nothing to do with the last.</summary>
    public void Interrupt()
    {
        priors.ForgetVelocity(bank.Collapse());
        progress.Time = null;
    }

    public void ForgetCalibration()
    {
        // A mended mount is only roughly right, and its roll may be a guess.
        double mountError = rig.Installed.Wheels.IsTurned || rig.Installed.Gyroscope.IsTurned ? settings.FirstTiltError : 0;
        priors.ForgetCalibration(bank.Collapse(), HasMount, mountError);
        progress = progress with { HasMount = HasMount, Interval = progress.Interval with { WheelsTo = default } };
    }

    public void CopyFrom(FrameFilter other)
    {
        bank.CopyFrom(other.bank);
        progress = other.progress;
    }

    /// <summary>Where the step to a frame ends, on the filter's clock and on the wheels'.</summary>
    public (long Time, long WheelTime) TimesOf(in Shot shot)
    {
        ref State state = ref MostLikely.Filter.State;
        long time = shot.Stamp - Stamps.Nanoseconds(state.CameraDelay + state.JitterOf(shot.Clock.Scatter));
        long wheelTime = time + Stamps.Nanoseconds(state.WheelDelay);
        if (progress.Time is not { } last)
        {
            return (time, wheelTime);
        }

        long shortest = Math.Max((long)(ShortestStep * (shot.Stamp - progress.Stamp)), 1);
        long lastWheelTime = last + Stamps.Nanoseconds(progress.Interval.WheelsTo.Delay);
        return (Math.Max(time, last + shortest), Math.Max(wheelTime, lastWheelTime + shortest));
    }

    /// <summary>
    /// Begins the step to a frame, with all sensors but the camera. Without any, that waits until the camera has a reading.
    /// </summary>
    public void Open(in Shot shot)
    {
        deferred = rig.PresentAt(shot.Present) == SensorSet.None ? shot : null;
        if (deferred is null)
        {
            BeginStep(shot);
        }
    }

    /// <summary>Ends that step, with the camera's reading if there is one.</summary>
    public void Close(in CameraReading? reading)
    {
        if (deferred is { } shot)
        {
            if (reading is null)
            {
                MostLikely.Status = MostLikely.Status with { HasMetricVelocity = false, Accepted = SensorSet.None };
                return;
            }

            BeginStep(shot);
        }

        bank.Update(new CameraUpdate(reading, Interval, settings, priors));
        if (Interval.Seconds > 0)
        {
            foreach (Hypothesis hypothesis in bank)
            {
                model.EndStep(hypothesis, Interval);
            }

            bank.Rank();
        }
    }

    private void BeginStep(in Shot shot)
    {
        (long time, long wheelTime) = TimesOf(shot);
        progress = progress with { Interval = Read(shot, time, wheelTime), Time = time, Stamp = shot.Stamp };
        ImuMotion? gravity = Interval.Present.HasFlag(SensorSet.Accelerometer) && !MostLikely.Status.IsLevel
            ? rig.ImuBetween(time - GravityReach, time + GravityReach, default)
            : null;
        foreach (Hypothesis hypothesis in bank)
        {
            if (gravity?.Velocity is { Length: > 0 } force)
            {
                model.Level(hypothesis, Interval.BaseFromImu.Rotation * force, Interval.Present.HasFlag(SensorSet.Wheels));
            }

            model.BeginStep(hypothesis, Interval);
        }

        bank.Update(new GyroscopeUpdate(Interval, settings, priors));
        bank.Update(new AccelerometerUpdate(Interval, settings, priors));
        bank.Update(new WheelUpdate(Interval, settings, priors));
    }

    private Interval Read(in Shot shot, long time, long wheelTime)
    {
        ref State state = ref MostLikely.Filter.State;
        ImuReading bias = new(state.GyroscopeBias, state.AccelerometerBias);
        WheelBound from = Interval.WheelsTo;
        SensorSet present = rig.PresentAt(shot.Present);
        bool hasWheels = present.HasFlag(SensorSet.Wheels);
        long? last = progress.Time;
        double seconds = Stamps.Seconds(time - (last ?? time));
        WheelMotion? step = hasWheels && last is not null
            ? rig.WheelsBetween(last.Value + Stamps.Nanoseconds(from.Delay), wheelTime)
            : null;
        WheelMotion? around = hasWheels ? rig.WheelsBetween(wheelTime - WheelReach, wheelTime + WheelReach) : null;

        // Where the readings end, the step's mean stands in. A zero would pass for rest.
        Twist velocity = 1 / Stamps.Seconds(2 * WheelReach) * around?.Step ?? 1 / seconds * step?.Step ?? default;
        return new()
        {
            Present = present,
            Seconds = seconds,
            SecondsToStamp = Stamps.Seconds(shot.Stamp - time),
            Clock = shot.Clock,
            BaseFromCamera = rig.Installed.BaseFromCamera(shot.BaseFromCamera),
            BaseFromImu = rig.Installed.BaseFromImu(rig.BaseFromImu ?? Pose.Identity),
            ImuBias = bias,
            Imu = present.HasFlag(SensorSet.Gyroscope) && last is not null ? rig.ImuBetween(last.Value, time, bias) : null,
            Wheels = step,
            WheelsFrom = from,
            WheelsTo = new(Stamps.Seconds(wheelTime - time), velocity),
        };
    }

    /// <summary>How far the filter has come.</summary>
    private record struct Progress
    {
        public Interval Interval;

        /// <summary>The end of the last step; null before the first frame.</summary>
        public long? Time { get; set; }

        /// <summary>That frame's.</summary>
        public long Stamp { get; set; }

        /// <summary>Null until the calibration has its priors.</summary>
        public bool? HasMount { get; set; }
    }
}
