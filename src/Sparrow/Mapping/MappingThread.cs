using System.Runtime.ExceptionServices;
using Sparrow.Frames;

namespace Sparrow.Mapping;

/// <summary>Runs a mapper beside the tracker, or in turn with it.</summary>
internal sealed class MappingThread : IDisposable
{
    /// <summary>With this many frames waiting the tracker waits too, so that the caller drops frames instead of falling behind.</summary>
    public const int Capacity = 6;

    private readonly Queue<Frame> queue = new(Capacity);
    private readonly Thread? thread;
    private ExceptionDispatchInfo? failure;
    private bool stopping;

    public MappingThread(Mapper mapper, bool live)
    {
        Mapper = mapper;
        thread = live ? new(Run) { Name = "sparrow mapping", IsBackground = true } : null;
        thread?.Start();
    }

    /// <summary>Only for use while it is <see cref="Idle"/>, or once the thread has stopped.</summary>
    public Mapper Mapper { get; }

    public void Submit(Frame frame)
    {
        if (thread is null)
        {
            Mapper.Add(frame);
            return;
        }

        lock (queue)
        {
            WaitForFewerThan(Capacity);
            queue.Enqueue(frame);
            Monitor.PulseAll(queue);
        }
    }

    /// <summary>Waits for the mapper to fall idle. It is then the caller's, until the next <see cref="Submit"/>.</summary>
    public Mapper Idle()
    {
        lock (queue)
        {
            WaitForFewerThan(1);
        }

        return Mapper;
    }

    public void Dispose()
    {
        lock (queue)
        {
            stopping = true;
            Monitor.PulseAll(queue);
        }

        thread?.Join();
    }

    private void WaitForFewerThan(int frames)
    {
        while (queue.Count >= frames && failure is null && !stopping)
        {
            Monitor.Wait(queue);
        }

        failure?.Throw();
        ObjectDisposedException.ThrowIf(stopping, this);
    }

    private void Run()
    {
        try
        {
            while (Next() is var (frame, hurry))
            {
                Mapper.Add(frame, hurry);
                lock (queue)
                {
                    queue.Dequeue();
                    Monitor.PulseAll(queue);
                }
            }
        }
        catch (Exception exception)
        {
            // It is thrown again on the tracking thread, whose owner can report it.
            lock (queue)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
                Monitor.PulseAll(queue);
            }
        }
    }

    /// <summary>The frame stays in the queue while it is worked on.</summary>
    private (Frame Frame, bool Hurry)? Next()
    {
        lock (queue)
        {
            while (queue.Count == 0 && !stopping)
            {
                Monitor.Wait(queue);
            }

            return stopping ? null : (queue.Peek(), queue.Count > 2);
        }
    }
}
