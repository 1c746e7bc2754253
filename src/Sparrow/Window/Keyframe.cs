using Sparrow.Images;
using Sparrow.Sensors;

namespace Sparrow.Window;

/// <summary>
/// A keyframe in the window: its image, its state, and the points that it hosts. The object is used again for a later one.
/// </summary>
/// <param name="slot">See <see cref="Slot"/>.</param>
/// <param name="maxPoints">The most points that it hosts.</param>
/// <param name="maxFrames">The window's capacity.</param>
internal sealed class Keyframe(int slot, int maxPoints, int maxFrames)
{
    private Frame? frame;
    private FrameState? state;

    /// <summary>Below the window's capacity, and unique in the window: an index for what later stages keep of this keyframe.</summary>
    public int Slot => slot;

    public Frame Frame => frame ?? throw new InvalidOperationException("The keyframe is not in use.");

    public FrameState State => state ?? throw new InvalidOperationException("The keyframe is not in use.");

    public FloatImage Image => Frame.Pyramid[0];

    public PointSet Points { get; } = new(maxPoints);

    public HostEquations Equations { get; } = new(maxPoints, maxFrames);

    /// <inheritdoc cref="FrameState.Number"/>
    public int Number => State.Number;

    /// <summary>A residual into or out of this keyframe with more energy than this is an outlier.</summary>
    public float OutlierEnergy { get; set; }

    /// <summary>Whether it will be marginalised once the newest keyframe has been optimised.</summary>
    public bool IsLeaving { get; set; }

    public void Occupy(Frame frame, FrameState state, float outlierEnergy)
    {
        this.frame = frame;
        this.state = state;
        OutlierEnergy = outlierEnergy;
        IsLeaving = false;
        Points.Clear();
    }
}
