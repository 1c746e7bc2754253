namespace Sparrow.Formats.Outputs;

/// <summary>
/// An even sample of a stream of any length: whenever it is full, it drops every other item and takes half as many from then on.
/// </summary>
/// <param name="capacity">An even number.</param>
internal sealed class ThinnedList<T>(int capacity)
    where T : struct
{
    // The system backs these pages with memory only as they are filled.
    private readonly T[] items = GC.AllocateUninitializedArray<T>(capacity);
    private long offered;
    private long stride = 1;
    private int count;

    public ReadOnlySpan<T> Items => items.AsSpan(0, count);

    public void Add(T item)
    {
        bool isTaken = offered % stride == 0;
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
                items[index] = items[2 * index];
            }
        }

        items[count] = item;
        count++;
    }
}
