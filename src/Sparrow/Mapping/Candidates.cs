using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Sensors;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>The candidate points of the window's keyframes: selected in a keyframe, and traced in later frames.</summary>
internal sealed class Candidates(SlidingWindow window, PixelSelector selector, MappingSettings settings)
{
    private readonly Tracer tracer = new(settings);
    private readonly List<Candidate>[] bySlot =
        [.. Enumerable.Range(0, window.Capacity).Select(_ => new List<Candidate>(window.WantedPoints))];

    /// <summary>For each slot, how many candidates and points its keyframe began with.</summary>
    private readonly int[] firstCounts = new int[window.Capacity];

    /// <summary>For each slot, where the camera was when its candidates were last traced.</summary>
    private readonly Vector3d[] lastTracedAt = new Vector3d[window.Capacity];

    /// <summary>What the searches say of the poses that they were made by.</summary>
    public EpipolarCheck Check => tracer.Check;

    public List<Candidate> Of(Keyframe keyframe) => bySlot[keyframe.Slot];

    /// <summary>Whether a keyframe has lost nearly all the candidates and points that it began with.</summary>
    public bool IsSpent(Keyframe keyframe) =>
        keyframe.Points.Count + Of(keyframe).Count < settings.LeastRemainingShare * firstCounts[keyframe.Slot];

    public void SelectIn(Keyframe keyframe)
    {
        using IDisposable? timing = Stage.Begin("select");
        List<Candidate> hosted = Of(keyframe);
        hosted.Clear();
        Check.Fade();
        int wanted = (int)(settings.CandidateShare * window.WantedPoints);
        foreach (SelectedPixel pixel in selector.Select(keyframe.Frame.Pyramid, level: 0, wanted))
        {
            if (Candidate.At(pixel, keyframe.Image) is { } candidate)
            {
                hosted.Add(candidate);
            }
        }

        firstCounts[keyframe.Slot] = hosted.Count + keyframe.Points.Count;
        lastTracedAt[keyframe.Slot] = keyframe.State.WorldFromCamera.Translation;
    }

    /// <param name="frame">Later than the newest keyframe.</param>
    /// <param name="frameFromWorld">Where it was tracked.</param>
    /// <param name="isKeyframe">If so all are traced, since activation goes by their segments in this very frame.</param>
    public void TraceIn(Frame frame, RelativeState frameFromWorld, bool isKeyframe)
    {
        using IDisposable? timing = Stage.Begin("trace");
        Vector3d position = frameFromWorld.Pose.Inverse().Translation;
        foreach (Keyframe host in window)
        {
            if (isKeyframe || AddsParallax(host, position))
            {
                lastTracedAt[host.Slot] = position;
                RelativeState frameFromHost = frameFromWorld * host.State.FromWorld.Inverse();
                tracer.Trace(Of(host), host.Image, frameFromHost, frame.Pyramid[0], window.Camera, window.TypicalInverseDepth);
            }
        }
    }

    /// <summary>Whether a view from here can tell anything new of a host's candidates.</summary>
    private bool AddsParallax(Keyframe host, Vector3d position)
    {
        double moved = (position - lastTracedAt[host.Slot]).Length;
        double lastBaseline = (lastTracedAt[host.Slot] - host.State.WorldFromCamera.Translation).Length;
        return moved * window.TypicalInverseDepth * window.Camera.Fx >= settings.LeastTracingParallax
            && moved >= settings.LeastBaselineGrowth * lastBaseline;
    }
}
