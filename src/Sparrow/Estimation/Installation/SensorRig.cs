using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Installation;

/// <summary>The wheels, the IMU and the mounts as the user gave them, and their readings as the installation's fit takes them.</summary>
internal sealed class SensorRig(SensorSettings sensors, InstallationSettings settings, FaultLog faults)
{
    /// <summary>In nanoseconds: how often the installation is fitted.</summary>
    private const long FitPeriod = 5 * MotionTrack.Cell;

    private readonly InstallationFit fit = new(settings);
    private SensorClock wheelClock;
    private SensorClock imuClock;
    private long? lastFit;
    private Rotation fittedMount = Pose.BodyFromOptical.Rotation;
    private SensorSet wasPresent;

    public WheelLog Wheels { get; } = new(sensors, faults);

    public ImuLog Imu { get; } = new(sensors, faults);

    /// <summary>As given.</summary>
    public Pose BaseFromCamera { get; set; } = Pose.BodyFromOptical;

    /// <summary>As given.</summary>
    public Pose? BaseFromImu { get; set; }

    public Installed Installed => fit.Result;

    /// <inheritdoc cref="InstallationFit.HaveWheelsMoved"/>
    public bool HaveWheelsMoved => fit.HaveWheelsMoved;

    /// <summary>The sensors beside the camera that are running, and that the fit has not refused.</summary>
    public SensorSet Present => Usable
        & ((wheelClock.IsRunning ? SensorSet.Wheels : SensorSet.None) | (imuClock.IsRunning ? SensorSet.Imu : SensorSet.None));

    /// <summary>The sensors that have a mount, and that the fit has not refused.</summary>
    private SensorSet Usable
    {
        get
        {
            bool hasGyroscope = BaseFromImu is not null && Installed.Gyroscope.Refusal is null;
            return (Installed.Wheels.Refusal is null ? SensorSet.Wheels : SensorSet.None)
                | (hasGyroscope ? SensorSet.Gyroscope : SensorSet.None)
                | (hasGyroscope && Installed.Accelerometer.Refusal is null ? SensorSet.Accelerometer : SensorSet.None);
        }
    }

    /// <summary>The sensors for an earlier frame: those that were present then, and those whose readings may have come since.</summary>
    public SensorSet PresentAt(SensorSet then) => Present | (then & Usable);

    /// <summary>Adds what is wrong with the installation.</summary>
    public void AddWarnings(WarningList list)
    {
        (SensorFit wheels, SensorFit gyroscope, SensorFit accelerometer) = Installed;
        list.AddIf(wheelClock.IsApart || Math.Abs(wheels.Delay) > settings.LargestLatency, Warnings.WheelClock);
        list.AddIf(imuClock.IsApart || Math.Abs(gyroscope.Delay) > settings.LargestLatency, Warnings.ImuClock);
        list.AddIf(imuClock.IsRunning && BaseFromImu is null, Warnings.ImuWithoutMount);
        list.AddIf(wheels.IsTurned, Installed.IsAmbiguous ? Warnings.Reversed : Warnings.WrongMount);
        list.AddIf(wheels.Gain != 1, Warnings.WheelTurns);
        list.AddIf(Math.Abs(gyroscope.Gain) != 1, Warnings.ImuInDegrees);
        list.AddIf(Math.Abs(accelerometer.Gain) != 1, Warnings.ImuInG);
        list.AddIf(gyroscope.IsTurned || gyroscope.Gain < 0 || accelerometer.Gain < 0, Warnings.ImuAxes);
        list.AddIf(true, wheels.Refusal);
        list.AddIf(true, accelerometer.Refusal);
    }

    /// <summary>The next frame may have any stamp.</summary>
    public void Interrupt()
    {
        fit.Camera.Clear();
        fit.Wheels.Clear();
        fit.Imu.Clear();
        wheelClock.NextCell = null;
        imuClock.NextCell = null;
        lastFit = null;
    }

    /// <summary>Looks at the readings up to a new frame.</summary>
    /// <param name="stamp">The frame's.</param>
    /// <param name="choice">Which sensors the user allows.</param>
    /// <param name="delays">Of the wheels and the IMU against the camera, as the filter has refined them.</param>
    /// <returns>Whether the installation has changed.</returns>
    public bool Update(long stamp, ScaleSource choice, (double Wheels, double Imu) delays)
    {
        Coverage? wheels = choice is ScaleSource.Auto or ScaleSource.Wheels ? Wheels.Coverage : null;
        Coverage? imu = choice is ScaleSource.Auto or ScaleSource.Imu ? Imu.Coverage : null;
        wheelClock.Update(stamp + Stamps.Nanoseconds(Installed.Wheels.Delay), wheels, settings.LargestDelay);
        imuClock.Update(stamp + Stamps.Nanoseconds(Installed.Gyroscope.Delay), imu, settings.LargestDelay);
        while (wheelClock.TakeCell(stamp, wheels) is { } from)
        {
            if (Wheels.Between(from, from + MotionTrack.Cell) is { } motion)
            {
                fit.Wheels.Add(from, from + MotionTrack.Cell, 1 / MotionTrack.CellSeconds * motion.Step);
            }
        }

        while (BaseFromImu is not null && imuClock.TakeCell(stamp, imu) is { } from)
        {
            if (Imu.Mean(from, from + MotionTrack.Cell) is { } mean)
            {
                fit.Imu.Add(from, from + MotionTrack.Cell, new(mean.SpecificForce, mean.AngularVelocity));
            }
        }

        // The fit has one mount for all of the camera's motion, so it cannot use what was seen before a joint turned.
        if ((fittedMount.Inverse() * BaseFromCamera.Rotation).Angle > settings.LargestMountError / 2)
        {
            fit.Camera.Clear();
            fittedMount = BaseFromCamera.Rotation;
        }

        // A sensor that has just come is looked at before it is used.
        bool hasCome = (Present & ~wasPresent) != 0;
        if ((wheels ?? imu) is null || (stamp - lastFit < FitPeriod && !hasCome))
        {
            return false;
        }

        Installed before = Installed;
        lastFit = stamp;
        Vector3d? force = BaseFromImu is not null && imu is { To: var last }
            ? Imu.Mean(last - MotionTrack.Cell, last + 1)?.SpecificForce
            : null;
        fit.Update(stamp, BaseFromCamera, BaseFromImu?.Rotation ?? Rotation.Identity, delays, force, wheelClock.IsRunning);
        wasPresent = Present;
        return Installed != before;
    }

    /// <summary>The camera has moved between two stamps, whether or not the filter accepts that.</summary>
    /// <param name="from">The earlier.</param>
    /// <param name="to">The later.</param>
    /// <param name="motion">In scene depths.</param>
    public void AddCameraMotion(long from, long to, Pose motion)
    {
        if (to > from && to - from < 2 * FitPeriod)
        {
            fit.Camera.Add(from, to, 1 / Stamps.Seconds(to - from) * motion.Log());
        }
    }

    /// <summary>The IMU's readings between two times of the filter's clock.</summary>
    public ImuMotion? ImuBetween(long from, long to, in ImuReading bias)
    {
        long delay = Stamps.Nanoseconds(Installed.Gyroscope.Delay);
        ImuGains gains = new(Installed.Gyroscope.Gain, Installed.Accelerometer.Gain);
        return Imu.Between(from + delay, to + delay, gains, bias);
    }

    /// <summary>The same for the wheels.</summary>
    public WheelMotion? WheelsBetween(long from, long to)
    {
        long delay = Stamps.Nanoseconds(Installed.Wheels.Delay);
        return Wheels.Between(from + delay, to + delay) is { } motion
            ? motion with { Step = motion.Step with { Angular = Installed.Wheels.Gain * motion.Step.Angular } }
            : null;
    }

    /// <summary>The sensors that have readings on both sides of these times of the filter's clock.</summary>
    public SensorSet Covering(long wheelTime, long imuTime)
    {
        static bool Covers(Coverage? held, long time, double delay) =>
            held is { } span && time + Stamps.Nanoseconds(delay) is var stamp && stamp >= span.From && stamp <= span.To;

        SensorSet wheels = Covers(Wheels.Coverage, wheelTime, Installed.Wheels.Delay) ? SensorSet.Wheels : SensorSet.None;
        return Present & (wheels | (Covers(Imu.Coverage, imuTime, Installed.Gyroscope.Delay) ? SensorSet.Imu : SensorSet.None));
    }

    /// <summary>Compares a sensor's stamps with each frame's.</summary>
    private struct SensorClock
    {
        private long? lastNewest;
        private bool hasRun;

        /// <summary>Whether the sensor has reported at about the frame's time.</summary>
        public bool IsRunning { get; private set; }

        /// <summary>Whether it reports, but of another time. One that has stopped, or has yet to begin, is merely absent.</summary>
        public bool IsApart { get; private set; }

        /// <summary>The first cell of its track that has not been filled.</summary>
        public long? NextCell { get; set; }

        public void Update(long stamp, Coverage? held, double reach)
        {
            double apart = held is { } span ? Math.Abs(Stamps.Seconds(span.To) - Stamps.Seconds(stamp)) : double.NaN;
            bool goesOn = lastNewest is not null && held?.To != lastNewest;
            bool isFar = apart > MotionTrack.Length * MotionTrack.CellSeconds;
            IsRunning = apart < reach;
            hasRun |= IsRunning;
            IsApart = !IsRunning && (IsApart || (!hasRun && (goesOn || isFar)));
            lastNewest = held?.To;
        }

        /// <summary>
        /// The first stamp of the next cell that the readings have passed, if it is near enough to the frame's to matter.
        /// </summary>
        public long? TakeCell(long stamp, Coverage? held)
        {
            if (held is not { } span)
            {
                return null;
            }

            long frame = MotionTrack.CellOf(stamp);
            long cell = Math.Max(NextCell ?? MotionTrack.CellOf(span.From), frame - MotionTrack.Length / 2);
            bool isPassed = cell < Math.Min(MotionTrack.CellOf(span.To), frame + MotionTrack.Length / 8);
            NextCell = isPassed ? cell + 1 : cell;
            return isPassed ? cell * MotionTrack.Cell : null;
        }
    }
}
