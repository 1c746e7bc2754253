using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Tracking;

/// <summary>How well a reference fits a frame.</summary>
/// <param name="Visible">How many of its pixels are in view.</param>
/// <param name="Error">The root of their mean energy, in grey levels.</param>
/// <param name="CutShare">The share of them whose residual was cut off.</param>
/// <param name="Agreement">
/// The share whose gradient has about the same direction and size in both images. Unlike the error, this does not
/// depend on contrast, and a blank or unrelated image cannot score well on it.
/// </param>
internal readonly record struct Fit(int Visible, double Error, double CutShare, double Agreement)
{
    public FlowMoments Flow { get; init; }
}

/// <summary>Linearises the residuals of one reference level in a frame, over the pose and the brightness.</summary>
internal sealed unsafe class AlignmentKernel(TrackingSettings settings)
{
    private const int Size = RelativeState.Size;

    /// <summary>A row holds the Jacobian and the residual, then the same times the weight.</summary>
    private const int Columns = Size + 1, RowLength = 2 * Columns;

    /// <summary>
    /// Blocks in a chunk. Short passes over a chunk that stays in the cache keep each one's working set in the registers.
    /// </summary>
    private const int Chunk = 16;

    private readonly AlignedArray<Probe> probes = new(Chunk);
    private readonly AlignedArray<Floats> zooms = new(Chunk);
    private readonly AlignedArray<Floats> rows = new(Chunk * RowLength);

    /// <summary>JᵀJ and Jᵀr, not yet summed over the lanes.</summary>
    private readonly AlignedArray<Floats> products = new(Size * Columns);
    private Totals totals;

    public Fit Evaluate(
        ReferenceLevel reference, FloatImage image, Pinhole camera, RelativeState frameFromKeyframe, float cutoff, NormalEquations system)
    {
        Warp warp = new(frameFromKeyframe.Pose, camera);
        Vector2 roll = Roll(frameFromKeyframe.Pose.Rotation);
        totals = default;
        products.Span.Clear();
        for (int first = 0; first < reference.Blocks.Length; first += Chunk)
        {
            Span<ReferenceBlock> blocks = reference.Blocks.Slice(first, Math.Min(Chunk, reference.Blocks.Length - first));
            for (int index = 0; index < blocks.Length; index++)
            {
                probes[index].PlaceAt(warp.Project(blocks[index].Pixel, blocks[index].InverseDepth, out zooms[index]));
            }

            image.Sample(probes.Span[..blocks.Length]);
            FillRows(blocks, camera, frameFromKeyframe.Brightness, roll, cutoff);
            OuterProducts.Accumulate(products.Pointer, rows.Pointer + Columns, rows.Pointer, blocks.Length, RowLength, Size, Columns);
        }

        for (int row = 0; row < Size; row++)
        {
            for (int column = row; column < Size; column++)
            {
                system[row, column] = Vector.Sum(products[row * Columns + column]);
            }

            system.Gradient[row] = Vector.Sum(products[row * Columns + Size]);
        }

        system.MirrorUpper();
        return totals.ToFit();
    }

    /// <summary>The cosine and sine of a rotation's twist about the optical axis, by which it turns the image's gradients.</summary>
    private static Vector2 Roll(Rotation rotation)
    {
        (double sine, double cosine) = Math.SinCos(2 * Math.Atan2(rotation.Z, rotation.W));
        return new((float)cosine, (float)sine);
    }

    private void FillRows(Span<ReferenceBlock> blocks, Pinhole camera, Brightness brightness, Vector2 roll, float cutoff)
    {
        Vector2 focal = camera.FocalLengths();
        Vector2 inverseFocal = Vector2.One / focal;
        Vector2Wide centre = Vector2Wide.Broadcast(camera.PrincipalPoint());
        Floats gain = All((float)brightness.Gain);
        Floats offset = All((float)brightness.Offset);
        Floats leastSimilarity = All(settings.LeastGradientSimilarity);
        Floats leastProduct = All(settings.LeastGradientProduct);
        for (int index = 0; index < blocks.Length; index++)
        {
            ref ReferenceBlock block = ref blocks[index];
            ref Probe probe = ref probes[index];
            Floats amplified = gain * block.Intensity;
            Floats residual = probe.Value - amplified - offset;
            Ints visible = residual.IsNumber();
            Ints used = Vector.LessThan(Vector.Abs(residual), All(cutoff));

            Vector2Wide gradient = probe.Gradient();
            Vector2Wide across = new(-block.Gradient.Y, block.Gradient.X);
            Vector2Wide expected = (roll.X * gain * block.Gradient).Plus(roll.Y * gain, across);
            Floats squares = gradient.Dot(gradient) + expected.Dot(expected);
            Ints agrees = Vector.GreaterThan(gradient.Dot(expected), Fma(leastSimilarity, squares, leastProduct));

            // A true mask is −1, so subtracting it counts.
            totals.Visible -= visible;
            totals.Cut -= visible & ~used;
            totals.Agreeing -= visible & agrees;
            totals.Energy += Pattern.HuberEnergy(Vector.ConditionalSelect(used, residual, All(cutoff))).Where(visible);

            Floats* row = rows.Pointer + index * RowLength;
            Vector2Wide ray = inverseFocal * (probe.Pixel() - centre);
            Floats inverseDepth = block.InverseDepth * zooms[index];
            Warp.PoseJacobian(ray, inverseDepth, focal * gradient, row);
            row[RelativeState.GainIndex] = -amplified;
            row[RelativeState.OffsetIndex] = -Floats.One;
            row[Size] = residual;
            Floats weight = Pattern.HuberWeight(residual.Where(used));
            for (int column = 0; column < Columns; column++)
            {
                Floats element = row[column].Where(used);
                row[column] = element;
                row[Columns + column] = weight * element;
            }

            // The first two columns are the gradient, as a translation meets it.
            totals.AddFlow(Fma(row[0], row[Columns], row[1] * row[Columns + 1]), ray.Where(used));
        }
    }

    /// <summary>What becomes the <see cref="Fit"/>, lane by lane.</summary>
    private struct Totals
    {
        public Floats Energy;
        public Ints Visible, Cut, Agreeing;
        private Floats flowWeight, flowSquaredRadius;
        private Vector2Wide flowRay;

        [MethodImpl(Inline)]
        public void AddFlow(Floats weight, Vector2Wide ray)
        {
            flowWeight += weight;
            flowRay = flowRay.Plus(weight, ray);
            flowSquaredRadius = Fma(weight, ray.Dot(ray), flowSquaredRadius);
        }

        public readonly Fit ToFit()
        {
            double count = Math.Max(Vector.Sum(Visible), 1);
            return new(Vector.Sum(Visible), Math.Sqrt(Vector.Sum(Energy) / count), Vector.Sum(Cut) / count, Vector.Sum(Agreeing) / count)
            {
                Flow = new(Vector.Sum(flowWeight), Vector.Sum(flowRay.X), Vector.Sum(flowRay.Y), Vector.Sum(flowSquaredRadius)),
            };
        }
    }
}
