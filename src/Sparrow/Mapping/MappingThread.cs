using System.Runtime.ExceptionServices;
using Sparrow.Sensors;
using Sparrow.Tracking;

namespace Sparrow.Mapping;

/// <summary>Runs the mapping beside the tracking, or in turn with it.</summary>
internal sealed class MappingThread : IDisposable
{
    private static readonly MappingSettings Settings = MappingSettings.Default;

    /// <summary>A job stays in the queue while it is worked on.</summary>
    private readonly Queue<Job> queue = new(Settings.QueueCapacity);
    private readonly Thread? thread;
    private ExceptionDispatchInfo? failure;
    private bool isStopping;

    /// <param name="isLive">False to do each job at once, on the caller's thread.</param>
    public MappingThread(bool isLive)
    {
        thread = isLive ? new(Run) { Name = "sparrow mapping", IsBackground = true } : null;
        thread?.Start();
    }

    /// <summary>Has a map take a tracked frame. It waits if the queue is full.</summary>
    public void Submit(Map map, Frame frame, in TrackedFrame tracked)
    {
        if (thread is null)
        {
            map.Add(frame, tracked);
            return;
        }

        lock (queue)
        {
            WaitForFewerThan(Settings.QueueCapacity);
            queue.Enqueue(new(map, frame, tracked));
            Monitor.PulseAll(queue);
        }
    }

    /// <summary>Waits until every frame that was submitted has been mapped.</summary>
    public void Drain()
    {
        lock (queue)
        {
            WaitForFewerThan(1);
        }
    }

    public void Dispose()
    {
        lock (queue)
        {
            isStopping = true;
            Monitor.PulseAll(queue);
        }

        thread?.Join();
    }

    private void WaitForFewerThan(int jobs)
    {
        while (queue.Count >= jobs && failure is null && !isStopping)
        {
            Monitor.Wait(queue);
        }

        failure?.Throw();
        ObjectDisposedException.ThrowIf(isStopping, this);
    }

    private void Run()
    {
        try
        {
            while (WaitForJob(out Job job, out bool isBehind))
            {
                job.Map.Add(job.Frame, job.Tracked, isBehind);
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

    /// <returns>False when it is time to stop.</returns>
    private bool WaitForJob(out Job job, out bool isBehind)
    {
        lock (queue)
        {
            while (queue.Count == 0 && !isStopping)
            {
                Monitor.Wait(queue);
            }

            isBehind = queue.Count > Settings.LongestRelaxedQueue;
            return queue.TryPeek(out job) && !isStopping;
        }
    }

    private readonly record struct Job(Map Map, Frame Frame, TrackedFrame Tracked);
}
