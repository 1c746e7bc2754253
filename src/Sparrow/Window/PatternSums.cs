using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Window;

/// <summary>
/// A residual's eight pixels, reduced to the weighted sums of products of four things: the image gradient, the derivatives by
/// gain and by offset, and the residual itself. Each field is named for its two factors. The pixels share their centre's
/// geometric Jacobian, so nothing else of them is needed.
/// </summary>
[SkipLocalsInit]
[StructLayout(LayoutKind.Sequential)]
internal struct PatternSums
{
    /// <summary>How many vectors the products take, which are all the fields before <see cref="Energy"/>.</summary>
    private const int Products = 14;

    /// <summary>The gradient times itself.</summary>
    public Symmetric2x2Wide StructureTensor;
    public Vector2Wide GradientGain, GradientOffset, GradientResidual;
    public Floats GainGain, GainOffset, GainResidual;
    public Floats OffsetOffset, OffsetResidual;

    /// <summary>Huber's energy; NaN where a pixel is out of view or invalid.</summary>
    public Floats Energy;

    /// <summary>Evaluates the photometric residual <c>r = I_target[p′] − (gain · I_host[p] + offset)</c> over the pattern.</summary>
    /// <param name="points">In the host.</param>
    /// <param name="pair">Host and target.</param>
    /// <param name="nearly">Where the points lie in the target, but for the distortion.</param>
    /// <param name="target">Its image.</param>
    /// <param name="result">The sums.</param>
    public static void Measure(in PointBlock points, in FramePair pair, Vector2Wide nearly, FloatImage target, out PatternSums result)
    {
        Vector2Wide undistorted = points.Pixel - pair.Distortion.Shift(points.Pixel);
        Vector2Wide centre = pair.Warp.Project(undistorted, points.InverseDepth, out Floats zoom);

        // Over two pixels the warp is affine, to a few thousandths of a pixel.
        Vector2Wide perX = Warp.PixelMotion(centre, zoom, pair.Warp.PerX);
        Vector2Wide perY = Warp.PixelMotion(centre, zoom, pair.Warp.PerY);
        centre += pair.Distortion.Shift(nearly);
        Unsafe.SkipInit(out PerPixel<Probe> probes);
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            probes[pixel].PlaceAt(centre.Plus(All(Pattern.X[pixel]), perX).Plus(All(Pattern.Y[pixel]), perY));
        }

        target.Sample(probes);

        // Locals, which stay in registers.
        Symmetric2x2Wide structureTensor = default;
        Vector2Wide gradientGain = default, gradientOffset = default, gradientResidual = default;
        Floats gainGain = default, gainOffset = default, gainResidual = default;
        Floats offsetOffset = default, offsetResidual = default, energy = default;
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            ref Probe probe = ref probes[pixel];
            Floats residual = probe.Value - Fma(points.Intensities[pixel], All(pair.Gain), All(pair.Offset));
            Floats byGain = pair.FirstGain * (All(pair.FirstHostOffset) - points.Intensities[pixel]);
            Floats weight = Pattern.HuberWeight(residual);
            Vector2Wide weightedGradient = weight * probe.Gradient();
            Floats weightedByGain = weight * byGain;
            energy += Pattern.HuberEnergy(residual);
            structureTensor = structureTensor.PlusOuter(weightedGradient, probe.Gradient());
            gradientGain = gradientGain.Plus(byGain, weightedGradient);
            gradientResidual = gradientResidual.Plus(residual, weightedGradient);
            gainGain = Fma(weightedByGain, byGain, gainGain);
            gainResidual = Fma(weightedByGain, residual, gainResidual);

            // The derivative by the offset is −1.
            gradientOffset -= weightedGradient;
            gainOffset -= weightedByGain;
            offsetResidual -= weight * residual;
            offsetOffset += weight;
        }

        result.StructureTensor = structureTensor;
        result.GradientGain = gradientGain;
        result.GradientOffset = gradientOffset;
        result.GradientResidual = gradientResidual;
        result.GainGain = gainGain;
        result.GainOffset = gainOffset;
        result.GainResidual = gainResidual;
        result.OffsetOffset = offsetOffset;
        result.OffsetResidual = offsetResidual;
        result.Energy = energy;
    }

    /// <summary>
    /// Eliminates the residual's own gain and offset, weights it as Student's t does, and zeroes the lanes outside the mask.
    /// The pixels of a pattern go wrong together, at a depth edge or a highlight, so they are judged together.
    /// </summary>
    [MethodImpl(Inline)]
    public void Weigh(in FramePair pair, Ints mask)
    {
        Column gain = new(ref GainGain, ref GradientGain, ref GainResidual);
        Column offset = new(ref OffsetOffset, ref GradientOffset, ref OffsetResidual);
        EliminateLocalUnknown(pair.LocalOffsetWeight, offset, gain);
        EliminateLocalUnknown(pair.LocalGainWeight, gain, offset);

        Floats weight = All(pair.HalfWeightEnergy) / (All(pair.HalfWeightEnergy) + Energy);
        ref Floats first = ref Unsafe.As<PatternSums, Floats>(ref this);
        for (int index = 0; index < Products; index++)
        {
            ref Floats product = ref Unsafe.Add(ref first, index);
            product = (weight * product).Where(mask);
        }
    }

    /// <summary>
    /// Takes the Schur complement of an unknown of this residual alone, which acts like one of the frame's gain and offset.
    /// </summary>
    /// <param name="priorWeight">Holds the local unknown near zero.</param>
    /// <param name="like">The one that it acts like.</param>
    /// <param name="other">The other.</param>
    [MethodImpl(Inline)]
    private void EliminateLocalUnknown(float priorWeight, Column like, Column other)
    {
        Floats inverseHessian = Floats.One / (like.Square + All(priorWeight));
        Vector2Wide gradientShare = inverseHessian * like.Gradient;
        Floats otherShare = inverseHessian * GainOffset;
        StructureTensor = StructureTensor.MinusOuter(gradientShare, like.Gradient);
        GradientResidual -= like.Residual * gradientShare;
        other.Gradient -= GainOffset * gradientShare;
        other.Square -= otherShare * GainOffset;
        other.Residual -= otherShare * like.Residual;

        Floats kept = priorWeight * inverseHessian;
        like.Square *= kept;
        like.Gradient = kept * like.Gradient;
        like.Residual *= kept;
        GainOffset *= kept;
    }

    /// <summary>The products of gain, or of offset: with itself, with the gradient, and with the residual.</summary>
    [method: MethodImpl(Inline)]
    private readonly ref struct Column(ref Floats square, ref Vector2Wide gradient, ref Floats residual)
    {
        public readonly ref Floats Square = ref square;
        public readonly ref Vector2Wide Gradient = ref gradient;
        public readonly ref Floats Residual = ref residual;
    }
}
