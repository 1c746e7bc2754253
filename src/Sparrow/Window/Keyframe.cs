using Sparrow.Frames;
using Sparrow.Images;
using Sparrow.Mapping;

namespace Sparrow.Window;

/// <summary>A place in the window: a frame, its state, and the points and candidates that it hosts.</summary>
internal sealed class Keyframe(int maxPoints, int maxCandidates, int maxFrames)
{
    private Frame? frame;
    private FrameState? state;

    public Frame Frame => frame ?? throw new InvalidOperationException("The keyframe is not in use.");

    public FrameState State => state ?? throw new InvalidOperationException("The keyframe is not in use.");

    public FloatImage Image => Frame.Pyramid[0];

    public PointSet Points { get; } = new(maxPoints);

    public HostSystem Equations { get; } = new(maxPoints, maxFrames);

    public List<Candidate> Candidates { get; } = new(maxCandidates);

    /// <summary>Counts up from 0 within a map.</summary>
    public int Number { get; private set; }

    /// <summary>How many points or candidates it began with.</summary>
    public int Selected { get; set; }

    /// <summary>A residual into or out of this keyframe with more energy than this is an outlier.</summary>
    public float OutlierEnergy { get; set; }

    public bool IsLeaving { get; set; }

    public void Occupy(Frame frame, FrameState state, int number, float outlierEnergy)
    {
        this.frame = frame;
        this.state = state;
        Number = number;
        OutlierEnergy = outlierEnergy;
        Selected = 0;
        IsLeaving = false;
        Points.Clear();
        Candidates.Clear();
    }
}
