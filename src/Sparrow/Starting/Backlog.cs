using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Sensors;

namespace Sparrow.Starting;

/// <summary>A frame that came while a start was being sought.</summary>
internal sealed class WaitingFrame(Frame frame)
{
    public FrameHeader Header { get; } = frame.Header;

    /// <summary>Null once the image has made room for others.</summary>
    public Frame? Frame { get; set; } = frame;

    /// <summary>Its corners' rays, for as long as the image is kept.</summary>
    public Vector3d?[]? Rays { get; set; }

    /// <summary>Whether its rotation from the frame before was measured.</summary>
    public bool IsLinked { get; set; }

    /// <summary>Its rotation from the first frame of that run of links.</summary>
    public Rotation Orientation { get; set; } = Rotation.Identity;

    /// <summary>How far the image has moved so far, in radians, summed along those links.</summary>
    public double Motion { get; set; }
}

/// <summary>The frames that wait for a start. All keep their stamps, but only a bounded number their images.</summary>
internal sealed class Backlog(Pool<Frame> frames, StartSettings settings)
{
    private readonly List<WaitingFrame> withImages = [];

    /// <summary>Oldest first.</summary>
    public List<WaitingFrame> Frames { get; } = [];

    public IReadOnlyList<WaitingFrame> WithImages => withImages;

    /// <summary>Adds a frame. If there is no room for its image, the one that differs least from its neighbours goes.</summary>
    public void Add(WaitingFrame added, Func<WaitingFrame, bool> isNeeded)
    {
        if (Frames.Count >= settings.MostWaitingFrames)
        {
            ForgetOldest(settings.FramesGivenUpAtOnce);
        }

        Frames.Add(added);
        withImages.Add(added);
        if (withImages.Count > settings.MostWaitingImages)
        {
            int leastUseful = Enumerable.Range(1, withImages.Count - 2)
                .Where(index => !isNeeded(withImages[index]))
                .MinBy(index => withImages[index + 1].Motion - withImages[index - 1].Motion);
            DropImage(withImages[leastUseful]);
        }
    }

    public void DropImage(WaitingFrame waiting)
    {
        if (waiting.Frame is { } frame)
        {
            frames.Return(frame);
            withImages.Remove(waiting);
            waiting.Frame = null;
            waiting.Rays = null;
        }
    }

    public void ForgetOldest(int count)
    {
        for (int index = 0; index < count; index++)
        {
            DropImage(Frames[index]);
        }

        Frames.RemoveRange(0, count);
    }
}
