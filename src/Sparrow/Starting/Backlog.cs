using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Starting;

/// <summary>A frame that came while there was no map to track it on.</summary>
internal sealed class WaitingFrame(Frame frame, bool isBridged)
{
    public Moment Moment { get; private set; } = frame.Moment;

    /// <summary>The pose at the time: where the last map ended, unless it <see cref="IsBridged"/>.</summary>
    public Pose OdomFromCamera { get; private set; } = frame.OdomFromCamera;

    /// <summary>Whether the wheels, or a map with guessed depths, gave it a pose.</summary>
    public bool IsBridged => isBridged;

    /// <summary>Null once the image has made room for others.</summary>
    public Frame? Frame { get; set; } = frame;

    /// <summary>Its corners' rays, for as long as the image is kept.</summary>
    public Vector3d?[]? Rays { get; set; }

    /// <summary>Whether corners were followed to it from the frame before.</summary>
    public bool IsLinked { get; set; }

    /// <summary>Its orientation and the image motion so far, both summed along those links.</summary>
    public Rotation Turn { get; set; } = Rotation.Identity;

    public double Motion { get; set; }

    public void Remount(Pose oldFromNew)
    {
        (Moment, OdomFromCamera) = (Moment.Remounted(oldFromNew), OdomFromCamera * oldFromNew);
        Frame?.Moment = Moment;
        Frame?.OdomFromCamera = OdomFromCamera;
    }
}

/// <summary>The frames that wait for a start. All keep their stamps, but only a bounded number their images.</summary>
internal sealed class Backlog(Pool<Frame> frames)
{
    public const int MostImages = 20;

    /// <summary>Over nine minutes at 30 Hz.</summary>
    private const int MostFrames = 16384;

    private readonly List<WaitingFrame> withImages = [];

    public List<WaitingFrame> Frames { get; } = [];

    /// <summary>How many frames should be released before the next is added.</summary>
    public int Surplus => Frames.Count >= MostFrames ? MostFrames / 16 : 0;

    public IReadOnlyList<WaitingFrame> WithImages => withImages;

    /// <summary>Adds a frame. If there is no room for its image, the one that differs least from its neighbours goes.</summary>
    public void Add(WaitingFrame added, Func<WaitingFrame, bool> isNeeded)
    {
        Frames.Add(added);
        withImages.Add(added);
        if (withImages.Count > MostImages)
        {
            DropImage(withImages[Enumerable.Range(1, withImages.Count - 2).Where(index => !isNeeded(withImages[index]))
                .MinBy(index => withImages[index + 1].Motion - withImages[index - 1].Motion)]);
        }
    }

    public void DropImage(WaitingFrame waiting)
    {
        if (waiting.Frame is { } frame)
        {
            frames.Return(frame);
            withImages.Remove(waiting);
            (waiting.Frame, waiting.Rays) = (null, null);
        }
    }

    /// <summary>Gives up on the oldest frames.</summary>
    /// <returns>Those of them that were bridged.</returns>
    public List<WaitingFrame> Release(int count)
    {
        List<WaitingFrame> released = Frames[..count];
        released.ForEach(DropImage);
        Frames.RemoveRange(0, count);
        return released.FindAll(waiting => waiting.IsBridged);
    }
}
