using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>The life of the window's candidates: selected in a keyframe, traced in later frames, activated as points.</summary>
internal sealed class Candidates(SlidingWindow window, WindowLinearizer linearizer, float[] responseSlopes)
{
    /// <summary>Candidates for each keyframe, as a share of the window's points.</summary>
    private const float Share = 0.75f;

    /// <summary>In pixels at the typical depth, since the last frame that was traced in.</summary>
    private const float LeastParallax = 2;

    private readonly PixelSelector selector = new(window.Camera, responseSlopes);
    private readonly Tracer tracer = new();
    private readonly Activator activator = new(window, linearizer);
    private Vector3d lastTracedAt;

    public void Reset() => activator.Reset();

    public void SelectIn(Keyframe keyframe)
    {
        using IDisposable? timing = Stage.Begin("select");
        foreach (SelectedPixel pixel in selector.Select(keyframe.Frame.Pyramid, level: 0, (int)(Share * window.WantedPoints)))
        {
            if (Candidate.At(pixel, keyframe.Image) is { } candidate)
            {
                keyframe.Candidates.Add(candidate);
            }
        }

        keyframe.Selected = keyframe.Candidates.Count + keyframe.Points.Count;
        lastTracedAt = keyframe.State.WorldFromCamera.Translation;
    }

    /// <summary>
    /// Traces all candidates in a frame that was tracked on the newest keyframe, unless it is too near the last to tell anything
    /// new.
    /// </summary>
    public void TraceIn(Frame frame)
    {
        using IDisposable? timing = Stage.Begin("trace");
        Relative frameFromWorld = frame.FromKeyframe * window.Newest.State.FromWorld;
        Vector3d position = frameFromWorld.Pose.Inverse().Translation;
        if (!frame.BecomesKeyframe && (position - lastTracedAt).Length * window.TypicalInverseDepth * window.Camera.Fx < LeastParallax)
        {
            return;
        }

        lastTracedAt = position;
        foreach (Keyframe host in window)
        {
            tracer.Trace(host.Candidates, frameFromWorld * host.State.FromWorld.Inverse(), frame.Pyramid[0], window.Camera,
                window.TypicalInverseDepth);
        }
    }

    public void Activate() => activator.Activate();
}
