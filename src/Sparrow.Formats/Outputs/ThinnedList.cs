namespace Sparrow.Formats.Outputs;

/// <summary>
/// An even sample of a stream of any length: whenever it is full, it drops every other item and takes half as many from then on.
/// </summary>
/// <param name="capacity">An even number.</param>
/// <param name="merge">Makes one of an item that is kept and its neighbour that is dropped. By default that is the first.</param>
internal sealed class ThinnedList<T>(int capacity, Func<T, T, T>? merge = null)
    where T : struct
{
    // The system backs these pages with memory only as they are filled.
    private readonly T[] items = GC.AllocateUninitializedArray<T>(capacity);
    private long offered;
    private long stride = 1;
    private int count;

    public ReadOnlySpan<T> Items => items.AsSpan(0, count);

    /// <summary>Whether the next item will be kept.</summary>
    public bool TakesNext => offered % stride == 0;

    public void Clear()
    {
        offered = 0;
        stride = 1;
        count = 0;
    }

    public void Add(T item)
    {
        bool isTaken = TakesNext;
        offered++;
        if (!isTaken)
        {
            return;
        }

        if (count == items.Length)
        {
            count /= 2;
            stride *= 2;
            for (int index = 0; index < count; index++)
            {
                items[index] = merge?.Invoke(items[2 * index], items[2 * index + 1]) ?? items[2 * index];
            }
        }

        items[count] = item;
        count++;
    }
}
