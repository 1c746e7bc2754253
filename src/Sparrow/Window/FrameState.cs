using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>Where the window's unknowns lie in its system: the intrinsics, then pose, gain and offset of each keyframe.</summary>
internal static class Unknowns
{
    public const int Intrinsics = 4, PerFrame = 8, Gain = 6, Offset = 7;

    /// <summary>The index of a keyframe's first unknown, which is also the size of a system of that many keyframes.</summary>
    public static int Of(int frame) => Intrinsics + PerFrame * frame;
}

/// <summary>
/// A keyframe's pose and brightness, as a first estimate and an increment. Jacobians are taken at the first estimate:
/// were they to move after the frame has entered the marginal prior, the prior would invent information along the gauge.
/// </summary>
internal sealed class FrameState
{
    private readonly double[] increment = new double[Unknowns.PerFrame];

    public Pose FirstCameraFromWorld { get; private set; }

    public Brightness FirstBrightness { get; private set; }

    public Pose CameraFromWorld { get; private set; }

    public Pose WorldFromCamera { get; private set; }

    public Brightness Brightness =>
        new(FirstBrightness.LogGain + increment[Unknowns.Gain], FirstBrightness.Offset + increment[Unknowns.Offset]);

    public Relative FromWorld => new(CameraFromWorld, Brightness);

    public ReadOnlySpan<double> Increment => increment;

    /// <summary>Whether the first estimate is fixed for good.</summary>
    public bool IsAnchored { get; set; }

    /// <summary>How many of the window and the trajectory still need this object.</summary>
    public int Users { get; set; }

    public void Release(Pool<FrameState> pool)
    {
        if (--Users == 0)
        {
            pool.Return(this);
        }
    }

    /// <summary>Makes these the first estimate and the current one.</summary>
    public void Reset(Pose cameraFromWorld, Brightness brightness)
    {
        (FirstCameraFromWorld, FirstBrightness, IsAnchored) = (cameraFromWorld, brightness, false);
        SetIncrement([0, 0, 0, 0, 0, 0, 0, 0]);
    }

    public void Step(ReadOnlySpan<double> step)
    {
        NormalEquations.AddScaled(increment, 1, step[..Unknowns.PerFrame]);
        SetIncrement(increment);
    }

    public void SetIncrement(ReadOnlySpan<double> values)
    {
        values.CopyTo(increment);
        CameraFromWorld = Pose.Exp(Twist.From(increment)) * FirstCameraFromWorld;
        WorldFromCamera = CameraFromWorld.Inverse();
    }
}
