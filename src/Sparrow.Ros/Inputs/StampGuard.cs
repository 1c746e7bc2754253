using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Inputs;

/// <summary>Lets only rising stamps through to the odometer, and tells from their gaps how many images never arrived.</summary>
internal sealed class StampGuard
{
    /// <summary>A step back by more than this is another recording or another clock, not a frame out of order.</summary>
    public const long JumpBack = CommonFields.Second / 2;

    private const int MinIntervals = 10;

    private readonly long[] intervals = new long[128];
    private long intervalCount;
    private bool lastWasZero;

    /// <summary>The last stamp that was let through.</summary>
    public long? Last { get; private set; }

    /// <summary>How often the stamps have jumped back.</summary>
    public int Epoch { get; private set; }

    /// <summary>Frames whose stamp repeated or stepped back.</summary>
    public long Refused { get; private set; }

    /// <summary>Whether the driver leaves its stamps at zero, so that the time of arrival stands in.</summary>
    public bool IsUnstamped { get; private set; }

    /// <summary>
    /// The share of the recent images that is missing, judged by the usual interval. A pause of a second or
    /// more is no loss.
    /// </summary>
    public double MissingShare
    {
        get
        {
            long[] recent = [.. intervals.Take((int)Math.Min(intervalCount, intervals.Length)).Order()];
            double PeriodsIn(long interval) => Math.Max(1, Math.Floor((double)interval / recent[recent.Length / 4] + 0.25));
            return recent.Length < MinIntervals ? 0 : 1 - recent.Length / recent.Sum(PeriodsIn);
        }
    }

    /// <summary>The stamp to track the frame at, or null if it is counted out.</summary>
    public long? Accept(long stamp, long now)
    {
        // A recording may well start at zero, and one zero amid others is a glitch. Only a second zero shows a driver that sets none.
        (IsUnstamped, lastWasZero) = (stamp == 0 && lastWasZero, stamp == 0);
        stamp = IsUnstamped ? now : stamp;
        long? interval = stamp - Last;
        if (interval <= 0 && (interval >= -JumpBack || stamp == 0))
        {
            Refused++;
            return null;
        }

        if (interval < 0)
        {
            Epoch++;
        }
        else if (interval < CommonFields.Second)
        {
            intervals[intervalCount++ % intervals.Length] = interval.Value;
        }

        return Last = stamp;
    }
}
