using Sparrow.Geometry;
using Sparrow.Starting;
using Sparrow.Tracking;

namespace Sparrow.Estimation.Placement;

/// <summary>Holds recent frames, and hands each one's pose to the listener once later keyframes have had their say.</summary>
internal sealed class FinalTrajectory(KeyframeChain chain, PlacementSettings settings, int smoothingLag, IMapListener? listener)
{
    private readonly Queue<Entry> waiting = new(settings.MostWaitingFrames + 1);

    /// <summary>How far the final poses had parted from the published ones, at the last frame that had both.</summary>
    private Pose finalFromPublished = Pose.Identity;
    private Pose? lastFinal;
    private long lastFinalStamp = long.MinValue;
    private long lastTrackedStamp = long.MinValue;

    /// <summary>Adds a frame, and finishes those that have waited long enough.</summary>
    /// <param name="stamp">The frame's.</param>
    /// <param name="tracked">Null if only the other sensors could place it.</param>
    /// <param name="published">The camera's pose as it was published, if it was.</param>
    public void Add(long stamp, in TrackedFrame? tracked, Pose? published)
    {
        waiting.Enqueue(new(stamp, tracked?.KeyframeNumber, tracked?.KeyframeFromFrame ?? Pose.Identity, published));
        lastTrackedStamp = tracked is null ? lastTrackedStamp : stamp;
        while (waiting.TryPeek(out Entry entry) && (waiting.Count > settings.MostWaitingFrames || IsDue(entry)))
        {
            Emit(waiting.Dequeue());
        }
    }

    /// <summary>Finishes every frame. The next one may have any stamp.</summary>
    public void FinishAll()
    {
        FinishThrough(long.MaxValue);
        lastFinalStamp = long.MinValue;
        lastTrackedStamp = long.MinValue;
    }

    /// <summary>
    /// Ends the present map where a new one takes over. The frames that the new one has placed are taken back, but for the first,
    /// which ties the two together.
    /// </summary>
    /// <param name="placed">The new map's frames, oldest first. Those that are final already are removed.</param>
    public void HandOver(List<PlacedFrame> placed)
    {
        // A rotation alone is worth less than the pose that a frame had.
        FinishThrough(placed.FindLast(frame => frame.IsRotationOnly) is { IsRotationOnly: true } turned ? turned.Stamp : long.MinValue);
        placed.RemoveAll(frame => frame.Stamp < lastFinalStamp);
        FinishThrough(placed[0].Stamp);

        // Poses that had no image stay.
        HashSet<long> stamps = [.. placed.Select(frame => frame.Stamp)];
        Refill([.. waiting.Where(entry => entry.Keyframe is null && !stamps.Contains(entry.Stamp))]);
    }

    /// <summary>Hangs the new map's chain from the last final pose, and takes up its frames.</summary>
    /// <param name="placed">As <see cref="HandOver"/> left them. The last is the present frame, which is not added here.</param>
    /// <param name="origin">Where the camera is if no frame has had a pose yet.</param>
    public void Resume(List<PlacedFrame> placed, Pose origin)
    {
        chain.Anchor(placed[0].KeyframeNumber, placed[0].KeyframeFromFrame, lastFinal ?? origin);
        IEnumerable<Entry> added = placed[..^1]
            .Where(frame => frame.Stamp > lastFinalStamp)
            .Select(frame => new Entry(frame.Stamp, frame.KeyframeNumber, frame.KeyframeFromFrame, null));
        Refill([.. waiting.Concat(added).OrderBy(entry => entry.Stamp)]);
    }

    /// <summary>The mount has changed while no image had placed the camera, so the waiting poses move with it.</summary>
    public void Remount(Pose oldFromNew)
    {
        lastFinal *= oldFromNew;
        Refill([.. waiting.Select(entry => entry with { Published = entry.Published * oldFromNew })]);
    }

    private void Refill(List<Entry> entries)
    {
        waiting.Clear();
        entries.ForEach(waiting.Enqueue);
    }

    /// <summary>A bridged frame waits for as long as a new map might place it better: until a later one has been tracked.</summary>
    private bool IsDue(in Entry entry) =>
        entry.Keyframe is { } keyframe
            ? keyframe <= chain.Newest.Number - smoothingLag
            : entry.Stamp < lastTrackedStamp;

    private void FinishThrough(long stamp)
    {
        while (waiting.TryPeek(out Entry entry) && entry.Stamp <= stamp)
        {
            Emit(waiting.Dequeue());
        }
    }

    private void Emit(in Entry entry)
    {
        Pose final = finalFromPublished * (entry.Published ?? Pose.Identity);
        if (entry.Keyframe is { } keyframe)
        {
            final = chain.OdomFromFrame(keyframe, entry.KeyframeFromFrame);
            chain.Anchor(keyframe, entry.KeyframeFromFrame, final);
            chain.IsLoose = false;
            finalFromPublished = final * entry.Published?.Inverse() ?? finalFromPublished;
        }

        lastFinal = final;
        lastFinalStamp = entry.Stamp;
        listener?.PoseFinished(entry.Stamp, final);
    }

    /// <param name="Stamp">The frame's.</param>
    /// <param name="Keyframe">Null for a bridged frame.</param>
    /// <param name="KeyframeFromFrame">In the map's unit.</param>
    /// <param name="Published">The camera's pose as it was published; null for a frame that had none then.</param>
    private readonly record struct Entry(long Stamp, int? Keyframe, Pose KeyframeFromFrame, Pose? Published);
}
