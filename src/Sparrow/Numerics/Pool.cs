namespace Sparrow.Numerics;

/// <summary>Objects that are used again and again, so that a steady run allocates nothing. Safe across threads.</summary>
internal sealed class Pool<T>(Func<T> create)
    where T : class
{
    private readonly Stack<T> free = new(64);
    private T? reserved;

    /// <summary>Makes objects ahead of their use.</summary>
    public Pool<T> Filled(int count)
    {
        for (int made = 0; made < count; made++)
        {
            Return(create());
        }

        return this;
    }

    public T Rent()
    {
        T? item;
        lock (free)
        {
            if (free.TryPop(out item) && item == reserved)
            {
                free.TryPop(out item);
                free.Push(reserved);
            }
        }

        return item ?? create();
    }

    /// <summary>Keeps one object from being rented, even after it is returned, in place of the last that was reserved.</summary>
    public void Reserve(T? item)
    {
        lock (free)
        {
            reserved = item;
        }
    }

    public void Return(T item)
    {
        lock (free)
        {
            free.Push(item);
        }
    }
}
