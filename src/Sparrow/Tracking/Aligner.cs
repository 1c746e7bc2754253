using Sparrow.Cameras;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Tracking;

/// <summary>Where a frame was found, how well it fits there, and how uncertain a step of that pose is.</summary>
internal readonly record struct Alignment(Relative FrameFromKeyframe, Fit Fit, Covariance Covariance);

/// <summary>Aligns a frame to a reference from a first guess: Levenberg-Marquardt on each level, from coarse to fine.</summary>
internal sealed class Aligner
{
    /// <summary>Larger residuals are ignored, unless most are larger.</summary>
    private const float Cutoff = 20;

    /// <summary>A step of fewer pixels than this is a level's last.</summary>
    private const double Converged = 0.05, CoarseConverged = 0.1;
    private const double LargestCutShare = 0.6, HopelessRatio = 1.5, CoarseAgreementDiscount = 0.1;
    private const int FewestPixels = 20;

    private readonly AlignmentKernel kernel = new();
    private readonly double[] bestErrors = new double[16];
    private NormalEquations system = new(AlignmentKernel.Size), trial = new(AlignmentKernel.Size);

    /// <summary>Forgets the guesses that were tried on the previous frame.</summary>
    public void BeginFrame() => Array.Fill(bestErrors, double.PositiveInfinity);

    /// <returns>Null as soon as a level fits much worse than it did for an earlier guess.</returns>
    public Alignment? Align(TrackingReference reference, Pyramid pyramid, Relative guess, int coarsest)
    {
        Span<double> errors = stackalloc double[coarsest + 1];
        (Fit fit, double coarseAgreement) = (default, 0);
        for (int level = coarsest; level >= 0; level--)
        {
            fit = AlignLevel(reference, pyramid[level], level, ref guess, out bool cutoffWasRaised);
            if (cutoffWasRaised)
            {
                fit = AlignLevel(reference, pyramid[level], level, ref guess, out _);
            }

            (errors[level], coarseAgreement) = (fit.Error, level == 1 ? fit.Agreement : coarseAgreement);
            if (fit.Visible < FewestPixels || !(fit.Error <= HopelessRatio * bestErrors[level]))
            {
                return null;
            }
        }

        // A gain near zero explains any frame by its mean.
        if (Math.Abs(guess.Brightness.LogGain) > 2.5 || Math.Abs(guess.Brightness.Offset) > 200 || !guess.Pose.IsFinite)
        {
            return null;
        }

        for (int level = 0; level <= coarsest; level++)
        {
            bestErrors[level] = Math.Min(bestErrors[level], errors[level]);
        }

        // Blur and noise spoil the finest level's gradients even at the right pose.
        fit = fit with { Agreement = Math.Max(fit.Agreement, coarseAgreement - CoarseAgreementDiscount) };
        return new(guess, fit, PoseCovariance(fit.Error));
    }

    private static Relative Stepped(Relative state, ReadOnlySpan<double> step) =>
        new(Pose.Exp(Twist.From(step)) * state.Pose, new(state.Brightness.LogGain + step[6], state.Brightness.Offset + step[7]));

    private Fit AlignLevel(TrackingReference reference, FloatImage image, int level, ref Relative state, out bool cutoffWasRaised)
    {
        Pinhole camera = reference.Camera.AtLevel(level);
        float cutoff = Cutoff;
        Fit fit = kernel.Evaluate(reference.Levels[level], image, camera, state, cutoff, system);
        while (fit.CutShare > LargestCutShare && cutoff < 32 * Cutoff)
        {
            fit = kernel.Evaluate(reference.Levels[level], image, camera, state, cutoff *= 2, system);
        }

        cutoffWasRaised = cutoff > Cutoff;
        Span<double> step = stackalloc double[AlignmentKernel.Size];
        double damping = 1e-3;
        for (int left = level switch { 0 => 10, 1 => 20, _ => 50 }; left > 0 && system.Solve(step, damping); left--)
        {
            Twist twist = Twist.From(step);
            Relative stepped = Stepped(state, step);
            double pixels = camera.Fx * (twist.Linear.Length * reference.TypicalInverseDepth + twist.Angular.Length) + Math.Abs(step[6]);
            if (pixels < (level == 0 ? Converged : CoarseConverged))
            {
                state = stepped;
                break;
            }

            Fit tried = kernel.Evaluate(reference.Levels[level], image, camera, stepped, cutoff, trial);
            if (tried.Error < fit.Error && tried.Visible >= FewestPixels)
            {
                (state, fit, system, trial, damping) = (stepped, tried, trial, system, damping / 4);
            }
            else
            {
                damping = Math.Max(8 * damping, 0.1);
            }
        }

        return fit;
    }

    private Covariance PoseCovariance(double error)
    {
        Covariance covariance = default;
        Span<double> column = stackalloc double[AlignmentKernel.Size];
        bool observed = system.Solve(column, damping: 1e-9);
        for (int axis = 0; axis < 6; axis++)
        {
            column.Clear();
            column[axis] = observed ? error * error : 1;
            if (observed)
            {
                system.Substitute(column);
            }

            column[..6].CopyTo(covariance[(6 * axis)..]);
        }

        return covariance;
    }
}
