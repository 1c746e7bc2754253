using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Inputs;

/// <summary>Hands a sensor's readings from the graph's thread to the tracking thread, in order and in step with the frames.</summary>
internal sealed class ReadingQueue<T>
{
    /// <summary>In readings: two seconds of the fastest IMU, which is longer than any frame waits.</summary>
    private const int Capacity = 4096;

    private readonly Lock gate = new();
    private readonly Queue<(long Stamp, T Value)> readings = new(Capacity);

    public long Newest { get; private set; } = long.MinValue;

    public void Add(long stamp, T value)
    {
        lock (gate)
        {
            if (stamp + StampGuard.JumpBack < Newest)
            {
                readings.Clear();
            }
            else if (stamp <= Newest)
            {
                return;
            }

            if (readings.Count == Capacity)
            {
                readings.Dequeue();
            }

            readings.Enqueue((stamp, value));
            Newest = stamp;
        }
    }

    /// <summary>Takes the oldest reading, unless it is more than a second ahead of the frame.</summary>
    public bool TryTake(long frameStamp, out (long Stamp, T Value) reading)
    {
        lock (gate)
        {
            return readings.TryPeek(out reading) && reading.Stamp <= frameStamp + CommonFields.Second && readings.TryDequeue(out reading);
        }
    }
}
