using Sparrow.Geometry;

namespace Sparrow.Robot;

/// <summary>The recent readings of the wheels. Safe across threads.</summary>
internal sealed class WheelLog
{
    private const int Capacity = 4096;

    /// <summary>In nanoseconds: the longest silence to interpolate over, and how far beyond the last reading to go on.</summary>
    private const long LongestGap = 600_000_000, LongestExtrapolation = 200_000_000;

    /// <summary>Metres per second. A faster step is the wheel odometry being reset.</summary>
    private const double FastestSpeed = 60;

    private readonly (long Stamp, Pose Pose)[] ring = new (long, Pose)[Capacity];
    private Pose smoothFromReported = Pose.Identity;
    private long added;

    private (long Stamp, Pose Pose) this[long index] => ring[index % Capacity];

    public void Add(long stamp, Pose odomFromBase)
    {
        Pose reported = odomFromBase with { Rotation = odomFromBase.Rotation.Normalized() };
        lock (ring)
        {
            long elapsed = added > 0 ? stamp - this[added - 1].Stamp : 1;
            if (!reported.IsFinite || elapsed is <= 0 and > -LongestGap)
            {
                return;
            }

            double step = added > 0 ? ((smoothFromReported * reported).Translation - this[added - 1].Pose.Translation).Length : 0;
            if (added > 0 && step > 0.2 + FastestSpeed * elapsed * 1e-9)
            {
                smoothFromReported = this[added - 1].Pose * reported.Inverse();
            }

            added = elapsed < 0 ? 0 : added;
            ring[added++ % Capacity] = (stamp, smoothFromReported * reported);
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
            while (later > Math.Max(added - Capacity, 0) + 1 && this[later - 1].Stamp >= stamp)
            {
                later--;
            }

            // Readings that came in a burst give no velocity to go on with.
            long earlier = later - 1;
            while (earlier > Math.Max(added - Capacity, 0) && this[later].Stamp - this[earlier].Stamp < stamp - this[later].Stamp)
            {
                earlier--;
            }

            var (before, after) = (this[earlier], this[later]);
            long gap = after.Stamp - before.Stamp, beyond = Math.Max(stamp - after.Stamp, before.Stamp - stamp);
            double share = Math.Clamp((double)(stamp - before.Stamp) / gap, -2, 3);
            return gap > LongestGap || beyond > LongestExtrapolation ? null : Pose.Interpolate(before.Pose, after.Pose, share);
        }
    }
}
