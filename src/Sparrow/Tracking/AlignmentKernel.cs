using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Tracking;

/// <summary>How well a reference fits a frame.</summary>
/// <param name="Visible">How many of its pixels are in view.</param>
/// <param name="Error">The root of their mean energy.</param>
/// <param name="CutShare">The share of them whose residual was cut off.</param>
/// <param name="Agreement">
/// The share whose gradient has about the same direction and size in both images. Unlike the error, this does not
/// depend on contrast, and a blank or unrelated image cannot score well on it.
/// </param>
internal readonly record struct Fit(int Visible, double Error, double CutShare, double Agreement);

/// <summary>Linearises the residuals of one reference level in a frame, over the pose and the brightness.</summary>
internal sealed unsafe class AlignmentKernel
{
    public const int Size = 8;

    /// <summary>A row holds the Jacobian and the residual, then the same times the weight.</summary>
    private const int Columns = Size + 1, RowLength = 2 * Columns, Chunk = 16;

    private readonly AlignedArray<Probe> probes = new(Chunk);
    private readonly AlignedArray<Floats> scales = new(Chunk), rows = new(Chunk * RowLength), products = new(Size * Columns);
    private Floats energy;
    private Ints visible, cut, agreeing;

    public Fit Evaluate(
        ReferenceLevel reference, FloatImage image, Pinhole camera, Relative frameFromKeyframe, float cutoff, NormalEquations system)
    {
        Warp warp = new(frameFromKeyframe.Pose, camera);
        (energy, visible, cut, agreeing) = (default, default, default, default);
        products.Span.Clear();
        for (int first = 0; first < reference.Blocks.Length; first += Chunk)
        {
            // Short passes over a chunk that stays in the cache: each one's working set fits in the registers.
            Span<ReferenceBlock> blocks = reference.Blocks.Slice(first, Math.Min(Chunk, reference.Blocks.Length - first));
            for (int index = 0; index < blocks.Length; index++)
            {
                scales[index] =
                    warp.Project(blocks[index].X, blocks[index].Y, blocks[index].InverseDepth, out probes[index].X, out probes[index].Y);
            }

            image.Sample(probes.Span[..blocks.Length]);
            FillRows(blocks, camera, frameFromKeyframe.Brightness, cutoff);
            Accumulate(blocks.Length);
        }

        for (int row = 0; row < Size; row++)
        {
            for (int column = row; column < Size; column++)
            {
                system[row, column] = system[column, row] = Vector.Sum(products[row * Columns + column]);
            }

            system.Gradient[row] = Vector.Sum(products[row * Columns + Size]);
        }

        double count = Math.Max(Vector.Sum(visible), 1);
        return new(Vector.Sum(visible), Math.Sqrt(Vector.Sum(energy) / count), Vector.Sum(cut) / count, Vector.Sum(agreeing) / count);
    }

    private void FillRows(Span<ReferenceBlock> blocks, Pinhole camera, Brightness brightness, float cutoff)
    {
        float fx = (float)camera.Fx;
        float fy = (float)camera.Fy;
        float cx = (float)camera.Cx;
        float cy = (float)camera.Cy;
        float gain = (float)brightness.Gain;
        float offset = (float)brightness.Offset;
        float perFx = 1 / fx;
        float perFy = 1 / fy;
        for (int index = 0; index < blocks.Length; index++)
        {
            ref ReferenceBlock block = ref blocks[index];
            ref Probe probe = ref probes[index];
            Floats lit = gain * block.Colour, residual = probe.Value - lit - All(offset);
            Ints seen = residual.IsNumber(), used = Vector.LessThan(Vector.Abs(residual), All(cutoff));
            Floats expectedX = gain * block.Dx, expectedY = gain * block.Dy;
            Floats squares = Fma(probe.Dx, probe.Dx, probe.Dy * probe.Dy) + Fma(expectedX, expectedX, expectedY * expectedY);

            // A true mask is −1.
            visible -= seen;
            cut -= seen & ~used;
            agreeing -= seen & Vector.GreaterThan(Fma(probe.Dx, expectedX, probe.Dy * expectedY), Fma(All(0.3f), squares, All(1e-3f)));
            energy += Pattern.HuberEnergy(Vector.ConditionalSelect(used, residual, All(cutoff))).Where(seen);

            Floats* row = rows.Pointer + index * RowLength;
            Warp.PoseJacobian(perFx * (probe.X - All(cx)), perFy * (probe.Y - All(cy)), block.InverseDepth * scales[index], fx * probe.Dx,
                fy * probe.Dy, row);
            row[6] = -lit;
            row[7] = -Floats.One;
            row[8] = residual;
            Floats weight = Pattern.HuberWeight(residual.Where(used));
            for (int column = 0; column < Columns; column++)
            {
                row[Columns + column] = weight * (row[column] = row[column].Where(used));
            }
        }
    }

    private void Accumulate(int count)
    {
        for (int unknown = 0; unknown < Size; unknown++)
        {
            for (int column = unknown / 3 * 3; column < Columns; column += 3)
            {
                Floats* sums = products.Pointer + unknown * Columns + column, row = rows.Pointer;
                Floats first = sums[0], second = sums[1], third = sums[2];
                for (int index = 0; index < count; index++, row += RowLength)
                {
                    Floats weighted = row[Columns + unknown];
                    first = Fma(weighted, row[column], first);
                    second = Fma(weighted, row[column + 1], second);
                    third = Fma(weighted, row[column + 2], third);
                }

                sums[0] = first;
                sums[1] = second;
                sums[2] = third;
            }
        }
    }
}
