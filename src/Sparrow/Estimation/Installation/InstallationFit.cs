using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Installation;

/// <summary>
/// Any two sensors' motions are related by a delay and a linear map. This fits both to the recent motion, and reads wrong clocks, units,
/// signs and mounts off the result. Of the installations that fit, it takes the nearest to the given one; the filter refines that.
/// </summary>
internal sealed class InstallationFit(InstallationSettings settings)
{
    private const double RadiansPerDegree = Math.PI / 180;

    /// <summary>The cosine within which two directions count as the same: 25°.</summary>
    private const double SameDirection = 0.9;

    /// <summary>Whether the gyroscope has been seen to turn as its mount says.</summary>
    private bool isGyroscopeConfirmed;
    private long newest;

    /// <summary>What the last fit proposed.</summary>
    private double? lastWheelDelay, lastImuDelay;

    /// <summary>Its translation is in scene depths.</summary>
    public MotionTrack Camera { get; } = new();

    public MotionTrack Wheels { get; } = new();

    /// <summary>In place of a translation it has the specific force.</summary>
    public MotionTrack Imu { get; } = new();

    public Installed Result { get; private set; } = Installed.AsGiven;

    /// <summary>Whether the wheels have ever turned.</summary>
    public bool HaveWheelsMoved { get; private set; }

    /// <param name="stamp">The newest frame's.</param>
    /// <param name="baseFromCamera">As given.</param>
    /// <param name="baseFromImu">Likewise.</param>
    /// <param name="delays">Of the wheels and the IMU against the camera, as the filter has refined them.</param>
    /// <param name="force">The newest specific force, which stands in while the IMU's track is empty.</param>
    /// <param name="isOnWheels">Whether there are wheels, so that the base is upright.</param>
    public void Update(
        long stamp, Pose baseFromCamera, Rotation baseFromImu, (double Wheels, double Imu) delays, Vector3d? force, bool isOnWheels)
    {
        newest = MotionTrack.CellOf(stamp);
        TrackPair withWheels = new(Camera, Wheels, newest, settings);
        TrackPair withImu = new(Camera, Imu, newest, settings);
        double? wheelDelay = Confirmed(withWheels.FindDelay(delays.Wheels), ref lastWheelDelay);
        double? imuDelay = Confirmed(withImu.FindDelay(delays.Imu), ref lastImuDelay);
        delays = (wheelDelay ?? delays.Wheels, imuDelay ?? delays.Imu);

        VectorFit? byCamera = withImu.Turns(delays.Imu);
        isGyroscopeConfirmed = byCamera?.Unexplained(1, baseFromCamera.Rotation.Inverse() * baseFromImu) < settings.LargestUnexplained;
        SensorFit wheels = FitWheels(withWheels.Turns(delays.Wheels), baseFromCamera, delays.Wheels);

        // Wheels skid, so without the camera they can show no more than the gyroscope's unit.
        VectorFit? byWheels = byCamera is null ? new TrackPair(Wheels, Imu, newest, settings).Turns(delays.Imu - delays.Wheels) : null;
        SensorFit gyroscope = byCamera is { } seen ? FitGyroscope(seen, wheels.Turn * baseFromCamera.Rotation, baseFromImu)
            : byWheels is { } driven && IsNear(driven.Gain, RadiansPerDegree) ? FitGyroscope(driven, Rotation.Identity, baseFromImu)
            : Result.Gyroscope;
        Result = new(
            wheels with { Delay = wheelDelay ?? Result.Wheels.Delay, Refusal = AreWheelsDead(baseFromCamera) ? Warnings.DeadWheels : null },
            gyroscope with { Delay = imuDelay ?? Result.Gyroscope.Delay },
            FitAccelerometer(gyroscope.Turn * baseFromImu, force, isOnWheels));
    }

    /// <summary>
    /// A delay counts once two fits in a row find it. A fresh fault favours any delay that leaves it out of the comparison.
    /// </summary>
    private static double? Confirmed(double? found, ref double? last)
    {
        double? before = last;
        last = found;
        return Math.Abs(found - before ?? double.NaN) < MotionTrack.CellSeconds / 2 ? found : null;
    }

    /// <summary>The mount that has the image's top up, of those that are turned about its axis.</summary>
    private static VectorFit UprightPrior() => VectorFit.Of(new Vector3d(0, -1, -0.1).Normalized(), Vector3d.Axis(2));

    /// <summary>A factor that is near 1 is 1, and one that is near that of degrees is exactly that.</summary>
    private double Snapped(double gain) =>
        IsNear(gain, 1) ? 1 : IsNear(gain, RadiansPerDegree) ? RadiansPerDegree : gain;

    private bool IsNear(double value, double other) => Math.Abs(Math.Log(value / other)) < settings.LargestLogGain;

    /// <param name="turns">The gyroscope's against another sensor's.</param>
    /// <param name="baseFromOther">That sensor's mount.</param>
    /// <param name="baseFromImu">The IMU's, as given.</param>
    private SensorFit FitGyroscope(VectorFit turns, Rotation baseFromOther, Rotation baseFromImu)
    {
        double Unexplained(SensorFit fit) => turns.Unexplained(fit.Gain, baseFromOther.Inverse() * fit.Turn * baseFromImu);

        // Twice the largest mount error, in the terms of an unexplained share.
        double tolerated = 4 * settings.LargestMountError * settings.LargestMountError;
        SensorFit present = Result.Gyroscope;
        if (Unexplained(SensorFit.AsGiven) < tolerated || Unexplained(present) < tolerated)
        {
            return Unexplained(SensorFit.AsGiven) < tolerated ? SensorFit.AsGiven : present;
        }

        double gain = Snapped(turns.Gain);
        SensorFit Turned(int sign)
        {
            Rotation turn = baseFromOther * turns.Solve(sign, out double spread) * baseFromImu.Inverse();
            return new(sign * gain, turn, Refusal: spread < tolerated ? Warnings.ImuAxes : null);
        }

        SensorFit[] candidates =
            [SensorFit.AsGiven, present, new(gain, Rotation.Identity), new(-gain, Rotation.Identity), Turned(1), Turned(-1)];
        double least = candidates.Min(Unexplained);
        return least < settings.LargestUnexplained ? candidates.First(fit => Unexplained(fit) <= settings.Improvement * least) : present;
    }

    /// <summary>Over some seconds a robot's accelerations cancel, and the specific force is gravity's. On wheels it points up.</summary>
    private SensorFit FitAccelerometer(Rotation baseFromImu, Vector3d? force, bool isOnWheels)
    {
        Vector3d sum = force ?? default;
        double sizes = sum.Length;
        int count = force is null ? 0 : 1;
        long last = newest + (long)Math.Round(Result.Gyroscope.Delay / MotionTrack.CellSeconds);
        for (long cell = last - MotionTrack.Length + 1; cell <= last; cell++)
        {
            if (Imu[cell] is { } reading)
            {
                sum += reading.Linear;
                sizes += reading.Linear.Length;
                count++;
            }
        }

        if (count == 0)
        {
            return Result.Accelerometer;
        }

        bool isInG = IsNear(sizes / count, 1) && sum.Length > SameDirection * sizes;
        double gain = isInG ? ImuReading.Gravity : 1;
        double upright = isOnWheels ? (baseFromImu * sum).Normalized().Z : 1;
        bool isReversed = upright < -SameDirection && (isGyroscopeConfirmed || Result.Accelerometer.Gain < 0);
        SensorWarning? refusal = !IsNear(gain * sizes / count, ImuReading.Gravity) ? Warnings.ImuWithoutGravity
            : upright < SameDirection && !isReversed ? Warnings.ImuAxes
            : null;
        return SensorFit.AsGiven with { Gain = isReversed ? -gain : gain, Refusal = refusal };
    }

    /// <summary>The direction of travel and the axis of turn give the camera's rotation on the base.</summary>
    private SensorFit FitWheels(VectorFit? wheelTurns, Pose given, double delay)
    {
        VectorFit travel = Travel(given.Translation, delay);
        bool Travels(Rotation mount)
        {
            double angle = Math.Sqrt(Math.Max(travel.Unexplained(1, mount), 0));
            return !(angle > settings.LargestMountError && angle * travel.TargetEnergy > settings.LeastDetour);
        }

        bool Turns(double gain, Rotation mount) => !(wheelTurns?.Unexplained(gain, mount.Inverse()) > settings.LargestUnexplained);
        bool Fits(SensorFit fit) => Travels(fit.Turn * given.Rotation) && Turns(fit.Gain, fit.Turn * given.Rotation);

        double gain = Snapped(wheelTurns?.Gain ?? 1);
        SensorFit reversed = new(isGyroscopeConfirmed ? -gain : gain, Rotation.Identity);
        foreach (SensorFit fit in (ReadOnlySpan<SensorFit>)[Result.Wheels, SensorFit.AsGiven, new(gain, Rotation.Identity), reversed])
        {
            if (Fits(fit))
            {
                return fit;
            }
        }

        if (travel.TargetEnergy == 0)
        {
            return Result.Wheels;
        }

        // The wheels turn about z alone, so the camera's axis of turn is that column.
        VectorFit up = wheelTurns is { } turns
            ? VectorFit.Of(turns.Z.Normalized(), Vector3d.Axis(2))
            : TrackPair.LeastUnexplained * UprightPrior();
        Rotation fitted = (travel.Normalized() + up).Solve(1, out _);
        Rotation turn = fitted * given.Rotation.Inverse();
        double least = travel.Unexplained(1, fitted);
        bool isBetter = !Turns(gain, Result.Wheels.Turn * given.Rotation)
            || settings.Improvement * least < travel.Unexplained(1, Result.Wheels.Turn * given.Rotation);
        bool isFit = least < settings.LargestUnexplained && Turns(gain, fitted);
        bool differs = (turn * Result.Wheels.Turn.Inverse()).Angle > settings.LargestMountError;
        return isFit && isBetter && differs ? new(gain, turn) : Result.Wheels;
    }

    /// <summary>The camera's directions of travel against the wheels', each weighed by its metres.</summary>
    private VectorFit Travel(Vector3d lever, double delay)
    {
        long shift = (long)Math.Round(delay / MotionTrack.CellSeconds);
        VectorFit sums = default;
        for (long cell = newest - MotionTrack.Length + 1; cell <= newest; cell++)
        {
            // In a turn tighter than a metre, the direction depends too much on where the camera sits.
            if (Wheels[cell + shift] is { } driven && driven.Linear.Length > driven.Angular.Length + settings.RestingSpeed
                && Camera[cell] is { } seen && seen.Linear.Length > settings.RestingSpeed)
            {
                Vector3d velocity = driven.Linear + driven.Angular.Cross(lever);
                sums += velocity.Length * MotionTrack.CellSeconds * VectorFit.Of(seen.Linear.Normalized(), velocity.Normalized());
            }
        }

        return sums;
    }

    /// <summary>
    /// A gain of zero: since the wheels last turned, the camera has travelled along the base's x for longer than any delay, or than a
    /// trolley takes to pass. Wheels that have worked before are given twice as long.
    /// </summary>
    private bool AreWheelsDead(Pose baseFromCamera)
    {
        double seconds = 0;
        for (long cell = newest; cell > newest - MotionTrack.Length; cell--)
        {
            if (Wheels[cell] is not { } driven)
            {
                continue;
            }

            if (driven.Linear.Length + driven.Angular.Length > settings.RestingSpeed)
            {
                HaveWheelsMoved = true;
                return seconds > 2 * settings.LargestDelay;
            }

            Vector3d seen = Result.BaseFromCamera(baseFromCamera).Rotation * (Camera[cell]?.Linear ?? default);
            seconds += Math.Abs(seen.X) > Math.Max(SameDirection * seen.Length, settings.RestingSpeed) ? MotionTrack.CellSeconds : 0;
        }

        return Result.Wheels.Refusal is not null || seconds > (HaveWheelsMoved ? 2 : 1) * settings.LargestDelay;
    }
}
