using Sparrow.Formats;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Inputs;

/// <summary>Lets only rising stamps through to the odometer, and tells from their gaps how many images never arrived.</summary>
internal sealed class StampGuard
{
    /// <summary>A step back by more than this is another recording or another clock, not a frame out of order.</summary>
    public const long JumpBack = CommonFields.Second / 2;

    /// <summary>So many images in a row with one stamp are no coarse clock or double publisher: the stamps stand still.</summary>
    public const int FrozenFrames = 10;

    /// <summary>Fewer do not show what the usual interval is.</summary>
    private const int MinIntervals = 10;

    /// <summary>How many intervals the loss is judged by: a few seconds' worth.</summary>
    private const int RecentIntervals = 128;

    /// <summary>In periods: an interval that jitter has made this much too short for a whole number still counts as that.</summary>
    private const double Jitter = 0.25;

    private readonly long[] intervals = new long[RecentIntervals];
    private long intervalCount;
    private long? lastGiven;
    private long framesWithStamp;
    private bool hasChanged;

    /// <summary>The last stamp that was let through.</summary>
    public long? Last { get; private set; }

    /// <summary>How often the stamps have jumped back.</summary>
    public int Epoch { get; private set; }

    /// <summary>Frames whose stamp repeated or stepped back.</summary>
    public long Refused { get; private set; }

    /// <summary>Whether the driver has never set its stamps, so that the time of arrival stands in.</summary>
    public Stamping Stamping { get; private set; }

    /// <summary>Whether stamps that used to change have stopped, so that every frame is refused.</summary>
    public bool IsFrozen => Stamping == Stamping.Own && framesWithStamp >= FrozenFrames;

    /// <summary>
    /// The share of the recent images that is missing, judged by the usual interval. A pause of a second or
    /// more is no loss.
    /// </summary>
    public double MissingShare
    {
        get
        {
            long[] recent = [.. intervals.Take((int)Math.Min(intervalCount, intervals.Length)).Order()];
            if (recent.Length < MinIntervals)
            {
                return 0;
            }

            // The lower quartile is one period even when most intervals hold a lost image.
            double period = recent[recent.Length / 4];
            double expected = recent.Sum(interval => Math.Max(1, Math.Floor(interval / period + Jitter)));
            return 1 - recent.Length / expected;
        }
    }

    /// <summary>The stamp to track the frame at, or null if it is counted out.</summary>
    public long? Accept(long stamp, long now)
    {
        hasChanged |= lastGiven is not null && stamp != lastGiven;
        framesWithStamp = stamp == lastGiven ? framesWithStamp + 1 : 1;
        lastGiven = stamp;

        // A recording may well start at zero, and one zero amid others is a glitch. Only a second zero shows a driver that sets none.
        Stamping = stamp == 0 && framesWithStamp > 1 ? Stamping.Zero
            : !hasChanged && framesWithStamp >= FrozenFrames ? Stamping.Constant
            : Stamping.Own;
        stamp = Stamping == Stamping.Own ? stamp : now;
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
            intervals[intervalCount % intervals.Length] = interval.Value;
            intervalCount++;
        }

        Last = stamp;
        return stamp;
    }
}
