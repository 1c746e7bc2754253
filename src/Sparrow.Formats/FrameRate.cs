namespace Sparrow.Formats;

/// <summary>A camera's usual interval, and the silence after which it has stopped. Times are in nanoseconds.</summary>
internal sealed class FrameRate
{
    /// <summary>In periods. The tracker steps over fewer lost frames by itself.</summary>
    private const int SilentPeriods = 4;

    /// <summary>A busy computer holds images back for nearly as long, however fast the camera is.</summary>
    private const long ShortestSilence = 250_000_000;

    /// <summary>No controller needs poses more often than 100 times a second, and none can do with fewer than one.</summary>
    private const long ShortestPeriod = 10_000_000;
    private const long LongestPeriod = 1_000_000_000;

    /// <summary>The median of this many is not moved by a few gaps or bursts.</summary>
    private readonly long[] intervals = new long[15];
    private long count;

    public long? LastStamp { get; private set; }

    /// <summary>Null until two frames have come.</summary>
    public long? Period { get; private set; }

    public long? Silence => Period is long period ? Math.Max(SilentPeriods * period, ShortestSilence) : null;

    public void Add(long stamp)
    {
        if (stamp - LastStamp is > 0 and long interval)
        {
            intervals[count % intervals.Length] = interval;
            count++;
            Span<long> sorted = stackalloc long[(int)Math.Min(count, intervals.Length)];
            intervals.AsSpan(0, sorted.Length).CopyTo(sorted);
            sorted.Sort();
            Period = Math.Clamp(sorted[(sorted.Length - 1) / 2], ShortestPeriod, LongestPeriod);
        }

        LastStamp = stamp;
    }
}
