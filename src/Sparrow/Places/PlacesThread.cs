using System.Runtime.InteropServices;
using Sparrow.Threading;

namespace Sparrow.Places;

/// <summary>Does one job at a time beside the tracking and at a lower priority, or in turn with it.</summary>
internal sealed partial class PlacesThread : IDisposable
{
    /// <summary>On Linux's scale. It gets about a quarter of a core that the odometry wants too.</summary>
    private const int Niceness = 5;

    private readonly JobThread<Action>? thread;
    private volatile Exception? failure;

    /// <param name="isLive">False to do each job at once, on the caller's thread.</param>
    public PlacesThread(bool isLive)
    {
        thread = isLive ? new("sparrow places", capacity: 1, Work) : null;
        if (OperatingSystem.IsLinux())
        {
            thread?.Submit(() => _ = Nice(Niceness));
            thread?.Drain();
        }
    }

    /// <summary>Whether it would take a job.</summary>
    public bool IsIdle => thread is not { Count: > 0 };

    /// <summary>What a job on its own thread has thrown, if one has.</summary>
    public Exception? Failure => failure;

    /// <summary>Only while it is idle.</summary>
    public void Begin(Action job)
    {
        if (thread is null)
        {
            job();
        }
        else
        {
            thread.Submit(job);
        }
    }

    public void WaitUntilIdle() => thread?.Drain();

    public void Dispose() => thread?.Dispose();

    /// <summary>.NET ignores a thread's priority on Linux, where this call changes that of the calling thread alone.</summary>
    [LibraryImport("libc", EntryPoint = "nice")]
    private static partial int Nice(int increment);

    /// <summary>The odometry goes on without the map, so a failure is kept and not thrown.</summary>
    private void Work(Action job)
    {
        try
        {
            job();
        }
        catch (Exception exception)
        {
            failure = exception;
        }
    }
}
