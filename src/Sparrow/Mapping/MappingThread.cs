using Sparrow.Sensors;
using Sparrow.Threading;
using Sparrow.Tracking;

namespace Sparrow.Mapping;

/// <summary>Runs the mapping beside the tracking, or in turn with it.</summary>
internal sealed class MappingThread : IDisposable
{
    private static readonly MappingSettings Settings = MappingSettings.Default;

    private readonly JobThread<Job>? thread;

    /// <param name="isLive">False to do each job at once, on the caller's thread.</param>
    public MappingThread(bool isLive) => thread = isLive ? new("sparrow mapping", Settings.QueueCapacity, Work) : null;

    /// <summary>Has a map take a tracked frame. It waits if the queue is full.</summary>
    public void Submit(Map map, Frame frame, in TrackedFrame tracked)
    {
        if (thread is null)
        {
            map.Add(frame, tracked);
            return;
        }

        thread.WaitForFewerThan(Settings.QueueCapacity);
        thread.Submit(new(map, frame, tracked));
    }

    /// <summary>Waits until every frame that was submitted has been mapped.</summary>
    public void Drain() => thread?.Drain();

    public void Dispose() => thread?.Dispose();

    private void Work(Job job) => job.Map.Add(job.Frame, job.Tracked, isBehind: thread?.Count > Settings.LongestRelaxedQueue);

    private readonly record struct Job(Map Map, Frame Frame, TrackedFrame Tracked);
}
