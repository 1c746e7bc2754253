using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Threading;

namespace Sparrow.Starting;

/// <summary>
/// Runs the <see cref="Starter"/> beside the tracking, or in turn with it. Making a map takes as long as several frames, and the pose
/// from the other sensors does not wait for that. The map catches up with those frames here, and is handed over with the next.
/// </summary>
internal sealed class StartingThread : IDisposable
{
    private readonly StartSettings settings;

    /// <summary>It belongs to the thread while that has jobs, and to the caller otherwise.</summary>
    private readonly Starter starter;
    private readonly Pool<Frame> frames;
    private readonly JobThread<Job>? thread;

    /// <summary>The number of the present search. The frames of an earlier one that still wait are passed over.</summary>
    private volatile int search;
    private bool isSearching;

    /// <param name="starter">Does the work.</param>
    /// <param name="frames">Where frames go that are of no use.</param>
    /// <param name="isLive">False to do each job at once, on the caller's thread.</param>
    /// <param name="settings">The queue's length.</param>
    public StartingThread(Starter starter, Pool<Frame> frames, bool isLive, StartSettings settings)
    {
        this.settings = settings;
        this.starter = starter;
        this.frames = frames;
        thread = isLive ? new("sparrow start", settings.LongestQueue + 1, Work) : null;
    }

    /// <summary>Whether it has dealt with every frame so far. Any thread may ask.</summary>
    public bool IsIdle => thread is not { Count: > 0 };

    /// <summary>Takes a frame, which now belongs to the starter.</summary>
    /// <returns>A map that ends at this frame, if the frames so far have given one.</returns>
    public NewMap? Add(Frame frame, FrameUse use)
    {
        isSearching = true;
        if (thread?.Count >= settings.LongestQueue)
        {
            thread.Drain();
        }

        if (thread is not null && (thread.Count > 0 || !starter.HasMap))
        {
            thread.Submit(new(search, frame, use));
            return null;
        }

        starter.Add(frame, use, isLast: true);
        return starter.HasMap ? starter.TakeMap() : null;
    }

    /// <inheritdoc cref="Starter.ForgetFrames"/>
    public void ForgetFrames()
    {
        if (thread is null)
        {
            starter.ForgetFrames();
        }
        else if (isSearching)
        {
            search++;
            thread.Submit(new(search, Frame: null, Use: default));
        }

        isSearching = false;
    }

    /// <summary>Waits for the frames so far, and gives the map that no further frame has come to fetch, if there is one.</summary>
    public NewMap? Finish()
    {
        thread?.Drain();
        NewMap? last = starter.TakeMap();
        starter.ForgetFrames();
        return last;
    }

    /// <inheritdoc cref="Starter.Recycle(Map)"/>
    public void Recycle(Map map) => starter.Recycle(map);

    /// <inheritdoc cref="Starter.Recycle(NewMap)"/>
    public void Recycle(NewMap refused) => starter.Recycle(refused);

    public void Dispose() => thread?.Dispose();

    private void Work(Job job)
    {
        if (job.Frame is null)
        {
            starter.ForgetFrames();
        }
        else if (job.Search == search)
        {
            starter.Add(job.Frame, job.Use, isLast: false);
        }
        else
        {
            frames.Return(job.Frame);
        }
    }

    /// <summary>A frame for the starter or, without one, the end of a search.</summary>
    private readonly record struct Job(int Search, Frame? Frame, FrameUse Use);
}
