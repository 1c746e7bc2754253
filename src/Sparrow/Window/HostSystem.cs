using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Window;

/// <summary>
/// The normal equations of one host's points, with their depths eliminated. A keyframe's eight unknowns here are its
/// state relative to the host, so the host's own stay empty. Call <see cref="Begin"/>, <see cref="AddTarget"/> for each
/// target and <see cref="EliminateDepths"/>; after the solve, <see cref="StepDepths"/>.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class HostSystem(int maxPoints, int maxFrames)
{
    /// <summary>
    /// A pattern seen at another size is also blurred differently, which biases the scale. Beyond this it counts as out of view.
    /// </summary>
    public const float LargestZoom = 1.4f;

    /// <summary>What one residual involves: the intrinsics and a relative state, then the residual itself.</summary>
    private const int Gain = PixelJacobian.Size, Offset = Gain + 1, Residual = Gain + 2, Local = 16;

    /// <summary>For each block of points: how its depths couple to every other unknown, then their own gradient.</summary>
    private readonly AlignedArray<Floats> couplings = new(Blocks(maxPoints) * (Unknowns.Of(maxFrames) + 4));
    private readonly AlignedArray<Floats> inverseRoots = new(Blocks(maxPoints));
    private readonly AlignedArray<Floats> pairSums = new(Local * Local);
    private int unknowns, usedTargets;

    private int Stride => unknowns + 4;

    /// <summary>Tests each residual into a target, and adds the inliers to their depths' Hessians and gradients alone.</summary>
    public static void AddTargetToDepths(PointSet points, in FramePair pair, FloatImage image, int target, float outlierEnergy)
    {
        foreach (ref PointBlock block in points.Blocks)
        {
            if (Measure(ref block, pair, image, target, outlierEnergy, out PatternSums sums) is var inliers && inliers != Ints.Zero)
            {
                AddToDepths(ref block, sums, new(block, pair, inliers));
            }
        }
    }

    public static void ClearDepths(PointSet points)
    {
        foreach (ref PointBlock block in points.Blocks)
        {
            block.Hessian = default;
            block.Gradient = default;
            block.Visible = default;
            block.Inliers = default;
        }
    }

    public void Begin(PointSet points, int frames, NormalEquations system)
    {
        (unknowns, usedTargets) = (Unknowns.Of(frames), 0);
        system.Clear(unknowns);
        couplings.Span[..(points.Blocks.Length * Stride)].Clear();
        ClearDepths(points);
    }

    /// <summary>Tests each residual into a target, and adds the inliers to the upper triangle of the system.</summary>
    public void AddTarget(PointSet points, in FramePair pair, FloatImage image, int target, float outlierEnergy, NormalEquations system)
    {
        pairSums.Span.Clear();
        Floats* coupling = couplings.Pointer;
        foreach (ref PointBlock block in points.Blocks)
        {
            if (Measure(ref block, pair, image, target, outlierEnergy, out PatternSums sums) is var inliers && inliers != Ints.Zero)
            {
                Accumulate(ref block, pair, sums, inliers, coupling, coupling + Unknowns.Of(target));
                usedTargets |= 1 << target;
            }

            coupling += Stride;
        }

        for (int row = 0; row < Residual; row++)
        {
            int shift = Unknowns.Of(target) - Unknowns.Intrinsics, place = row < Unknowns.Intrinsics ? row : row + shift;
            for (int column = row; column < Residual; column++)
            {
                system[place, column < Unknowns.Intrinsics ? column : column + shift] += Vector.Sum(pairSums[row * Local + column]);
            }

            system.Gradient[place] += Vector.Sum(pairSums[row * Local + Residual]);
        }
    }

    /// <summary>
    /// Takes the Schur complement. With each point's row of couplings divided by the root of its Hessian, that is one
    /// symmetric product, <c>H −= RᵀR</c>.
    /// </summary>
    /// <param name="points">The points that were linearised.</param>
    /// <param name="damping">Added to each depth's Hessian, so that a depth without parallax stays where it is.</param>
    /// <param name="system">Their system, which comes out symmetric.</param>
    public void EliminateDepths(PointSet points, float damping, NormalEquations system)
    {
        int blocks = points.Blocks.Length;
        for (int index = 0; index < blocks; index++)
        {
            ref PointBlock block = ref points.Blocks[index];
            Floats* row = couplings.Pointer + index * Stride;
            Floats inverseRoot = inverseRoots[index] = Floats.One / Vector.SquareRoot(block.Hessian + block.PriorWeight + All(damping));
            row[unknowns] = Fma(block.PriorWeight, block.InverseDepth - block.PriorValue, block.Gradient);
            for (int column = 0; column <= unknowns; column++)
            {
                row[column] *= inverseRoot;
            }
        }

        for (int row = 0; row < unknowns; row += 2)
        {
            for (int column = row & ~3; column <= unknowns && IsUsed(row); column += 4)
            {
                if (IsUsed(column))
                {
                    SubtractTile(blocks, row, column, system);
                }
            }
        }

        system.MirrorUpper();
    }

    /// <summary>Moves each depth to its optimum, given the step of the other unknowns.</summary>
    /// <param name="points">The points that were linearised.</param>
    /// <param name="step">The step of the intrinsics and the relative states.</param>
    /// <param name="limit">The largest change of an inverse depth.</param>
    public void StepDepths(PointSet points, ReadOnlySpan<double> step, float limit)
    {
        Span<float> singles = stackalloc float[unknowns];
        for (int column = 0; column < unknowns; column++)
        {
            singles[column] = (float)step[column];
        }

        for (int index = 0; index < points.Blocks.Length; index++)
        {
            Floats* row = couplings.Pointer + index * Stride;
            Floats even = row[unknowns], odd = Floats.Zero;
            for (int column = 0; column < singles.Length; column += 2)
            {
                even = Fma(row[column], All(singles[column]), even);
                odd = Fma(row[column + 1], All(singles[column + 1]), odd);
            }

            points.Blocks[index].InverseDepth -= Vector.ClampNative((even + odd) * inverseRoots[index], All(-limit), All(limit));
        }
    }

    /// <returns>The mask of inliers. Only they are left in <paramref name="sums"/>.</returns>
    private static Ints Measure(
        ref PointBlock block, in FramePair pair, FloatImage image, int target, float outlierEnergy, out PatternSums sums)
    {
        Floats zoom = pair.Warp.Project(block.X, block.Y, block.InverseDepth, out _, out _);
        Ints wanted =
            block.Targets.Has(1 << target) & Vector.LessThan(zoom, All(LargestZoom)) & Vector.GreaterThan(zoom, All(1 / LargestZoom));
        if (wanted == Ints.Zero)
        {
            Unsafe.SkipInit(out sums);
            return wanted;
        }

        PatternSums.Measure(block, pair, image, out sums);
        Ints inliers = wanted & Vector.LessThan(sums.Energy, All(outlierEnergy));
        block.Visible |= wanted & sums.Energy.IsNumber() & new Ints(1 << target);
        block.Inliers |= inliers & new Ints(1 << target);
        block.Energy = sums.Energy;
        sums.Weigh(pair, inliers, outlierEnergy);
        return inliers;
    }

    private static void AddToDepths(ref PointBlock block, in PatternSums sums, in PixelJacobian jacobian)
    {
        (Floats dx, Floats dy) = (jacobian.XByDepth, jacobian.YByDepth);
        block.Hessian += dx * Fma(sums.XX, dx, sums.XY * dy) + dy * Fma(sums.XY, dx, sums.YY * dy);
        block.Gradient += Fma(sums.XR, dx, sums.YR * dy);
    }

    private void Accumulate(
        ref PointBlock block, in FramePair pair, in PatternSums sums, Ints inliers, Floats* toIntrinsics, Floats* toTarget)
    {
        Floats* ofX = pairSums.Pointer + (Local - 2) * Local, ofY = ofX + Local; // Spare rows, which are aligned.
        PixelJacobian jacobian = new(block, pair, inliers);
        jacobian.ByCameras(block, pair, ofX, ofY);
        AddToDepths(ref block, sums, jacobian);
        Floats* toLocal = toTarget - Unknowns.Intrinsics, row = pairSums.Pointer;
        for (int unknown = 0; unknown < PixelJacobian.Size; unknown++, row += Local)
        {
            Floats x = ofX[unknown], y = ofY[unknown];
            Floats alongX = Fma(sums.XX, x, sums.XY * y), alongY = Fma(sums.XY, x, sums.YY * y);
            for (int other = unknown; other < PixelJacobian.Size; other++)
            {
                row[other] = Fma(alongX, ofX[other], Fma(alongY, ofY[other], row[other]));
            }

            row[Gain] = Fma(x, sums.XA, Fma(y, sums.YA, row[Gain]));
            row[Offset] = Fma(x, sums.XB, Fma(y, sums.YB, row[Offset]));
            row[Residual] = Fma(x, sums.XR, Fma(y, sums.YR, row[Residual]));
            (unknown < Unknowns.Intrinsics ? toIntrinsics : toLocal)[unknown] += Fma(alongX, jacobian.XByDepth, alongY * jacobian.YByDepth);
        }

        row[Gain] += sums.AA;
        row[Offset] += sums.AB;
        row[Residual] += sums.AR;
        row[Local + Offset] += sums.BB;
        row[Local + Residual] += sums.BR;
        toLocal[Gain] = Fma(sums.XA, jacobian.XByDepth, sums.YA * jacobian.YByDepth);
        toLocal[Offset] = Fma(sums.XB, jacobian.XByDepth, sums.YB * jacobian.YByDepth);
    }

    private bool IsUsed(int column) =>
        column < Unknowns.Intrinsics || column == unknowns || (usedTargets >> (column - Unknowns.Intrinsics) / Unknowns.PerFrame & 1) != 0;

    /// <summary>Two rows by four columns: eight sums, which fit in the registers of every instruction set.</summary>
    private void SubtractTile(int blocks, int row, int column, NormalEquations system)
    {
        Floats a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        Floats* left = couplings.Pointer + row, right = couplings.Pointer + column;
        for (int block = 0, stride = Stride; block < blocks; block++, left += stride, right += stride)
        {
            Floats a = left[0], b = left[1], c0 = right[0], c1 = right[1], c2 = right[2], c3 = right[3];
            (a0, a1, a2, a3) = (Fma(a, c0, a0), Fma(a, c1, a1), Fma(a, c2, a2), Fma(a, c3, a3));
            (b0, b1, b2, b3) = (Fma(b, c0, b0), Fma(b, c1, b1), Fma(b, c2, b2), Fma(b, c3, b3));
        }

        Subtract(SumFour(a0, a1, a2, a3), row, column, system);
        Subtract(SumFour(b0, b1, b2, b3), row + 1, column, system);
    }

    private void Subtract(Vector128<float> four, int row, int column, NormalEquations system)
    {
        if (column == unknowns)
        {
            system.Gradient[row] -= four[0];
            return;
        }

        Span<double> target = system.Row(row).Slice(column, 4);
        target[0] = target[0] - four[0];
        target[1] = target[1] - four[1];
        target[2] = target[2] - four[2];
        target[3] = target[3] - four[3];
    }
}
