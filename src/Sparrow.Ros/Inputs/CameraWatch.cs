using Sparrow.Formats;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Inputs;

/// <summary>
/// Notices that the images have stopped while the wheels or the IMU go on, and gives the stamps at which they would have come.
/// It keeps no clock: times are the caller's nanoseconds, which need not run as fast as the stamps.
/// </summary>
internal sealed class CameraWatch
{
    /// <summary>The share of the lead that is remembered from one image to the next: its largest of the last few seconds counts.</summary>
    private const double LeadMemory = 0.98;

    /// <summary>No transport delays a message as long, so a sensor that is further ahead of the images is on another clock.</summary>
    private const long LongestLead = 3 * CommonFields.Second;

    /// <summary>Longer than a sensor that reports once a second leaves open. Poses that are older are of no use to anybody.</summary>
    private const long LongestCatchUp = 3 * CommonFields.Second / 2;

    /// <summary>A stamp that has run so many times as fast as the clock is a wild one, not a recording played fast.</summary>
    private const int FastestReplay = 20;

    private readonly FrameRate rate = new();
    private long lastSeen;

    /// <summary>How far the sensors' stamps are ahead of an image's when that arrives.</summary>
    private long lead;
    private bool areWheelsInStep;
    private bool isImuInStep;
    private long? lastMissing;
    private int lateImages;

    /// <summary>Whether images have been behind the poses for so long that they will not catch up: their clock stood still.</summary>
    public bool HasFallenBehind => lateImages > FrameQueue.Capacity;

    /// <summary>Whether an image is too late, since a pose has been given for its time already.</summary>
    public bool IsLate(long stamp, long now)
    {
        lastSeen = now;
        lateImages = stamp <= lastMissing ? lateImages + 1 : 0;
        return lateImages > 0;
    }

    /// <summary>To be told of each image that is tracked, with the sensors' newest stamps, and how long the image has waited.</summary>
    public void Saw(long stamp, long newestWheels, long newestImu, long waited)
    {
        rate.Add(stamp);
        lastMissing = null;
        lateImages = 0;
        areWheelsInStep = newestWheels <= stamp + LongestLead;
        isImuInStep = newestImu <= stamp + LongestLead;
        lead = Math.Max((long)(LeadMemory * lead), Math.Max(Newest(newestWheels, newestImu), stamp) - stamp - waited);
    }

    /// <summary>Nothing is missed while images are ignored on purpose.</summary>
    public void Excuse(long now) => lastSeen = now;

    /// <summary>The stamp of the next image that should have come by now, if there is one. Each is given once.</summary>
    public long? NextMissing(long newestWheels, long newestImu, long now)
    {
        if (rate is not { LastStamp: long lastImage, Period: long period, Silence: long silence } || now - lastSeen < silence)
        {
            return null;
        }

        // One period behind the image that is due, so that the first to come back is not too late.
        long newest = Math.Max(Newest(newestWheels, newestImu), lastImage);
        long due = newest - lead - period;
        long next = (lastMissing ?? lastImage) + period;
        bool isWild = newest - lastImage > LongestLead + FastestReplay * (now - lastSeen);
        if (next > due || newest - lead - lastImage < silence || isWild)
        {
            return null;
        }

        lastMissing = due - next > LongestCatchUp ? due : next;
        return lastMissing;
    }

    private long Newest(long wheels, long imu) => Math.Max(areWheelsInStep ? wheels : long.MinValue, isImuInStep ? imu : long.MinValue);
}
