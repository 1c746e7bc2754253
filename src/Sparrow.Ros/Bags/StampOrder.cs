using Sparrow.Ros.Cdr;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Bags;

/// <summary>Sorts a topic whose messages were published or stored slightly out of order, by holding a few back.</summary>
internal sealed class StampOrder
{
    /// <summary>What is held: a second of a fast IMU, or of a small camera; and of large images still a few.</summary>
    private const int MostMessages = 256;
    private const int FewestMessages = 4;
    private const int MostBytes = 8 << 20;

    /// <summary>A stamp that is further behind is from a clock that was set back, and stays where it is.</summary>
    private const long LongestDisorder = CommonFields.Second;

    /// <summary>By stamp, and then as they came.</summary>
    private readonly PriorityQueue<BagMessage, (long Stamp, long Number)> held = new();
    private byte[] spare = [];
    private long heldBytes;

    private bool IsFull => held.Count >= MostMessages || (held.Count >= FewestMessages && heldBytes >= MostBytes);

    /// <summary>For messages that begin with a header. Each is valid until the next is read.</summary>
    public static IEnumerable<BagMessage> Sort(IEnumerable<BagMessage> messages)
    {
        StampOrder order = new();
        long number = 0;
        long newest = 0;
        foreach (BagMessage message in messages)
        {
            long stamp = StampOf(message) ?? newest;
            bool isSetBack = stamp < newest - LongestDisorder;
            while (isSetBack ? order.held.Count > 0 : order.IsFull)
            {
                yield return order.TakeOldest();
            }

            newest = isSetBack ? stamp : Math.Max(newest, stamp);
            order.Hold(message, stamp, number++);
        }

        while (order.held.Count > 0)
        {
            yield return order.TakeOldest();
        }
    }

    /// <summary>Null for a message that has none, or is too damaged to tell.</summary>
    private static long? StampOf(BagMessage message)
    {
        const int StampSize = 8;
        if (message.Data.Count < CdrReader.HeaderSize + StampSize || message.Data.AsSpan() is not [0, 0 or 1, ..])
        {
            return null;
        }

        CdrReader reader = new(message.Data);
        return reader.ReadStamp() is not 0 and long stamp ? stamp : null;
    }

    private void Hold(BagMessage message, long stamp, long number)
    {
        // Compressed images differ in size, so a little to spare lets the same memory serve the next ones.
        int size = message.Data.Count;
        byte[] memory = spare.Length >= size ? spare : new byte[size + size / 4];
        spare = [];
        message.Data.CopyTo(memory);
        heldBytes += memory.Length;
        held.Enqueue(message with { Data = new(memory, 0, size) }, (stamp, number));
    }

    private BagMessage TakeOldest()
    {
        BagMessage message = held.Dequeue();
        spare = message.Data.Array!;
        heldBytes -= spare.Length;
        return message;
    }
}
