using Sparrow.Diagnostics;
using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>What the wheels say of the base's motion between two stamps.</summary>
/// <param name="Step">The logarithm of the earlier pose from the later.</param>
/// <param name="LinearError">In metres: the error that comes of not having readings at those very stamps.</param>
/// <param name="AngularError">The same in radians.</param>
internal readonly record struct WheelMotion(Twist Step, double LinearError, double AngularError);

/// <summary>
/// The recent readings of the wheels. Only their steps count, since their pose drifts, resets and starts anywhere. Safe across
/// threads.
/// </summary>
internal sealed class WheelLog(FaultLog faults)
{
    private static readonly SensorSettings Settings = SensorSettings.Default;

    private readonly Readings<Reading> readings = new();
    private long burstStamp;
    private long? lastMotion;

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

    /// <summary>The stamp of the last step that was a motion, if there has been one.</summary>
    public long? LastMotion
    {
        get
        {
            lock (readings)
            {
                return lastMotion;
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

            if (readings.Count > 0 && Stamps.Seconds(stamp - burstStamp) < Settings.Burst)
            {
                readings.RemoveNewest();
            }
            else
            {
                burstStamp = stamp;
            }

            readings.Add(stamp, readings.Count == 0 ? new(reported, default, default, IsSound: false) : Following(stamp, reported));
        }
    }

    /// <summary>Null if the wheels were silent then, or were reset.</summary>
    public WheelMotion? Between(long from, long to)
    {
        lock (readings)
        {
            if (readings.Count < 2 || readings.Beyond(from, to) > Settings.LongestWheelExtrapolation)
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

            return WithErrors(step.Log(), last, Stamps.Seconds(to - from), readings.Beyond(from, to));
        }
    }

    private static bool IsReachable(Twist velocity, Twist before, double seconds)
    {
        double reach = Settings.LargestJitter + Settings.LargestAcceleration * seconds * seconds / 2;
        return seconds * (velocity.Linear - before.Linear).Length < reach && seconds * (velocity.Angular - before.Angular).Length < reach;
    }

    /// <summary>A step is sound if it goes on from the last sound one, or from the one just before, which then confirms a change.</summary>
    private Reading Following(long stamp, Pose reported)
    {
        Reading last = readings[readings.Newest];
        double seconds = Stamps.Seconds(stamp - readings.Stamp(readings.Newest));
        Twist velocity = 1 / seconds * (last.Reported.Inverse() * reported).Log();
        bool isSound = seconds < Settings.LongestWheelGap
            && (IsReachable(velocity, last.SoundVelocity, seconds) || IsReachable(velocity, last.Velocity, seconds));
        lastMotion = isSound && reported != last.Reported ? stamp : lastMotion;
        return new(reported, velocity, isSound ? velocity : last.SoundVelocity, isSound);
    }

    /// <summary>
    /// The velocity is taken as constant between two readings, so it is off by the acceleration times about a quarter of their gap.
    /// All frames within one gap share that error, so each gets the variance of them all.
    /// </summary>
    private WheelMotion WithErrors(Twist step, long number, double seconds, double beyond)
    {
        double gap = readings.Gap(number);
        bool hasEarlier = number > readings.Oldest + 1;

        // A change within the gap shows in its mean velocity by half. Wheels that stood still at both its ends did so throughout.
        Twist change = 2 * readings[number].Velocity + -2 * (hasEarlier ? readings[number - 1].SoundVelocity : default);
        double least = readings[number].Velocity == default ? Settings.RestingAcceleration : Settings.LeastAcceleration;
        double perAcceleration = (gap / 4 + beyond) * Math.Sqrt(seconds * Math.Max(gap, seconds));
        return new(
            step,
            perAcceleration * (change.Linear.Length / gap + least),
            perAcceleration * (change.Angular.Length / gap + least));
    }

    /// <param name="Reported">The pose as the wheels gave it.</param>
    /// <param name="Velocity">Since the reading before.</param>
    /// <param name="SoundVelocity">That of the last sound step, which may be this one.</param>
    /// <param name="IsSound">Whether the robot can have made the step from the reading before.</param>
    private readonly record struct Reading(Pose Reported, Twist Velocity, Twist SoundVelocity, bool IsSound);
}
