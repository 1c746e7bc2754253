using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Sensors;

namespace Sparrow.Starting;

/// <summary>Initialisation: makes a map from the frames that it is given, and verifies it. It never touches a map that is in use.</summary>
internal sealed class Starter
{
    private readonly Pool<Frame> frames;
    private readonly Backlog backlog;
    private readonly SeedFinder seeds;

    /// <summary>Empty maps. A second is made only when a start is needed beside a map that may yet be found again.</summary>
    private readonly Pool<Map> maps;

    public Starter(Pinhole camera, OdometerSettings settings, PhotometricCorrection correction, Pool<Frame> frames, FaultLog faults)
    {
        this.frames = frames;
        backlog = new(frames);
        seeds = new(camera, correction.ResponseSlopes(), settings.Points, backlog, faults);
        maps = new Pool<Map>(() => new(new(camera, settings, correction, frames, faults), faults)).Filled(1);
    }

    /// <summary>Takes a frame, which now belongs to the starter.</summary>
    /// <param name="frame">The next frame.</param>
    /// <param name="hasPose">Whether the frames have poses already, so that only those are kept that the search itself needs.</param>
    /// <returns>A map that ends at this frame, if the frames so far have given one.</returns>
    public NewMap? Add(Frame frame, bool hasPose)
    {
        if (seeds.Add(frame) is not { } seed)
        {
            if (hasPose && seeds.First is { Frame: not null } first)
            {
                backlog.ForgetOldest(backlog.Frames.IndexOf(first));
            }

            return null;
        }

        Map map = maps.Rent();
        NewMap? verified = new Replay(seed, backlog.Frames, map, frames).Run();
        if (verified is null)
        {
            Recycle(map);
            return null;
        }

        ForgetFrames();
        return verified;
    }

    /// <summary>Takes a frame that is of no use for a start, and ends the search that was under way.</summary>
    public void Discard(Frame frame)
    {
        frames.Return(frame);
        ForgetFrames();
    }

    /// <summary>Takes back a map that is no longer in use.</summary>
    public void Recycle(Map map)
    {
        map.Clear();
        maps.Return(map);
    }

    /// <summary>The next frame begins the search anew.</summary>
    public void ForgetFrames() => backlog.ForgetOldest(backlog.Frames.Count);
}
