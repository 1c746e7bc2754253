using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>
/// A keyframe's pose and brightness, as a first estimate and an increment. Jacobians are taken at the first estimate:
/// were they to move after the frame has entered the marginal prior, the prior would invent information along the gauge.
/// "World" is the frame of one map, in that map's own unit.
/// </summary>
internal sealed class FrameState
{
    private readonly double[] increment = new double[Unknowns.PerFrame];

    /// <summary>Its keyframe's number, which counts up from 0 within a map.</summary>
    public int Number { get; set; }

    public RelativeState FirstEstimate { get; private set; }

    /// <summary>The current estimate.</summary>
    public RelativeState FromWorld { get; private set; }

    public Pose CameraFromWorld => FromWorld.Pose;

    public Pose WorldFromCamera { get; private set; }

    public Brightness Brightness => FromWorld.Brightness;

    public ReadOnlySpan<double> Increment => increment;

    /// <summary>Whether the marginal prior depends on this frame, which fixes its first estimate for good.</summary>
    public bool IsInPrior { get; set; }

    /// <summary>Makes this the first estimate and the current one.</summary>
    public void Reset(RelativeState fromWorld)
    {
        FirstEstimate = fromWorld;
        IsInPrior = false;
        Array.Clear(increment);
        SetIncrement(increment);
    }

    public void Step(ReadOnlySpan<double> step)
    {
        NormalEquations.AddScaled(increment, 1, step[..Unknowns.PerFrame]);
        SetIncrement(increment);
    }

    public void SetIncrement(ReadOnlySpan<double> values)
    {
        values.CopyTo(increment);
        FromWorld = FirstEstimate.Stepped(increment);
        WorldFromCamera = CameraFromWorld.Inverse();
    }
}
