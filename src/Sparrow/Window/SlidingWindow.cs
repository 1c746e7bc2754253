using Sparrow.Cameras;
using Sparrow.Frames;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>The keyframes that are being optimised, oldest first, and the prior that all earlier ones left on them.</summary>
internal sealed class SlidingWindow
{
    private const float FirstOutlierEnergy = Pattern.Size * 12 * 12;

    /// <summary>Per square pixel: it lets the intrinsics move by a few pixels.</summary>
    private const double IntrinsicsPrior = 30;

    /// <summary>With exposures and a response, and without. The weak ones only fix the gauge of the brightness.</summary>
    private const double KnownGainPrior = 1e10, KnownOffsetPrior = 100, FreeGainPrior = 1, FreeOffsetPrior = 1;

    /// <summary>A gain this far from what the exposures say means that the light itself has changed.</summary>
    private const double LightChange = 0.15;

    private readonly List<Keyframe> keyframes;
    private readonly Pool<Keyframe> spare;
    private readonly Pool<Frame> frames;
    private readonly Pinhole calibrated;
    private readonly PhotometricCorrection correction;
    private readonly double[] intrinsicsIncrement = new double[Unknowns.Intrinsics];

    /// <param name="camera">The working camera, as calibrated.</param>
    /// <param name="settings">The window's size.</param>
    /// <param name="correction">What is known of the images' brightness.</param>
    /// <param name="frames">Where the frames of leaving keyframes go.</param>
    public SlidingWindow(Pinhole camera, OdometerSettings settings, PhotometricCorrection correction, Pool<Frame> frames)
    {
        (calibrated, this.correction, this.frames) = (camera, correction, frames);
        (Capacity, WantedPoints) = (settings.Keyframes + 1, settings.Points);
        keyframes = new(Capacity);
        spare = new Pool<Keyframe>(() => new(MaxPoints, WantedPoints, Capacity)).Filled(Capacity);
        Prior = new(Unknowns.Of(Capacity));
        Clear();
    }

    /// <summary>One more than stay between keyframes.</summary>
    public int Capacity { get; }

    public int WantedPoints { get; }

    /// <summary>The most points that the window, or any one keyframe, holds.</summary>
    public int MaxPoints => WantedPoints * 3 / 2;

    public int Count => keyframes.Count;

    public Keyframe Newest => keyframes[^1];

    public Pinhole Camera => calibrated with
    {
        Fx = calibrated.Fx + intrinsicsIncrement[0],
        Fy = calibrated.Fy + intrinsicsIncrement[1],
        Cx = calibrated.Cx + intrinsicsIncrement[2],
        Cy = calibrated.Cy + intrinsicsIncrement[3],
    };

    public ReadOnlySpan<double> IntrinsicsIncrement => intrinsicsIncrement;

    /// <summary>Whether the images have so far agreed with the calibrated intrinsics.</summary>
    public bool TrustsCalibration { get; set; }

    /// <summary>A quadratic in the increments from the first estimates.</summary>
    public NormalEquations Prior { get; }

    /// <summary>The mean in the newest keyframe. A map starts at 1, and thresholds on depth follow it from there.</summary>
    public float TypicalInverseDepth { get; set; }

    /// <summary>What a depth's Hessian of 1 becomes at the present <see cref="TypicalInverseDepth"/>.</summary>
    public float HessianUnit => 1 / (TypicalInverseDepth * TypicalInverseDepth);

    public int PointCount
    {
        get
        {
            int count = 0;
            foreach (Keyframe keyframe in keyframes)
            {
                count += keyframe.Points.Count;
            }

            return count;
        }
    }

    public Keyframe this[int index] => keyframes[index];

    public List<Keyframe>.Enumerator GetEnumerator() => keyframes.GetEnumerator();

    public FramePair Pair(int host, int target) => new(keyframes[host].State, keyframes[target].State, Camera, correction.IsComplete);

    public float OutlierEnergy(int host, int target) => Math.Max(keyframes[host].OutlierEnergy, keyframes[target].OutlierEnergy);

    /// <summary>Appends a keyframe, and gives every point a residual in it.</summary>
    public Keyframe Add(Frame frame, FrameState state)
    {
        foreach (Keyframe host in keyframes)
        {
            for (int point = 0; point < host.Points.Count; point++)
            {
                host.Points[point].Targets |= 1 << Count;
            }
        }

        Keyframe keyframe = spare.Rent();
        keyframe.Occupy(frame, state, Count == 0 ? 0 : Newest.Number + 1, Count == 0 ? FirstOutlierEnergy : Newest.OutlierEnergy);
        keyframes.Add(keyframe);
        Prior.Grow(Unknowns.PerFrame);
        AddBrightnessPriors();
        return keyframe;
    }

    /// <summary>Removes a keyframe whose unknowns have been taken out of the prior, with all residuals in it.</summary>
    public void RemoveAt(int index)
    {
        frames.Return(keyframes[index].Frame);
        spare.Return(keyframes[index]);
        keyframes.RemoveAt(index);
        foreach (Keyframe host in keyframes)
        {
            host.Points.ForgetTarget(index);
        }
    }

    public void Clear()
    {
        while (Count > 0)
        {
            RemoveAt(Count - 1);
        }

        Array.Clear(intrinsicsIncrement);
        (TypicalInverseDepth, TrustsCalibration) = (1, true);
        Prior.Clear(Unknowns.Intrinsics);
        for (int index = 0; index < Unknowns.Intrinsics; index++)
        {
            Prior[index, index] = IntrinsicsPrior;
        }
    }

    /// <summary>Writes the increments of all unknowns from their first estimates.</summary>
    public void GetIncrements(Span<double> increments)
    {
        intrinsicsIncrement.CopyTo(increments);
        for (int index = 0; index < Count; index++)
        {
            keyframes[index].State.Increment.CopyTo(increments[Unknowns.Of(index)..]);
        }
    }

    /// <summary>Moves the intrinsics and the keyframes. The first estimate of one that is not anchored moves along.</summary>
    public void Step(ReadOnlySpan<double> step)
    {
        Span<double> moved = stackalloc double[step.Length];
        moved.Clear();
        NormalEquations.AddScaled(intrinsicsIncrement, 1, step[..Unknowns.Intrinsics]);
        for (int index = 0; index < Count; index++)
        {
            FrameState state = keyframes[index].State;
            state.Step(step[Unknowns.Of(index)..]);
            if (!state.IsAnchored)
            {
                state.Increment.CopyTo(moved[Unknowns.Of(index)..]);
                state.Reset(state.CameraFromWorld, state.Brightness);
            }
        }

        Prior.MoveOrigin(moved);
    }

    /// <summary>Holds the newest keyframe's offset near zero, and its gain over the previous one's near the exposures' ratio.</summary>
    private void AddBrightnessPriors()
    {
        int first = Unknowns.Of(Count - 1);
        Brightness brightness = Newest.State.FirstBrightness;
        bool exposed = correction.KnowsResponse && Newest.Frame.Moment.Exposure > 0;
        Prior.AddResidual(exposed ? KnownOffsetPrior : FreeOffsetPrior, brightness.Offset, [1], first + Unknowns.Offset);
        if (Count == 1)
        {
            return;
        }

        Keyframe previous = keyframes[^2];
        double surprise = brightness.LogGain - previous.State.FirstBrightness.LogGain
            - Brightness.OfExposures(Newest.Frame.Moment.Exposure, previous.Frame.Moment.Exposure).LogGain;
        bool known = exposed && previous.Frame.Moment.Exposure > 0 && Math.Abs(surprise) < LightChange;
        Prior.AddResidual(
            known ? KnownGainPrior : FreeGainPrior, surprise, [-1, 0, 0, 0, 0, 0, 0, 0, 1], first - Unknowns.PerFrame + Unknowns.Gain);
    }
}
