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
    public const int Capacity = 8;

    /// <summary>After so many frames in a row that were waiting already, the consumer is too slow, not just late.</summary>
    public const int OverloadFrames = 2 * Capacity;

    private static readonly TimeSpan MaxExposureWait = TimeSpan.FromMilliseconds(30), MaxAge = TimeSpan.FromMilliseconds(500);

    private readonly object gate = new();
    private readonly Queue<Frame> waiting = new(Capacity + 1);
    private readonly Stack<Frame> free = new();
    private readonly ExposurePairer exposures = new();
    private int framesBehind, framesWithoutExposure = Capacity;
    private bool isClosed, isHeld;

    /// <summary>Frames that gave way to newer ones.</summary>
    public long Dropped { get; private set; }

    /// <summary>Whether one of the last few frames had an exposure.</summary>
    public bool HasExposures => framesWithoutExposure < Capacity;

    public Frame Rent()
    {
        lock (gate)
        {
            return free.TryPop(out Frame? frame) ? frame : new();
        }
    }

    public void Return(Frame frame)
    {
        lock (gate)
        {
            free.Push(frame);
        }
    }

    public void Add(Frame frame)
    {
        lock (gate)
        {
            waiting.Enqueue(frame);
            if (waiting.Count > Capacity)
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
    public Frame? Take()
    {
        lock (gate)
        {
            framesBehind = Math.Min(framesBehind, OverloadFrames) + 1;
            while (!isClosed)
            {
                while (!isHeld && waiting.Count > 1 && (framesBehind > OverloadFrames || Stopwatch.GetElapsedTime(waiting.Peek().Arrival) > MaxAge))
                {
                    DropOldest();
                }

                TimeSpan wait = TimeToWait();
                if (wait == TimeSpan.Zero)
                {
                    return Pair(waiting.Dequeue());
                }

                Monitor.Wait(gate, wait);
                framesBehind = 0;
            }

            return null;
        }
    }

    private TimeSpan TimeToWait()
    {
        if (isHeld || !waiting.TryPeek(out Frame? oldest))
        {
            return Timeout.InfiniteTimeSpan;
        }

        TimeSpan left = MaxExposureWait - Stopwatch.GetElapsedTime(oldest.Arrival);
        return left.TotalMilliseconds >= 1 && exposures.ShouldWait(oldest.Header.Stamp) ? left : TimeSpan.Zero;
    }

    private Frame Pair(Frame frame)
    {
        frame.Exposure = exposures.Take(frame.Header.Stamp) * frame.Header.Gain;
        framesWithoutExposure = frame.Exposure > 0 ? 0 : Math.Min(framesWithoutExposure + 1, Capacity);
        return frame;
    }

    private void DropOldest()
    {
        free.Push(waiting.Dequeue());
        Dropped++;
    }
}
