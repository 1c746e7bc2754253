using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Tracking;

namespace Sparrow.Starting;

/// <summary>Initialisation: makes a map from the frames that it is given, and verifies it. It never touches a map that is in use.</summary>
internal sealed class Starter
{
    private readonly Pool<Frame> frames;
    private readonly Backlog backlog;
    private readonly SeedFinder seeds;

    /// <summary>Empty maps. A second is made only when a start is needed beside a map that may yet be found again.</summary>
    private readonly Pool<Map> maps;
    private NewMap? verified;

    public Starter(Pinhole camera, OdometerSettings settings, PhotometricCorrection correction, Pool<Frame> frames, FaultLog faults)
    {
        this.frames = frames;
        backlog = new(frames);
        seeds = new(camera, correction.ResponseSlopes(), settings.Points, backlog, faults);
        maps = new Pool<Map>(() => new(new(camera, settings, correction, frames, faults), faults)).Filled(1);
    }

    /// <summary>Whether there is a map that ends at the last frame.</summary>
    public bool HasMap => verified is not null;

    /// <summary>Takes a frame, which now belongs to the starter.</summary>
    /// <param name="frame">The next frame.</param>
    /// <param name="hasPose">Whether the frames have poses already, so that only those are kept that the search itself needs.</param>
    /// <param name="isLast">Whether a map will be taken right after it, by someone who does not want to wait for its mapping.</param>
    public void Add(Frame frame, bool hasPose, bool isLast)
    {
        if (verified is not null && TryExtend(verified, frame, isLast))
        {
            return;
        }

        if (seeds.Add(frame) is { } seed)
        {
            Verify(seed);
        }
        else if (hasPose && seeds.First is { Frame: not null } first)
        {
            backlog.ForgetOldest(backlog.Frames.IndexOf(first));
        }
    }

    public NewMap? TakeMap()
    {
        NewMap? taken = verified;
        verified = null;
        return taken;
    }

    /// <summary>Takes back a map that is no longer in use. Any thread may call it.</summary>
    public void Recycle(Map map)
    {
        map.Clear();
        maps.Return(map);
    }

    /// <summary>The same for one that was never used.</summary>
    public void Recycle(NewMap unused)
    {
        unused.Keyframes.ForEach(unused.Map.Recycle);
        Recycle(unused.Map);
    }

    /// <summary>The next frame begins the search anew.</summary>
    public void ForgetFrames()
    {
        backlog.ForgetOldest(backlog.Frames.Count);
        if (TakeMap() is { } unused)
        {
            Recycle(unused);
        }
    }

    private void Verify(Seed seed)
    {
        Map map = maps.Rent();
        if (new Replay(seed, backlog.Frames, map, frames).Run() is { } made)
        {
            ForgetFrames();
            verified = made;
        }
        else
        {
            Recycle(map);
        }
    }

    /// <summary>Tracks a further frame on a map that has not been taken yet. If it does not fit, the map is given up.</summary>
    private bool TryExtend(NewMap made, Frame frame, bool isLast)
    {
        if (made.Map.Track(frame) is not { } tracked)
        {
            ForgetFrames();
            return false;
        }

        TrackedFrame newest = made.Map.DecideKeyframe(tracked, becomesKeyframe: isLast ? false : null);
        made.Frames.Add(new(frame.Header.Stamp, newest.KeyframeNumber, newest.KeyframeFromFrame, newest.Alignment));
        made.Map.Add(frame, newest, isBehind: isLast);
        if (made.Map.TakeKeyframe() is { } keyframe)
        {
            made.Keyframes.Add(keyframe);
        }

        verified = made with { Newest = newest };
        return true;
    }
}
