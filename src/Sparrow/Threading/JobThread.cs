using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Sparrow.Threading;

/// <summary>A thread that does one caller's jobs in their order. Handing one over allocates nothing.</summary>
internal sealed class JobThread<TJob> : IDisposable
    where TJob : notnull
{
    /// <summary>A job stays in the queue while it is worked on.</summary>
    private readonly Queue<TJob> queue;
    private readonly Action<TJob> work;
    private readonly Thread thread;
    private ExceptionDispatchInfo? failure;
    private bool isStopping;

    /// <param name="name">The thread's.</param>
    /// <param name="capacity">How many jobs to make room for.</param>
    /// <param name="work">Does a job. What it throws is thrown again to the caller, whose owner can report it.</param>
    public JobThread(string name, int capacity, Action<TJob> work)
    {
        this.work = work;
        queue = new(capacity);
        thread = new(Run) { Name = name, IsBackground = true };
        thread.Start();
    }

    /// <summary>How many jobs are not done yet.</summary>
    public int Count
    {
        get
        {
            lock (queue)
            {
                return queue.Count;
            }
        }
    }

    public void Submit(in TJob job)
    {
        lock (queue)
        {
            ThrowIfStopped();
            queue.Enqueue(job);
            Monitor.PulseAll(queue);
        }
    }

    public void WaitForFewerThan(int jobs)
    {
        lock (queue)
        {
            while (queue.Count >= jobs && failure is null && !isStopping)
            {
                Monitor.Wait(queue);
            }

            ThrowIfStopped();
        }
    }

    /// <summary>Waits until every job is done.</summary>
    public void Drain() => WaitForFewerThan(1);

    /// <summary>Waits for the present job, and leaves the others undone.</summary>
    public void Dispose()
    {
        lock (queue)
        {
            isStopping = true;
            Monitor.PulseAll(queue);
        }

        thread.Join();
    }

    private void ThrowIfStopped()
    {
        failure?.Throw();
        ObjectDisposedException.ThrowIf(isStopping, this);
    }

    private void Run()
    {
        try
        {
            while (WaitForJob(out TJob? job))
            {
                work(job);
                lock (queue)
                {
                    queue.Dequeue();
                    Monitor.PulseAll(queue);
                }
            }
        }
        catch (Exception exception)
        {
            lock (queue)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
                Monitor.PulseAll(queue);
            }
        }
    }

    /// <returns>False when it is time to stop.</returns>
    private bool WaitForJob([MaybeNullWhen(false)] out TJob job)
    {
        lock (queue)
        {
            while (queue.Count == 0 && !isStopping)
            {
                Monitor.Wait(queue);
            }

            return queue.TryPeek(out job) && !isStopping;
        }
    }
}
