using Sparrow.Sensors;
using Sparrow.Threading;
using Sparrow.Tracking;

namespace Sparrow.Mapping;

/// <summary>Runs the mapping beside the tracking, or in turn with it.</summary>
internal sealed class MappingThread : IDisposable
{
    private readonly MappingSettings settings;
    private readonly JobThread<Job>? thread;

    /// <param name="isLive">False to do each job at once, on the caller's thread.</param>
    /// <param name="settings">The queue's lengths.</param>
    public MappingThread(bool isLive, MappingSettings settings)
    {
        this.settings = settings;
        thread = isLive ? new("sparrow mapping", settings.QueueCapacity, Work) : null;
    }

    /// <summary>Has a map take a tracked frame. It waits if the queue is full.</summary>
    public void Submit(Map map, Frame frame, in TrackedFrame tracked)
    {
        if (thread is null)
        {
            map.Add(frame, tracked);
            return;
        }

        thread.WaitForFewerThan(settings.QueueCapacity);
        thread.Submit(new(map, frame, tracked));
    }

    /// <summary>Waits until every frame that was submitted has been mapped.</summary>
    public void Drain() => thread?.Drain();

    public void Dispose() => thread?.Dispose();

    private void Work(Job job) => job.Map.Add(job.Frame, job.Tracked, isBehind: thread?.Count > settings.LongestRelaxedQueue);

    private readonly record struct Job(Map Map, Frame Frame, TrackedFrame Tracked);
}
