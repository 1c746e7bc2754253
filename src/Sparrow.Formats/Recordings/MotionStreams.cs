namespace Sparrow.Formats.Recordings;

/// <summary>Puts a recording's wheels and IMU in step with its frames, and marks the frames that are missing between two.</summary>
/// <param name="wheels">Each reading with the time of its recording.</param>
/// <param name="imu">Likewise.</param>
internal sealed class MotionStreams(IEnumerable<(long Time, Reading Reading)> wheels, IEnumerable<(long Time, Reading Reading)> imu)
    : IDisposable
{
    /// <summary>A sensor that reports once a second is still running.</summary>
    private const long LongestWait = 3 * TimeUnit.Second / 2;

    private readonly SideStream<Reading>[] streams = [Stream(wheels), Stream(imu)];
    private readonly FrameRate rate = new();

    /// <summary>All that comes between the last frame and the next, which was recorded at a time.</summary>
    public IEnumerable<Reading> Before(long time, long stamp)
    {
        IEnumerable<Reading> gap = stamp - rate.LastStamp > rate.Silence ? Gap(rate.LastStamp!.Value, rate.Period!.Value, time, stamp) : [];
        rate.Add(stamp);
        return gap.Concat(Beyond(time, stamp));
    }

    public void Dispose() => Array.ForEach(streams, stream => stream.Dispose());

    private static SideStream<Reading> Stream(IEnumerable<(long Time, Reading Reading)> readings) =>
        new(readings.Select(recorded => (recorded.Time, recorded.Reading.Stamp, recorded.Reading)));

    private IEnumerable<Reading> Beyond(long time, long stamp) => streams.SelectMany(stream => stream.UpTo(time, stamp + 1));

    private IEnumerable<Reading> Gap(long lastStamp, long period, long time, long stamp)
    {
        long missing = lastStamp + period;
        while (missing < stamp - period / 2)
        {
            foreach (Reading reading in Beyond(time - (stamp - missing), missing))
            {
                yield return reading;
            }

            if (streams.Min(stream => stream.FirstFrom(missing)) is not long heard)
            {
                yield break;
            }

            if (heard - missing > LongestWait)
            {
                missing = heard;
                continue;
            }

            yield return new MissingFrame(missing);
            missing += period;
        }
    }
}
