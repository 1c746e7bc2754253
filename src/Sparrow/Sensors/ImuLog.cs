using Sparrow.Diagnostics;
using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>What an IMU read, in its own axes.</summary>
/// <param name="AngularVelocity">In radians a second.</param>
/// <param name="SpecificForce">Acceleration less gravity, in metres a square second. At rest it points up.</param>
internal readonly record struct ImuReading(Vector3d AngularVelocity, Vector3d SpecificForce)
{
    public static ImuReading operator +(ImuReading a, ImuReading b) =>
        new(a.AngularVelocity + b.AngularVelocity, a.SpecificForce + b.SpecificForce);

    public static ImuReading operator *(double scale, ImuReading a) => new(scale * a.AngularVelocity, scale * a.SpecificForce);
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
internal sealed class ImuLog(FaultLog faults)
{
    /// <summary>The second difference of white noise has six times its variance, and there are three axes.</summary>
    private const double ScatterPerVariance = 6 * 3;

    /// <summary>So many second differences give the noise to about a tenth.</summary>
    private const int ScatterReadings = 16;

    private static readonly SensorSettings Settings = SensorSettings.Default;

    private readonly Readings<ImuReading> readings = new();

    public long? NewestStamp
    {
        get
        {
            lock (readings)
            {
                return readings.NewestStamp;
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

    /// <summary>Integrates the readings less a bias, by the midpoint rule. Null if the IMU was silent then.</summary>
    public ImuMotion? Between(long from, long to, in ImuReading bias)
    {
        lock (readings)
        {
            if (readings.Count < 2 || readings.Beyond(from, to) > Settings.LongestImuExtrapolation)
            {
                return null;
            }

            ImuMotion motion = new() { Rotation = Rotation.Identity };
            long first = readings.After(from + 1);
            long last = readings.After(to);
            for (long number = first; number <= last; number++)
            {
                if (readings.Gap(number) > Settings.LongestImuGap)
                {
                    return null;
                }

                long begin = number == first ? from : readings.Stamp(number - 1);
                long end = number == last ? to : readings.Stamp(number);
                motion = Advanced(motion, At(number, begin + (end - begin) / 2) + -1 * bias, Stamps.Seconds(end - begin));
            }

            return WithNoise(motion with { LastAngularVelocity = At(last, to).AngularVelocity - bias.AngularVelocity }, first, last);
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
    private ImuMotion WithNoise(in ImuMotion motion, long first, long last)
    {
        first = Math.Max(Math.Min(first, last - ScatterReadings), readings.Oldest + 2);
        double gyroscope = 0;
        double accelerometer = 0;
        for (long number = first; number <= last; number++)
        {
            ImuReading scatter = readings[number] + -2 * readings[number - 1] + readings[number - 2];
            double weight = readings.Gap(number) / (ScatterPerVariance * (last - first + 1));
            gyroscope += weight * scatter.AngularVelocity.Dot(scatter.AngularVelocity);
            accelerometer += weight * scatter.SpecificForce.Dot(scatter.SpecificForce);
        }

        return motion with { GyroscopeNoise = gyroscope, AccelerometerNoise = accelerometer };
    }
}
