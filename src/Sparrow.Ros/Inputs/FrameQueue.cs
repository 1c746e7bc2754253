using System.Diagnostics;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Inputs;

/// <summary>
/// Hands frames from the graph's thread to the tracking thread, each with its exposure. A short stall is caught up with.
/// A consumer that stays behind gets only the newest frame, so it stays current.
/// </summary>
internal sealed class FrameQueue
{
    /// <summary>Half a second at 60 Hz: starting a map can take that long, and the frames just after it are needed most.</summary>
    public const int Capacity = 32;

    /// <summary>Of all waiting frames together, which holds the queue to 100 MB however large the images are.</summary>
    private const long MaxPixels = 50_000_000;

    /// <summary>In frames: a few lost messages do not mean that exposures have stopped.</summary>
    private const int ExposureMemory = 8;

    /// <summary>About one frame. A driver sends the exposure just before its image, or just after.</summary>
    private static readonly TimeSpan MaxExposureWait = TimeSpan.FromMilliseconds(30);

    /// <summary>The longest stall that is caught up with: an older pose is of no use to a controller.</summary>
    private static readonly TimeSpan MaxAge = TimeSpan.FromMilliseconds(500);

    /// <summary>A consumer that has not caught up for so long is too slow, not just late.</summary>
    private static readonly TimeSpan Overload = TimeSpan.FromSeconds(1);

    private readonly object gate = new();
    private readonly Queue<ReceivedImage> waiting = new(Capacity + 1);
    private readonly Stack<ReceivedImage> free = new();
    private readonly ExposurePairer exposures = new();
    private int framesWithoutExposure = ExposureMemory;

    /// <summary>The arrival of the first frame that was taken since the consumer last had to wait.</summary>
    private long? busySince;
    private volatile bool isClosed;
    private bool isHeld;

    /// <summary>Frames that gave way to newer ones.</summary>
    public long Dropped { get; private set; }

    public bool IsClosed => isClosed;

    public bool IsEmpty
    {
        get
        {
            lock (gate)
            {
                return waiting.Count == 0;
            }
        }
    }

    /// <summary>Whether one of the last few frames had an exposure.</summary>
    public bool HasExposures => framesWithoutExposure < ExposureMemory;

    public ReceivedImage Rent()
    {
        lock (gate)
        {
            return free.TryPop(out ReceivedImage? frame) ? frame : new();
        }
    }

    public void Return(ReceivedImage frame)
    {
        lock (gate)
        {
            free.Push(frame);
        }
    }

    public void Add(ReceivedImage frame)
    {
        lock (gate)
        {
            waiting.Enqueue(frame);
            long room = Math.Clamp(MaxPixels / Math.Max(frame.Pixels.Image.Width * frame.Pixels.Image.Height, 1), 1, Capacity);
            while (waiting.Count > room)
            {
                DropOldest();
            }

            Monitor.Pulse(gate);
        }
    }

    public void Add(ExposureMessage exposure)
    {
        lock (gate)
        {
            exposures.Add(exposure);
            Monitor.Pulse(gate);
        }
    }

    /// <summary>While frames are held, the newest few wait here, for what they need and has not come yet.</summary>
    public void Hold(bool hold)
    {
        lock (gate)
        {
            isHeld = hold;
            Monitor.Pulse(gate);
        }
    }

    public void Close()
    {
        lock (gate)
        {
            isClosed = true;
            Monitor.Pulse(gate);
        }
    }

    /// <summary>Waits for a frame, to be returned after use. Null once the queue is closed.</summary>
    public ReceivedImage? Take() => Take(Timeout.InfiniteTimeSpan);

    /// <summary>The same, but null too if no frame has come within a time, or sooner.</summary>
    public ReceivedImage? Take(TimeSpan patience)
    {
        lock (gate)
        {
            while (!isClosed)
            {
                while (!isHeld && waiting.Count > 1 && IsStale(waiting.Peek()))
                {
                    DropOldest();
                }

                TimeSpan wait = TimeToWait();
                if (wait == TimeSpan.Zero)
                {
                    busySince ??= waiting.Peek().Arrival;
                    return Pair(waiting.Dequeue());
                }

                Monitor.Wait(gate, wait == Timeout.InfiniteTimeSpan ? patience : wait);
                busySince = null;
                if (patience != Timeout.InfiniteTimeSpan && (isHeld || waiting.Count == 0))
                {
                    break;
                }
            }

            return null;
        }
    }

    private bool IsStale(ReceivedImage frame) =>
        Stopwatch.GetElapsedTime(frame.Arrival) > MaxAge
        || Stopwatch.GetElapsedTime(busySince ?? frame.Arrival, frame.Arrival) > Overload;

    private TimeSpan TimeToWait()
    {
        if (isHeld || !waiting.TryPeek(out ReceivedImage? oldest))
        {
            return Timeout.InfiniteTimeSpan;
        }

        TimeSpan left = MaxExposureWait - Stopwatch.GetElapsedTime(oldest.Arrival);
        return left.TotalMilliseconds >= 1 && exposures.ShouldWait(oldest.Header.Stamp) ? left : TimeSpan.Zero;
    }

    private ReceivedImage Pair(ReceivedImage frame)
    {
        frame.Exposure = exposures.Take(frame.Header.Stamp) * frame.Header.Gain;
        framesWithoutExposure = frame.Exposure > 0 ? 0 : Math.Min(framesWithoutExposure + 1, ExposureMemory);
        return frame;
    }

    private void DropOldest()
    {
        free.Push(waiting.Dequeue());
        Dropped++;
    }
}
