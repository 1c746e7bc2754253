using Sparrow.Diagnostics;
using Sparrow.Estimation.Installation;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Estimation.Filter;

/// <summary>
/// The recent frames, with checkpoints of the filter between them. What is learnt later about a frame is put in its place, and the
/// filter runs again from there: readings that came late, the poses that a new map gives the frames before it, or a mended installation.
/// </summary>
internal sealed class FilterHistory
{
    /// <summary>One frame in so many has a checkpoint, and so has the first that waits for readings.</summary>
    private const int CheckpointSpacing = 16;

    private readonly Entry[] ring;
    private readonly SensorRig rig;
    private readonly Pool<FrameFilter> checkpoints;
    private readonly long longestReach;

    /// <summary>Frames are numbered from the last interruption.</summary>
    private long count;
    private long firstOutdated;

    /// <summary>Whether the newest frame has had its inertial and wheel updates, and still waits for the camera's.</summary>
    private bool isOpen;

    /// <param name="rig">The sensors.</param>
    /// <param name="settings">The filter's.</param>
    /// <param name="longestReach">In nanoseconds: how far back the sensors' readings are sure to reach.</param>
    /// <param name="faults">Hears of what fails.</param>
    public FilterHistory(SensorRig rig, FilterSettings settings, long longestReach, FaultLog faults)
    {
        this.rig = rig;
        this.longestReach = longestReach;
        ring = [.. Enumerable.Range(0, settings.History).Select(_ => new Entry())];
        Pool<Hypothesis> hypotheses = new(() => new(faults));
        Priors priors = new(settings);
        checkpoints = new(() => new(rig, settings, priors, hypotheses));
        Filter = checkpoints.Rent();
        Filter.Begin();
    }

    /// <summary>As of the newest frame.</summary>
    public FrameFilter Filter { get; }

    /// <summary>The oldest frame from which the filter can run again.</summary>
    private long Oldest
    {
        get
        {
            long frame = Math.Max(count - ring.Length, 0);
            while (frame < count - 1 && (!this[frame].IsLasting || this[count - 1].Shot.Stamp - this[frame].Shot.Stamp > longestReach))
            {
                frame++;
            }

            return frame;
        }
    }

    private Entry this[long frame] => ring[frame % ring.Length];

    /// <summary>The next frame has nothing to do with the last. The pose and the calibration go on.</summary>
    public void Interrupt()
    {
        Array.ForEach(ring, Release);
        count = 0;
        firstOutdated = 0;
        Filter.Interrupt();
    }

    /// <summary>Adds a frame, and predicts it by the IMU and the wheels. <see cref="Close"/> must follow.</summary>
    /// <param name="shot">The frame.</param>
    /// <param name="isReinstalled">Whether the installation has changed, so that all that the filter has calibrated is void.</param>
    public void Open(in Shot shot, bool isReinstalled)
    {
        using IDisposable? timing = Stage.Begin("fuse");
        Entry entry = this[count++];
        Release(entry);
        entry.Shot = shot;
        entry.Reading = null;
        entry.IsLasting = false;
        long oldest = Oldest;
        if (isReinstalled || Filter.NeedsCalibration)
        {
            (this[oldest].Before ?? Filter).ForgetCalibration();
            firstOutdated = this[oldest].Before is null ? firstOutdated : oldest;
        }

        OutdateLate(oldest);
        Run(until: count - 1);
        OpenFrame(count - 1);
        isOpen = true;
    }

    /// <summary>Ends the newest frame, with the camera's reading if there is one. It does nothing the second time.</summary>
    public void Close(in CameraReading? reading)
    {
        if (isOpen)
        {
            using IDisposable? timing = Stage.Begin("fuse");
            this[count - 1].Reading = reading;
            Filter.Close(reading);
            firstOutdated = count;
            isOpen = false;
        }
    }

    /// <summary>Runs the recent frames again as a new map saw them.</summary>
    /// <param name="readings">By stamp. They replace all from their first on.</param>
    /// <param name="isKept">Judges the result. If it is false, the frames are run as they were before.</param>
    public bool TryReplace(Dictionary<long, CameraReading> readings, Func<Hypothesis, bool> isKept)
    {
        using IDisposable? timing = Stage.Begin("fuse");
        Close(null);
        long first = Oldest;
        while (first < count - 1 && !readings.ContainsKey(this[first].Shot.Stamp))
        {
            first++;
        }

        CameraReading?[] replaced = new CameraReading?[count - first];
        for (long frame = first; frame < count; frame++)
        {
            replaced[frame - first] = this[frame].Reading;
            bool isSeen = readings.TryGetValue(this[frame].Shot.Stamp, out CameraReading reading);
            this[frame].Reading = !isSeen ? null : frame == first ? reading with { Motion = null } : reading;
        }

        RunFrom(first);
        if (isKept(Filter.MostLikely))
        {
            return true;
        }

        for (long frame = first; frame < count; frame++)
        {
            this[frame].Reading = replaced[frame - first];
        }

        RunFrom(first);
        return false;
    }

    private void RunFrom(long first)
    {
        firstOutdated = first;
        Run(until: count);
    }

    /// <summary>Outdates the frames for which a sensor had not reported yet, but now has.</summary>
    private void OutdateLate(long oldest)
    {
        SensorSet present = rig.Present;
        for (long frame = oldest; frame < firstOutdated; frame++)
        {
            Entry entry = this[frame];
            if ((present & ~entry.Covered) != 0 && (rig.Covering(entry.WheelTime, entry.Time) & ~entry.Covered) != 0)
            {
                firstOutdated = frame;
            }
        }
    }

    /// <summary>Brings the filter up to just before a frame.</summary>
    private void Run(long until)
    {
        if (firstOutdated >= until)
        {
            return;
        }

        long first = firstOutdated;
        while (this[first].Before is null)
        {
            first--;
        }

        Filter.CopyFrom(this[first].Before!);
        for (long frame = first; frame < until; frame++)
        {
            OpenFrame(frame);
            Filter.Close(this[frame].Reading);
        }

        firstOutdated = until;
    }

    private void OpenFrame(long frame)
    {
        Entry entry = this[frame];
        (entry.Time, entry.WheelTime) = Filter.TimesOf(entry.Shot);
        entry.Covered = rig.Covering(entry.WheelTime, entry.Time);
        bool beginsToWait = entry.Covered != rig.Present && frame > 0 && (this[frame - 1].Covered & ~entry.Covered) != 0;

        // Slow frames each get a checkpoint, so that one always lies within the readings' reach.
        bool followsLongGap = frame > 0 && entry.Shot.Stamp - this[frame - 1].Shot.Stamp > longestReach / CheckpointSpacing / 2;
        entry.IsLasting = frame % CheckpointSpacing == 0 || followsLongGap;
        if (entry.IsLasting || beginsToWait)
        {
            (entry.Before ??= checkpoints.Rent()).CopyFrom(Filter);
        }
        else
        {
            Release(entry);
        }

        Filter.Open(entry.Shot);
    }

    private void Release(Entry entry)
    {
        if (entry.Before is { } checkpoint)
        {
            checkpoints.Return(checkpoint);
            entry.Before = null;
        }
    }

    private sealed class Entry
    {
        public Shot Shot { get; set; }

        public CameraReading? Reading { get; set; }

        /// <summary>The filter before this frame, if it has a checkpoint.</summary>
        public FrameFilter? Before { get; set; }

        /// <summary>Whether it keeps that when it is run again.</summary>
        public bool IsLasting { get; set; }

        /// <summary>Where the frame's step ended when it was last run: for the IMU, and for the wheels.</summary>
        public long Time { get; set; }

        public long WheelTime { get; set; }

        /// <summary>The sensors that had reported that far by then.</summary>
        public SensorSet Covered { get; set; }
    }
}
