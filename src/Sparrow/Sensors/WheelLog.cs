using Sparrow.Diagnostics;
using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>The recent readings of the wheels. Safe across threads.</summary>
internal sealed class WheelLog(FaultLog faults)
{
    /// <summary>Four seconds at a kilohertz.</summary>
    private const int Capacity = 4096;

    /// <summary>In nanoseconds: the longest silence to interpolate over.</summary>
    private const long LongestGap = 600_000_000;

    /// <summary>In nanoseconds: how far beyond the last reading to go on at its velocity.</summary>
    private const long LongestExtrapolation = 200_000_000;

    /// <summary>In gaps between two readings: how far beyond them their velocity is believed.</summary>
    private const double FurthestGaps = 2;

    /// <summary>In metres, and metres per second. A step longer than both allow is the wheel odometry being reset.</summary>
    private const double LongestJitter = 0.2, FastestSpeed = 60;

    private readonly Reading[] ring = new Reading[Capacity];
    private Pose continuousFromReported = Pose.Identity;
    private long added;

    private long Oldest => Math.Max(added - Capacity, 0);

    private Reading this[long index] => ring[index % Capacity];

    public void Add(long stamp, Pose odomFromBase)
    {
        Pose reported = odomFromBase with { Rotation = odomFromBase.Rotation.Normalized() };
        if (!reported.IsFinite)
        {
            faults.NonFiniteValue("the wheel odometry");
            return;
        }

        lock (ring)
        {
            if (added > 0)
            {
                Reading last = this[added - 1];
                long elapsed = stamp - last.Stamp;
                if (elapsed is <= 0 and > -LongestGap)
                {
                    return;
                }

                double step = ((continuousFromReported * reported).Translation - last.Pose.Translation).Length;
                if (step > LongestJitter + FastestSpeed * Stamps.Seconds(elapsed))
                {
                    continuousFromReported = last.Pose * reported.Inverse();
                }

                // The clock has been set back.
                added = elapsed < 0 ? 0 : added;
            }

            ring[added % Capacity] = new(stamp, continuousFromReported * reported);
            added++;
        }
    }

    /// <summary>The base's pose at a time, or null if the wheels were silent then.</summary>
    public Pose? At(long stamp)
    {
        lock (ring)
        {
            if (added < 2)
            {
                return added == 1 && Math.Abs(stamp - ring[0].Stamp) <= LongestExtrapolation ? ring[0].Pose : null;
            }

            long later = added - 1;
            while (later > Oldest + 1 && this[later - 1].Stamp >= stamp)
            {
                later--;
            }

            // Readings that came in a burst give no velocity to go on with.
            long earlier = later - 1;
            while (earlier > Oldest && this[later].Stamp - this[earlier].Stamp < stamp - this[later].Stamp)
            {
                earlier--;
            }

            return Interpolate(this[earlier], this[later], stamp);
        }
    }

    private static Pose? Interpolate(Reading before, Reading after, long stamp)
    {
        long gap = after.Stamp - before.Stamp;
        long beyond = Math.Max(stamp - after.Stamp, before.Stamp - stamp);
        double share = Math.Clamp((double)(stamp - before.Stamp) / gap, -FurthestGaps, 1 + FurthestGaps);
        return gap > LongestGap || beyond > LongestExtrapolation ? null : Pose.Interpolate(before.Pose, after.Pose, share);
    }

    private readonly record struct Reading(long Stamp, Pose Pose);
}
