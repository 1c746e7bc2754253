using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Sensors;

namespace Sparrow.Window;

/// <summary>The keyframes that are being optimised, oldest first, their factors, and the prior that all earlier ones left.</summary>
internal sealed class SlidingWindow
{
    private readonly List<Keyframe> keyframes;
    private readonly Stack<Keyframe> spare;
    private readonly Pool<Frame> frames;
    private readonly Pinhole calibrated;
    private readonly PhotometricCorrection correction;
    private readonly double[] shared = new double[Unknowns.Intrinsics];

    /// <param name="camera">The working camera, as calibrated.</param>
    /// <param name="size">How many keyframes and points it holds.</param>
    /// <param name="correction">What is known of the images' brightness.</param>
    /// <param name="frames">Where the frames of leaving keyframes go.</param>
    /// <param name="faults">Hears of what fails in the window.</param>
    /// <param name="settings">Its weights and limits, which its optimiser and marginaliser use too.</param>
    public SlidingWindow(
        Pinhole camera,
        OdometerSettings size,
        PhotometricCorrection correction,
        Pool<Frame> frames,
        FaultLog faults,
        WindowSettings settings)
    {
        calibrated = camera;
        this.correction = correction;
        this.frames = frames;
        Faults = faults;
        Settings = settings;
        Capacity = size.Keyframes + 1;
        WantedPoints = size.Points;
        MaxPoints = settings.MaxPointsFor(size);
        keyframes = new(Capacity);
        spare = new(Enumerable.Range(0, Capacity).Select(slot => new Keyframe(slot, MaxPoints, Capacity)));
        Factors = new(this);
        Prior = new(Unknowns.Of(Capacity), faults, "marginalisation");
        Clear();
    }

    public WindowSettings Settings { get; }

    /// <summary>The most keyframes: those that stay, and the new one.</summary>
    public int Capacity { get; }

    public int WantedPoints { get; }

    /// <summary>The most points that the window, or any one keyframe, holds.</summary>
    public int MaxPoints { get; }

    public int Count => keyframes.Count;

    public Keyframe Newest => keyframes[^1];

    public FaultLog Faults { get; }

    public FactorGraph Factors { get; }

    /// <summary>The marginal prior: a quadratic in the increments from the first estimates.</summary>
    public NormalEquations Prior { get; }

    /// <inheritdoc cref="FactorStates.Shared"/>
    public ReadOnlySpan<double> Shared => shared;

    /// <summary>The working camera, with the intrinsics as they are estimated now.</summary>
    public Pinhole Camera => calibrated with
    {
        Fx = calibrated.Fx + shared[0],
        Fy = calibrated.Fy + shared[1],
        Cx = calibrated.Cx + shared[2],
        Cy = calibrated.Cy + shared[3],
    };

    /// <summary>How many of the intrinsics, from the first, have been freed because the images contradict the calibration.</summary>
    public int FreeIntrinsics { get; set; }

    /// <summary>Whether an intrinsic has moved further than any calibration of this very lens is off.</summary>
    public bool HasMendedLens
    {
        get
        {
            double largest = 0;
            foreach (double pixels in Shared)
            {
                largest = Math.Max(largest, Math.Abs(pixels));
            }

            return largest > Settings.LargestCalibrationError * calibrated.Fx;
        }
    }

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

    public int IndexOf(Keyframe keyframe) => keyframes.IndexOf(keyframe);

    public FramePair Pair(int host, int target)
    {
        float outlierEnergy = Math.Max(keyframes[host].OutlierEnergy, keyframes[target].OutlierEnergy);
        double distortion = shared[Unknowns.Distortion];
        return new(keyframes[host].State, keyframes[target].State, Camera, outlierEnergy, Settings, correction.IsComplete, distortion);
    }

    /// <summary>The warp from a host into the newest keyframe, at the current estimate.</summary>
    public Warp IntoNewest(Keyframe host) => new(Newest.State.CameraFromWorld * host.State.WorldFromCamera, Camera);

    /// <summary>Appends a keyframe, numbers it, and gives every point a residual in it.</summary>
    public Keyframe Add(Frame frame, FrameState state)
    {
        foreach (Keyframe host in keyframes)
        {
            for (int point = 0; point < host.Points.Count; point++)
            {
                host.Points[point].Targets |= 1 << Count;
            }
        }

        state.Number = Count == 0 ? 0 : Newest.Number + 1;
        Keyframe keyframe = spare.Pop();
        keyframe.Occupy(frame, state, Count == 0 ? Settings.FirstOutlierEnergy : Newest.OutlierEnergy);
        keyframes.Add(keyframe);
        Prior.Grow(Unknowns.PerFrame);
        AddOffsetPrior();
        if (Count > 1)
        {
            AddExposureFactor(keyframes[^2], keyframe);
        }

        return keyframe;
    }

    /// <summary>Removes a keyframe whose unknowns have been taken out of the prior, with its factors and all residuals in it.</summary>
    public void RemoveAt(int index)
    {
        Keyframe keyframe = keyframes[index];
        keyframes.RemoveAt(index);
        Factors.Remove(keyframe);
        frames.Return(keyframe.Frame);
        spare.Push(keyframe);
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

        Array.Clear(shared);
        TypicalInverseDepth = 1;
        FreeIntrinsics = 0;
        Prior.Clear(Unknowns.Intrinsics);
        Prior.AddResidual(Settings.FreeFocalWeight, 0, [0.5, 0.5]);
        Prior.AddResidual(Settings.FreeAspectWeight, 0, [0.5, -0.5]);
        for (int index = Unknowns.PrincipalPoint; index < Unknowns.Intrinsics; index++)
        {
            Prior[index, index] = Settings.FreeIntrinsicsWeight;
        }
    }

    /// <summary>Writes the increments of all unknowns from their first estimates, which are zero for the shared ones.</summary>
    public void GetIncrements(Span<double> increments)
    {
        shared.CopyTo(increments);
        for (int index = 0; index < Count; index++)
        {
            keyframes[index].State.Increment.CopyTo(increments[Unknowns.Of(index)..]);
        }
    }

    /// <summary>Moves all unknowns but the depths. The first estimate of a keyframe that is not in the prior yet moves along.</summary>
    public void Step(ReadOnlySpan<double> step)
    {
        Span<double> relinearized = stackalloc double[step.Length];
        NormalEquations.AddScaled(shared, 1, step[..Unknowns.Intrinsics]);
        for (int index = 0; index < Count; index++)
        {
            FrameState state = keyframes[index].State;
            state.Step(step[Unknowns.Of(index)..]);
            if (!state.IsInPrior)
            {
                state.Increment.CopyTo(relinearized[Unknowns.Of(index)..]);
                state.Reset(state.FromWorld);
            }
        }

        Prior.MoveOrigin(relinearized);
    }

    private bool KnowsExposure(Keyframe keyframe) => correction.KnowsResponse && keyframe.Frame.Header.Exposure > 0;

    /// <summary>Holds the newest keyframe's offset near zero. It is linear, so it can enter the prior at once.</summary>
    private void AddOffsetPrior()
    {
        double weight = KnowsExposure(Newest) ? Settings.KnownOffsetWeight : Settings.FreeBrightnessWeight;
        Prior.AddResidual(weight, Newest.State.Brightness.Offset, [1], Unknowns.Of(Count - 1) + RelativeState.OffsetIndex);
    }

    private void AddExposureFactor(Keyframe earlier, Keyframe later)
    {
        double logRatio = Brightness.OfExposures(later.Frame.Header.Exposure, earlier.Frame.Header.Exposure).LogGain;
        double tracked = later.State.FirstEstimate.Brightness.LogGain - earlier.State.FirstEstimate.Brightness.LogGain;
        bool isKnown = KnowsExposure(earlier) && KnowsExposure(later) && Math.Abs(tracked - logRatio) < Settings.LightChange;
        Factors.Add(new ExposureFactor(logRatio, isKnown ? Settings.KnownGainWeight : Settings.FreeBrightnessWeight), earlier, later);
    }
}
