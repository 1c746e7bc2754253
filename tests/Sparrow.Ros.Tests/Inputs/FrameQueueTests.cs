using System.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Tests.Inputs;

public sealed class FrameQueueTests
{
    private const long Period = 30_000_000;

    /// <summary>Frames that span a little more than a second.</summary>
    private const int OverloadedAfter = 34;

    private readonly FrameQueue queue = new();
    private readonly long start = Stopwatch.GetTimestamp();
    private int added;

    [Fact]
    public void AShortStallIsCaughtUpWithAndALongOneDropsTheOldest()
    {
        Add(FrameQueue.Capacity + 3);

        Assert.Equal(Enumerable.Range(4, FrameQueue.Capacity), Enumerable.Range(0, FrameQueue.Capacity).Select(_ => Take()));
        Assert.Equal(3, queue.Dropped);
    }

    [Fact]
    public void AConsumerThatStaysTooSlowGetsTheNewestFrame()
    {
        int[] lags = [.. Enumerable.Range(0, 50).Select(_ => Add(2) - Take())];

        Assert.All(lags.Skip(OverloadedAfter), lag => Assert.Equal(0, lag));
        Assert.Equal(50, queue.Dropped);
        Assert.InRange(lags.Max(), 10, FrameQueue.Capacity);
    }

    [Fact]
    public void StaleFramesGiveWay()
    {
        Add(3, arrivesIn: -2);

        Assert.Equal((3, 2), (Take(), queue.Dropped));
    }

    [Fact]
    public async Task AFrameWaitsForItsExposureButNotForEver()
    {
        queue.Add(new ExposureMessage(Period, 4));
        Add(2);
        Assert.Equal(4, queue.Take()!.Exposure);

        Task<ReceivedImage?> second = Task.Run(queue.Take);
        queue.Add(new ExposureMessage(2 * Period, 5));
        Assert.Equal(5, (await second)!.Exposure);

        Add(1, arrivesIn: 0);
        Assert.Equal(0, (await Task.Run(queue.Take).WaitAsync(Patience.Limit))!.Exposure);
    }

    [Fact]
    public void WheelReadingsStayInOrderAndWithinASecondOfTheFrames()
    {
        ReadingQueue<Pose> wheels = new();
        List<long> taken = [];
        void Step(long frame, params long[] readings)
        {
            Array.ForEach(readings, reading => wheels.Add(reading * Period, Pose.Identity));
            while (wheels.TryTake(frame * Period, out (long Stamp, Pose) reading))
            {
                taken.Add(reading.Stamp / Period);
            }
        }

        Step(frame: 100, 100, 101, 101, 99, 102, 140);
        Step(frame: 1, 1, 2);

        Assert.Equal([100, 101, 102, 1, 2], taken);
    }

    /// <summary>By default frames arrive far in the future, so that they do not age however slowly the test runs.</summary>
    private int Add(int count, int arrivesIn = 600)
    {
        for (int index = 0; index < count; index++)
        {
            ReceivedImage frame = queue.Rent();
            added++;
            frame.Header = new(added * Period, "camera", 1);
            frame.Arrival = start + arrivesIn * Stopwatch.Frequency + added * Period * Stopwatch.Frequency / CommonFields.Second;
            queue.Add(frame);
        }

        return added;
    }

    private int Take() => (int)(queue.Take()!.Header.Stamp / Period);
}
