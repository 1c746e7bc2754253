namespace Sparrow.Sensors;

/// <summary>The stamps from which and up to which a sensor's readings are held.</summary>
internal readonly record struct Coverage(long From, long To);

/// <summary>A sensor's recent readings, in stamp order. They are numbered from the first that was ever added. Its owner locks it.</summary>
internal sealed class Readings<T>(SensorSettings settings)
    where T : struct
{
    /// <summary>The ring doubles from the first size until it spans the retention, or holds that of a sensor at 3 kHz.</summary>
    private const int FirstCapacity = 1 << 10, LargestCapacity = 1 << 17;

    private long[] stamps = new long[FirstCapacity];
    private T[] values = new T[FirstCapacity];
    private long next;

    public long Oldest { get; private set; }

    public long Newest => next - 1;

    public long Count => next - Oldest;

    public long? NewestStamp => Count > 0 ? Stamp(Newest) : null;

    /// <summary>The stamps of the oldest and the newest reading.</summary>
    public Coverage? Coverage => Count > 0 ? new(Stamp(Oldest), Stamp(Newest)) : null;

    public T this[long number] => values[number % values.Length];

    public long Stamp(long number) => stamps[number % stamps.Length];

    /// <summary>Seconds from the reading before.</summary>
    public double Gap(long number) => Stamps.Seconds(Stamp(number) - Stamp(number - 1));

    /// <summary>Whether a reading with this stamp may be added. If the clock has been set back, all others are forgotten.</summary>
    public bool Admit(long stamp)
    {
        if (NewestStamp is not { } newest || stamp > newest)
        {
            return true;
        }

        bool isSetBack = Stamps.Seconds(newest) - Stamps.Seconds(stamp) > settings.ClockReset;
        Oldest = isSetBack ? next : Oldest;
        return isSetBack;
    }

    public void Add(long stamp, in T value)
    {
        if (Count == values.Length && Count < LargestCapacity && Stamps.Seconds(stamp - Stamp(Oldest)) < settings.Retention)
        {
            // Each reading then lies at its number modulo the new length too.
            stamps = [.. stamps, .. stamps];
            values = [.. values, .. values];
        }

        stamps[next % stamps.Length] = stamp;
        values[next % values.Length] = value;
        next++;
        Oldest = Math.Max(Oldest, next - values.Length);
    }

    public void RemoveNewest() => next--;

    /// <summary>The later of the two readings around a stamp, or of the two nearest to it. There must be two.</summary>
    public long After(long stamp)
    {
        long low = Oldest + 1;
        long high = Newest;
        while (low < high)
        {
            long middle = (low + high) / 2;
            if (Stamp(middle) < stamp)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>How far a stamp lies from the reading before this one towards this one: 0 to 1 between them.</summary>
    public double Share(long number, long stamp) => (double)(stamp - Stamp(number - 1)) / (Stamp(number) - Stamp(number - 1));

    /// <summary>In seconds: how far a span reaches beyond the readings, on either side.</summary>
    public double Beyond(long from, long to) =>
        Math.Max(0, Math.Max(Stamps.Seconds(Stamp(Oldest)) - Stamps.Seconds(from), Stamps.Seconds(to) - Stamps.Seconds(Stamp(Newest))));
}
