using Sparrow.Diagnostics;
using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>What the wheels say of the base's motion between two stamps.</summary>
/// <param name="Step">The logarithm of the later pose in the earlier one.</param>
/// <param name="LinearError">In metres: the error at the second stamp that comes of having no exact reading of that time.</param>
/// <param name="AngularError">The same in radians.</param>
internal readonly record struct WheelMotion(Twist Step, double LinearError, double AngularError);

/// <summary>
/// The recent readings of the wheels. Only their steps count, since their pose drifts, resets and starts anywhere. Safe across
/// threads.
/// </summary>
internal sealed class WheelLog(SensorSettings settings, FaultLog faults)
{
    private readonly Readings<Reading> readings = new(settings);
    private long burstStamp;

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

    public void Add(long stamp, Pose odomFromBase)
    {
        Pose reported = odomFromBase with { Rotation = odomFromBase.Rotation.Normalized() };
        if (!reported.IsFinite)
        {
            faults.NonFiniteValue("the wheel odometry");
            return;
        }

        lock (readings)
        {
            if (!readings.Admit(stamp))
            {
                return;
            }

            if (readings.Count > 0 && Stamps.Seconds(stamp - burstStamp) < settings.Burst)
            {
                readings.RemoveNewest();
            }
            else
            {
                burstStamp = stamp;
            }

            readings.Add(stamp, readings.Count == 0 ? new() { Reported = reported } : Following(stamp, reported));
        }
    }

    /// <summary>Null if the wheels were silent then, or were reset.</summary>
    public WheelMotion? Between(long from, long to)
    {
        lock (readings)
        {
            if (readings.Count < 2 || readings.Beyond(from, to) > settings.LongestWheelExtrapolation)
            {
                return null;
            }

            Pose step = Pose.Identity;
            long first = readings.After(from + 1);
            long last = readings.After(to);
            for (long number = first; number <= last; number++)
            {
                if (!readings[number].IsSound)
                {
                    return null;
                }

                double begin = number == first ? readings.Share(number, from) : 0;
                double end = number == last ? readings.Share(number, to) : 1;
                step *= Pose.Exp((end - begin) * readings.Gap(number) * readings[number].Velocity);
            }

            return WithErrors(step.Log(), last, readings.Share(last, to), Stamps.Seconds(to - from), readings.Beyond(from, to));
        }
    }

    private bool IsReachable(Twist velocity, Twist before, double seconds)
    {
        double reach = settings.LargestJitter + settings.LargestAcceleration * seconds * seconds / 2;
        return seconds * (velocity.Linear - before.Linear).Length < reach && seconds * (velocity.Angular - before.Angular).Length < reach;
    }

    /// <summary>A step is sound if it goes on from the last sound one, or from the one just before, which then confirms a change.</summary>
    private Reading Following(long stamp, Pose reported)
    {
        Reading last = readings[readings.Newest];
        double seconds = Stamps.Seconds(stamp - readings.Stamp(readings.Newest));
        Twist velocity = 1 / seconds * (last.Reported.Inverse() * reported).Log();
        bool isSound = seconds < settings.LongestWheelGap
            && (IsReachable(velocity, last.SoundVelocity, seconds) || IsReachable(velocity, last.Velocity, seconds));
        Twist change = last.IsSound ? velocity + -1 * last.Velocity : default;
        return isSound
            ? new(reported, velocity, velocity, last.Roughness.After(change), IsSound: true)
            : last with { Reported = reported, Velocity = velocity, IsSound = false };
    }

    /// <summary>
    /// The velocity is taken as constant between two readings, so the pose is off by up to the acceleration times an eighth
    /// of their gap squared, and by less near a reading.
    /// All frames within one gap share that error, so each gets the variance of them all.
    /// </summary>
    private WheelMotion WithErrors(Twist step, long number, double share, double seconds, double beyond)
    {
        // A change within the gap shows in its mean velocity by half. A first step may have begun at rest.
        double gap = readings.Gap(number);
        Reading reading = readings[number];
        Roughness roughness = readings[number - 1].IsSound ? reading.Roughness : reading.Roughness.After(reading.Velocity);
        double toReading = Math.Max(Math.Min(share, 1 - share) * gap, seconds);
        double within = gap * Math.Min(gap / 8, toReading / 2);
        double perAcceleration = (within + beyond * (beyond + gap) / 2) * Math.Sqrt(Math.Max(gap / seconds, 1));
        return new(
            step,
            perAcceleration * (2 * roughness.Linear / gap + settings.LeastAcceleration),
            perAcceleration * (2 * roughness.Angular / gap + settings.LeastAcceleration));
    }

    /// <summary>How much the velocity changes from reading to reading, by acceleration, coarse encoders or stamps that jitter.</summary>
    private readonly record struct Roughness(double Linear, double Angular)
    {
        /// <summary>The share that is left after a smooth step.</summary>
        private const double Memory = 0.8;

        public Roughness After(Twist change) =>
            new(Math.Max(change.Linear.Length, Memory * Linear), Math.Max(change.Angular.Length, Memory * Angular));
    }

    /// <param name="Reported">The pose as the wheels gave it.</param>
    /// <param name="Velocity">Since the reading before.</param>
    /// <param name="SoundVelocity">That of the last sound step, which may be this one.</param>
    /// <param name="Roughness">Of the sound steps up to this one.</param>
    /// <param name="IsSound">Whether the robot can have made the step from the reading before.</param>
    private readonly record struct Reading(Pose Reported, Twist Velocity, Twist SoundVelocity, Roughness Roughness, bool IsSound);
}
