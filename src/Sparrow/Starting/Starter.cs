using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Tracking;

namespace Sparrow.Starting;

/// <summary>What the starter is to do with a frame.</summary>
internal enum FrameUse
{
    /// <summary>Seek a map in it, and keep it for a pose.</summary>
    Waiting,

    /// <summary>Seek a map in it. It has a pose already, so it is kept only while the search itself needs it.</summary>
    Posed,

    /// <summary>End the search: the robot stands, so any parallax is of something that passes by. A map that is made takes it.</summary>
    Parked,
}

/// <summary>Initialisation: makes a map from the frames that it is given, and verifies it. It never touches a map that is in use.</summary>
/// <param name="seeds">Proposes starts.</param>
/// <param name="backlog">Where it keeps the frames that wait.</param>
/// <param name="maps">Empty maps. A second is made only when a start is needed beside a map that may yet be found again.</param>
/// <param name="frames">Where frames go that are of no use.</param>
/// <param name="settings">How a start is verified.</param>
internal sealed class Starter(SeedFinder seeds, Backlog backlog, Pool<Map> maps, Pool<Frame> frames, StartSettings settings)
{
    /// <summary>A map that has not been taken yet. If frames stop fitting it, it is kept while another is sought.</summary>
    private NewMap? verified;

    /// <summary>Whether there is a map that ends at the last frame.</summary>
    public bool HasMap { get; private set; }

    /// <summary>Takes a frame, which now belongs to the starter.</summary>
    /// <param name="frame">The next frame.</param>
    /// <param name="use">What it is for.</param>
    /// <param name="isLast">Whether a map will be taken right after it, by someone who does not want to wait for its mapping.</param>
    public void Add(Frame frame, FrameUse use, bool isLast)
    {
        HasMap = verified is not null && TryExtend(verified, frame, isLast);
        if (HasMap)
        {
            EndSearch();
        }
        else if (use == FrameUse.Parked)
        {
            frames.Return(frame);
            EndSearch();
        }
        else if (seeds.Add(frame) is { } seed)
        {
            Verify(seed);
        }
        else if (use == FrameUse.Posed && seeds.First is { Frame: not null } first)
        {
            backlog.ForgetOldest(backlog.Frames.IndexOf(first));
        }
    }

    /// <summary>The last map that was verified, which without <see cref="HasMap"/> ends at an earlier frame.</summary>
    public NewMap? TakeMap()
    {
        NewMap? taken = verified;
        verified = null;
        HasMap = false;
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
        EndSearch();
        if (TakeMap() is { } unused)
        {
            Recycle(unused);
        }
    }

    private void EndSearch() => backlog.ForgetOldest(backlog.Frames.Count);

    private void Verify(Seed seed)
    {
        Map map = maps.Rent();
        if (new Replay(seed, backlog.Frames, map, frames, settings).Run() is { } made)
        {
            ForgetFrames();
            verified = made;
            HasMap = true;
        }
        else
        {
            Recycle(map);
        }
    }

    /// <summary>Tracks a further frame on a map that has not been taken yet. If it fits, it belongs to that map.</summary>
    private bool TryExtend(NewMap made, Frame frame, bool isLast)
    {
        if (made.Map.Track(frame) is not { } tracked)
        {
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
