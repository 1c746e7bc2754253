using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Tracking;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Shutter;

/// <summary>A frame on its keyframe, and the sweep by which its image is skewed more than the keyframe's.</summary>
internal readonly record struct SweptState(RelativeState FrameFromKeyframe, Twist Sweep)
{
    /// <summary>A step has those of the <see cref="RelativeState"/>, then the sweep's translation and its rotation.</summary>
    public const int SweepIndex = RelativeState.Size, TurnIndex = SweepIndex + 3, Size = SweepIndex + 6;

    public SweptState Stepped(ReadOnlySpan<double> step) => new(FrameFromKeyframe.Stepped(step), Sweep + Twist.From(step[SweepIndex..]));
}

/// <summary>Linearises the tracker's residuals over a <see cref="SweptState"/>.</summary>
/// <param name="phases">Of the working image.</param>
/// <param name="cutoff">In grey levels: a larger residual is left out.</param>
internal sealed unsafe class SweepKernel(RowPhases phases, float cutoff)
{
    private const int Size = SweptState.Size;

    /// <summary>A row holds the Jacobian and the residual, times the root of the weight.</summary>
    private const int Columns = Size + 1;

    /// <summary>Blocks in a chunk, whose rows stay in the first-level cache.</summary>
    private const int Chunk = 16;

    private readonly AlignedArray<Probe> probes = new(Chunk);
    private readonly AlignedArray<Projection> projections = new(Chunk);
    private readonly AlignedArray<Floats> rows = new(Chunk * Columns);
    private readonly AlignedArray<Floats> products = new(Columns * Columns);

    /// <returns>The weighted mean of the squared residuals.</returns>
    public double Evaluate(TrackingReference reference, FloatImage image, int level, in SweptState state, NormalEquations system)
    {
        Span<ReferenceBlock> all = reference.Levels[level].Blocks;
        Pinhole camera = reference.Camera.AtLevel(level);
        Warp warp = new(state.FrameFromKeyframe.Pose, camera);
        SweepFlow flow = new(state.Sweep, camera);
        products.Span.Clear();
        int used = 0;
        for (int first = 0; first < all.Length; first += Chunk)
        {
            Span<ReferenceBlock> blocks = all.Slice(first, Math.Min(Chunk, all.Length - first));
            for (int index = 0; index < blocks.Length; index++)
            {
                Vector2Wide pixel = warp.Project(blocks[index].Pixel, blocks[index].InverseDepth, out Floats zoom);
                Projection seen = new(flow.Ray(pixel), zoom * blocks[index].InverseDepth, phases.At(pixel, level));
                probes[index].PlaceAt(pixel.Plus(seen.Phase, flow.At(seen.Ray, seen.InverseDepth)));
                projections[index] = seen;
            }

            image.Sample(probes.Span[..blocks.Length]);
            used += FillRows(blocks, camera.FocalLengths(), state.FrameFromKeyframe.Brightness);
            OuterProducts.Accumulate(products.Pointer, rows.Pointer, rows.Pointer, blocks.Length, Columns, Columns, Columns);
        }

        system.Clear(Size);
        for (int row = 0; row < Size; row++)
        {
            for (int column = row; column < Size; column++)
            {
                system[row, column] = Vector.Sum(products[row * Columns + column]);
            }

            system.Gradient[row] = Vector.Sum(products[row * Columns + Size]);
        }

        system.MirrorUpper();
        return Vector.Sum(products[Size * Columns + Size]) / Math.Max(used, 1);
    }

    /// <returns>How many residuals count.</returns>
    private int FillRows(Span<ReferenceBlock> blocks, Vector2 focal, Brightness brightness)
    {
        Floats gain = All((float)brightness.Gain);
        Floats offset = All((float)brightness.Offset);
        Ints counts = Ints.Zero;
        for (int index = 0; index < blocks.Length; index++)
        {
            ref Projection seen = ref projections[index];
            Floats amplified = gain * blocks[index].Intensity;
            Floats residual = probes[index].Value - amplified - offset;
            Ints used = Vector.LessThan(Vector.Abs(residual), All(cutoff));
            counts -= used;

            // A step of the pose moves the points, and a sweep the camera, so their signs differ.
            Floats* row = rows.Pointer + index * Columns;
            Vector2Wide gradient = focal * probes[index].Gradient();
            Warp.PoseJacobian(seen.Ray, seen.InverseDepth, gradient, row);
            Warp.PoseJacobian(seen.Ray, seen.InverseDepth, -seen.Phase * gradient, row + SweptState.SweepIndex);
            row[RelativeState.GainIndex] = -amplified;
            row[RelativeState.OffsetIndex] = -Floats.One;
            row[Size] = residual;
            Floats rootWeight = Vector.SquareRoot(Pattern.HuberWeight(residual));
            for (int column = 0; column < Columns; column++)
            {
                row[column] = (rootWeight * row[column]).Where(used);
            }
        }

        return Vector.Sum(counts);
    }

    /// <summary>Where and when the frame sees a block's points.</summary>
    private readonly record struct Projection(Vector2Wide Ray, Floats InverseDepth, Floats Phase);
}
