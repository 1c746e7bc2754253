namespace Sparrow.Numerics;

/// <summary>Objects that are used again and again, so that a steady run allocates nothing. Safe across threads.</summary>
internal sealed class Pool<T>(Func<T> create)
    where T : class
{
    private readonly Stack<T> free = new(64);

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
        lock (free)
        {
            return free.TryPop(out T? item) ? item : create();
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
