namespace Sparrow.Sensors;

/// <summary>A sensor's recent readings, in stamp order. They are numbered from the first that was ever added. Its owner locks it.</summary>
internal sealed class Readings<T>
    where T : struct
{
    private static readonly SensorSettings Settings = SensorSettings.Default;

    private readonly long[] stamps = new long[Settings.Capacity];
    private readonly T[] values = new T[Settings.Capacity];
    private long next;

    public long Oldest { get; private set; }

    public long Newest => next - 1;

    public long Count => next - Oldest;

    public long? NewestStamp => Count > 0 ? Stamp(Newest) : null;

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

        bool isSetBack = Stamps.Seconds(newest) - Stamps.Seconds(stamp) > Settings.ClockReset;
        Oldest = isSetBack ? next : Oldest;
        return isSetBack;
    }

    public void Add(long stamp, in T value)
    {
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
