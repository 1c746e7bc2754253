using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Tracking;

/// <summary>
/// Direct image alignment of a frame to a reference, from a guess: Levenberg-Marquardt on each level, from coarse to fine.
/// </summary>
internal sealed class Aligner(FaultLog faults, TrackingSettings settings)
{
    private const string Solver = "the tracker";

    /// <summary>More than any image has.</summary>
    private const int MostLevels = 16;

    private readonly AlignmentKernel kernel = new(settings);
    private readonly Aperture aperture = new(settings);

    /// <summary>For each level, the least error that a guess for this frame has reached.</summary>
    private readonly double[] bestErrors = new double[MostLevels];
    private NormalEquations system = new(RelativeState.Size, faults, Solver);
    private NormalEquations trialSystem = new(RelativeState.Size, faults, Solver);

    /// <summary>How many residuals it has evaluated for this frame, which is a measure of its time.</summary>
    public int Residuals { get; private set; }

    /// <summary>Forgets the guesses that were tried on the previous frame.</summary>
    public void BeginFrame()
    {
        Array.Fill(bestErrors, double.PositiveInfinity);
        Residuals = 0;
    }

    /// <returns>Null as soon as a level is mostly out of view, or fits much worse than it did for an earlier guess.</returns>
    public Alignment? Align(TrackingReference reference, Pyramid pyramid, RelativeState guess, int coarsest)
    {
        Span<Fit> fits = stackalloc Fit[coarsest + 1];
        RelativeState state = guess;
        for (int level = coarsest; level >= 0; level--)
        {
            fits[level] = AlignLevel(reference, pyramid[level], level, ref state, out bool cutoffWasRaised);
            if (cutoffWasRaised)
            {
                fits[level] = AlignLevel(reference, pyramid[level], level, ref state, out _);
            }

            bool isPromising = fits[level].Error <= settings.HopelessErrorRatio * bestErrors[level];
            if (!IsInView(fits[level], reference.Levels[level]) || !isPromising || !IsPlausible(state))
            {
                return null;
            }
        }

        for (int level = 0; level <= coarsest; level++)
        {
            bestErrors[level] = Math.Min(bestErrors[level], fits[level].Error);
        }

        double coarseAgreement = coarsest > 0 ? fits[1].Agreement - settings.CoarseAgreementDiscount : 0;
        Fit fit = fits[0] with { Agreement = Math.Max(fits[0].Agreement, coarseAgreement) };
        return new(state, fit, PoseCovariance(fit.Error)) { OpenDirection = aperture.OpenDirection(system, fit.Flow) };
    }

    private bool IsInView(in Fit fit, ReferenceLevel pixels) =>
        fit.Visible >= Math.Max(settings.FewestPixels, settings.LeastVisibleShare * pixels.Count);

    private bool IsPlausible(RelativeState state)
    {
        if (!state.Pose.IsFinite)
        {
            faults.NonFiniteValue(Solver);
            return false;
        }

        return Math.Abs(state.Brightness.LogGain) <= settings.LargestLogGain && Math.Abs(state.Brightness.Offset) <= settings.LargestOffset;
    }

    private Fit AlignLevel(TrackingReference reference, FloatImage image, int level, ref RelativeState state, out bool cutoffWasRaised)
    {
        Pinhole camera = reference.Camera.AtLevel(level);
        ReferenceLevel pixels = reference.Levels[level];
        float cutoff = settings.Cutoff;
        Fit fit = Evaluate(pixels, image, camera, state, cutoff, system);
        while (fit.CutShare > settings.LargestCutShare && cutoff < settings.LargestCutoff)
        {
            cutoff *= 2;
            fit = Evaluate(pixels, image, camera, state, cutoff, system);
        }

        cutoffWasRaised = cutoff > settings.Cutoff;
        if (!IsInView(fit, pixels))
        {
            // The guess looks away from nearly every point. There is nothing to solve.
            return fit;
        }

        Span<double> step = stackalloc double[RelativeState.Size];
        Span<double> lastStep = stackalloc double[RelativeState.Size];
        lastStep.Clear();
        double damping = settings.FirstDamping;
        double convergedPixels = level == 0 ? settings.ConvergedPixels : settings.CoarseConvergedPixels;
        int iterations = settings.Iterations[Math.Min(level, settings.Iterations.Count - 1)];
        for (int iteration = 0; iteration < iterations && IsPlausible(state); iteration++)
        {
            if (!system.Solve(step, damping))
            {
                break;
            }

            Extend(step, lastStep);
            RelativeState stepped = state.Stepped(step);
            Twist twist = Twist.From(step);
            double pixelsMoved = camera.Fx * (twist.Linear.Length * reference.TypicalInverseDepth + twist.Angular.Length);
            if (pixelsMoved + Math.Abs(step[RelativeState.GainIndex]) < convergedPixels)
            {
                state = stepped;
                break;
            }

            Fit trialFit = Evaluate(pixels, image, camera, stepped, cutoff, trialSystem);
            if (trialFit.Error < fit.Error && IsInView(trialFit, pixels))
            {
                state = stepped;
                fit = trialFit;
                (system, trialSystem) = (trialSystem, system);
                damping = Math.Max(settings.DampingAfterSuccess * damping, settings.LeastDamping);
            }
            else
            {
                faults.RejectedStep(Solver);
                lastStep.Clear();
                damping = Math.Max(settings.DampingAfterFailure * damping, settings.LeastDampingAfterFailure);
            }
        }

        return fit;
    }

    /// <summary>Far from the optimum, steps fall short by a steady share. So one that goes on as the last did is doubled.</summary>
    /// <param name="step">As it was solved.</param>
    /// <param name="lastStep">The same of the one before, or zero. It is replaced.</param>
    private void Extend(Span<double> step, Span<double> lastStep)
    {
        bool goesOn = system.Product(step, lastStep) > settings.LeastRepeatedShare * system.Product(lastStep, lastStep);
        step.CopyTo(lastStep);
        if (goesOn)
        {
            NormalEquations.AddScaled(step, 1, lastStep);
        }
    }

    private Fit Evaluate(ReferenceLevel pixels, FloatImage image, Pinhole camera, RelativeState state, float cutoff, NormalEquations result)
    {
        Residuals += pixels.Count;
        return kernel.Evaluate(pixels, image, camera, state, cutoff, result);
    }

    /// <summary>The pose's block of <c>error² · H⁻¹</c>. If there is none, the pose is uncertain by a whole unit and a radian.</summary>
    private Covariance PoseCovariance(double error)
    {
        Covariance covariance = default;
        Span<double> column = stackalloc double[RelativeState.Size];
        bool isObserved = system.Solve(column, settings.LeastDamping);
        for (int axis = 0; axis < 6; axis++)
        {
            column.Clear();
            column[axis] = isObserved ? error * error : 1;
            if (isObserved)
            {
                system.Substitute(column);
            }

            column[..6].CopyTo(covariance[(6 * axis)..]);
        }

        return covariance;
    }
}
