using Sparrow.Ros.Inputs;

namespace Sparrow.Ros.Tests.Inputs;

/// <summary>Times are in milliseconds. The camera takes an image each 50, and the watch is asked each 10.</summary>
public sealed class CameraWatchTests
{
    private const long Millisecond = 1_000_000;
    private const long Period = 50;
    private const long Never = long.MinValue;

    private readonly CameraWatch watch = new();
    private readonly List<long> missing = [];
    private readonly List<long> late = [];

    [Theory]
    [InlineData(0, 10, 1)]
    [InlineData(200, 10, 1)]
    [InlineData(30, 1000, 1)]
    [InlineData(30, 1000, 10)]
    public void WhileImagesComeNoneIsMissedHoweverLateSeldomOrSlow(long latency, long wheelPeriod, int slowdown)
    {
        Run(8000, latency, wheelPeriod, stamp => stamp, slowdown);

        Assert.Empty(missing);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void AGapIsFilledAtTheFrameRateAndTheFirstImageBackIsInTime(long latency)
    {
        Run(5000, latency, wheelPeriod: 10, stamp => stamp is > 2000 and < 4000 ? null : stamp);

        Assert.InRange(missing[^1], 3850, 3950);
        Assert.Equal(missing.Select((_, index) => 2050 + index * Period), missing);
        Assert.Empty(late);
    }

    [Fact]
    public void AFewLostImagesAreNoGap()
    {
        Run(3000, latency: 0, wheelPeriod: 10, stamp => stamp is > 2000 and < 2200 ? null : stamp);

        Assert.Empty(missing);
    }

    [Fact]
    public void OldImagesFromTheDriversBufferAreLateAndFreshOnesAreNot()
    {
        Run(5000, latency: 0, wheelPeriod: 10, stamp => stamp switch
        {
            > 2000 and < 4000 => null,
            4000 or 4050 => stamp - 1950,
            _ => stamp,
        });

        Assert.Equal([2050, 2100], late);
        Assert.False(watch.HasFallenBehind);
    }

    [Fact]
    public void ACameraWhoseClockStoodStillHasFallenBehind()
    {
        Run(9000, latency: 0, wheelPeriod: 10, stamp => stamp <= 2000 ? stamp : stamp < 7000 ? null : stamp - 4950);

        Assert.True(watch.HasFallenBehind);
    }

    [Theory]
    [InlineData(Never)]
    [InlineData(3_600_000 * Millisecond)]
    public void NothingIsMissedWithoutASensorOnTheCamerasClock(long newest)
    {
        Array.ForEach([0, Period, 2 * Period], stamp => watch.Saw(stamp * Millisecond, newest, Never, waited: 0));

        Assert.Null(watch.NextMissing(newest + 2000 * Millisecond, Never, now: 2000 * Millisecond));
        Assert.Null(watch.NextMissing(Never, long.MaxValue / 4, now: 2000 * Millisecond));
        Assert.NotNull(watch.NextMissing(newest, 2000 * Millisecond, now: 2000 * Millisecond));
    }

    private void Run(long duration, long latency, long wheelPeriod, Func<long, long?> stampOf, int slowdown = 1)
    {
        for (long time = 0; time < duration; time += 10)
        {
            long now = slowdown * time * Millisecond;
            long wheels = time / wheelPeriod * wheelPeriod * Millisecond;
            if (time >= latency && (time - latency) % Period == 0 && stampOf(time - latency) is long stamp)
            {
                if (watch.IsLate(stamp * Millisecond, now))
                {
                    late.Add(stamp);
                }
                else
                {
                    watch.Saw(stamp * Millisecond, wheels, Never, waited: 0);
                }
            }

            while (watch.NextMissing(wheels, Never, now) is long next)
            {
                missing.Add(next / Millisecond);
            }
        }
    }
}
