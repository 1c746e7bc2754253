using Sparrow.Diagnostics;
using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>What an IMU read, in its own axes.</summary>
/// <param name="AngularVelocity">In radians a second.</param>
/// <param name="SpecificForce">Acceleration less gravity, in metres a square second. At rest it points up.</param>
internal readonly record struct ImuReading(Vector3d AngularVelocity, Vector3d SpecificForce)
{
    /// <summary>Standard gravity. The accelerometer's bias takes up the local difference.</summary>
    public const double Gravity = 9.80665;

    public static ImuReading operator +(ImuReading a, ImuReading b) =>
        new(a.AngularVelocity + b.AngularVelocity, a.SpecificForce + b.SpecificForce);

    public static ImuReading operator *(double scale, ImuReading a) => new(scale * a.AngularVelocity, scale * a.SpecificForce);
}

/// <summary>The factors that turn what an IMU sends into radians a second and metres a square second.</summary>
internal readonly record struct ImuGains(double Gyroscope, double Accelerometer)
{
    public static ImuGains One => new(1, 1);

    public static ImuReading operator *(ImuGains gains, ImuReading a) =>
        new(gains.Gyroscope * a.AngularVelocity, gains.Accelerometer * a.SpecificForce);
}

/// <summary>The IMU's readings between two stamps, preintegrated in its axes at the first (Forster et al. 2017).</summary>
/// <param name="Rotation">ΔR.</param>
/// <param name="Velocity">Δv, without gravity's part.</param>
/// <param name="Position">Δp, without the parts of gravity and of the first velocity.</param>
/// <param name="LastAngularVelocity">At the second stamp.</param>
/// <param name="GyroscopeNoise">The squared density of the readings' own scatter, vibration included, in rad²/s.</param>
/// <param name="AccelerometerNoise">The same in m²/s³.</param>
internal readonly record struct ImuMotion(
    Rotation Rotation, Vector3d Velocity, Vector3d Position, Vector3d LastAngularVelocity,
    double GyroscopeNoise, double AccelerometerNoise);

/// <summary>The recent readings of the IMU. Safe across threads.</summary>
internal sealed class ImuLog(SensorSettings settings, FaultLog faults)
{
    /// <summary>The second difference of white noise has six times its variance, and there are three axes.</summary>
    private const double ScatterPerVariance = 6 * 3;

    /// <summary>So many second differences give the noise to about a tenth.</summary>
    private const int ScatterReadings = 16;

    private readonly Readings<ImuReading> readings = new(settings);

    public Coverage? Coverage
    {
        get
        {
            lock (readings)
            {
                return readings.Coverage;
            }
        }
    }

    public void Add(long stamp, in ImuReading reading)
    {
        if (!reading.AngularVelocity.IsFinite || !reading.SpecificForce.IsFinite)
        {
            faults.NonFiniteValue("the IMU's readings");
            return;
        }

        lock (readings)
        {
            if (readings.Admit(stamp))
            {
                readings.Add(stamp, reading);
            }
        }
    }

    /// <summary>Integrates the readings times their gains and less a bias, by the midpoint rule. Null if the IMU was silent then.</summary>
    public ImuMotion? Between(long from, long to, ImuGains gains, in ImuReading bias)
    {
        lock (readings)
        {
            if (readings.Count < 2 || readings.Beyond(from, to) > settings.LongestImuExtrapolation)
            {
                return null;
            }

            ImuMotion motion = new() { Rotation = Rotation.Identity };
            long first = readings.After(from + 1);
            long last = readings.After(to);
            for (long number = first; number <= last; number++)
            {
                if (readings.Gap(number) > settings.LongestImuGap)
                {
                    return null;
                }

                long begin = number == first ? from : readings.Stamp(number - 1);
                long end = number == last ? to : readings.Stamp(number);
                motion = Advanced(motion, gains * At(number, begin + (end - begin) / 2) + -1 * bias, Stamps.Seconds(end - begin));
            }

            Vector3d rate = gains.Gyroscope * At(last, to).AngularVelocity - bias.AngularVelocity;
            return WithNoise(motion with { LastAngularVelocity = rate }, gains, first, last);
        }
    }

    /// <summary>The plain mean of the readings between two stamps, which assumes nothing of their units. Null if there are none.</summary>
    public ImuReading? Mean(long from, long to)
    {
        lock (readings)
        {
            ImuReading sum = default;
            int count = 0;
            for (long number = readings.Count < 2 ? long.MaxValue : readings.After(from) - 1; number <= readings.Newest; number++)
            {
                if (readings.Stamp(number) >= to)
                {
                    break;
                }

                sum += readings.Stamp(number) >= from ? readings[number] : default;
                count += readings.Stamp(number) >= from ? 1 : 0;
            }

            return count > 0 ? 1.0 / count * sum : null;
        }
    }

    private static ImuMotion Advanced(in ImuMotion motion, in ImuReading reading, double seconds)
    {
        Rotation half = Rotation.Exp(seconds / 2 * reading.AngularVelocity);
        Rotation midway = motion.Rotation * half;
        Vector3d gained = seconds * (midway * reading.SpecificForce);
        return motion with
        {
            Rotation = midway * half,
            Velocity = motion.Velocity + gained,
            Position = motion.Position + seconds * (motion.Velocity + 0.5 * gained),
        };
    }

    private ImuReading At(long number, long stamp)
    {
        double share = Math.Clamp(readings.Share(number, stamp), 0, 1);
        return (1 - share) * readings[number - 1] + share * readings[number];
    }

    /// <summary>Measures the noise by second differences, in which smooth motion cancels.</summary>
    private ImuMotion WithNoise(in ImuMotion motion, ImuGains gains, long first, long last)
    {
        first = Math.Max(Math.Min(first, last - ScatterReadings), readings.Oldest + 2);
        double gyroscope = 0;
        double accelerometer = 0;
        for (long number = first; number <= last; number++)
        {
            ImuReading scatter = gains * (readings[number] + -2 * readings[number - 1] + readings[number - 2]);
            double weight = readings.Gap(number) / (ScatterPerVariance * (last - first + 1));
            gyroscope += weight * scatter.AngularVelocity.Dot(scatter.AngularVelocity);
            accelerometer += weight * scatter.SpecificForce.Dot(scatter.SpecificForce);
        }

        return motion with { GyroscopeNoise = gyroscope, AccelerometerNoise = accelerometer };
    }
}
