using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Window;

/// <summary>
/// The normal equations of one host's points, with their depths eliminated, in the layout of <see cref="Unknowns.Of"/>.
/// A keyframe's eight unknowns here are its state relative to the host, so the host's own stay empty. Call <see cref="Begin"/>,
/// <see cref="AddTarget"/> for each target and <see cref="EliminateDepths"/>; after the solve, <see cref="StepDepths"/>.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class HostEquations(int maxPoints, int maxFrames)
{
    /// <summary>Columns of one pair's sums: the intrinsics and the relative pose come first, then these.</summary>
    private const int Gain = PixelJacobian.Size, Offset = Gain + 1, Residual = Gain + 2;

    /// <summary>The side of the table of one pair's sums, rounded up to a power of two.</summary>
    private const int PairSide = 16;

    /// <summary>The Schur complement goes by tiles of eight sums, which fit in the registers of every instruction set.</summary>
    private const int TileRows = 2, TileColumns = 4;

    /// <summary>A row for each block of points: how its depths couple to every other unknown, then their own gradient.</summary>
    private readonly AlignedArray<Floats> couplings = new(Blocks(maxPoints) * StrideFor(Unknowns.Of(maxFrames)));

    /// <summary>One over the root of each depth's Hessian.</summary>
    private readonly AlignedArray<Floats> inverseRoots = new(Blocks(maxPoints));

    /// <summary>The upper triangle of JᵀJ and Jᵀr for the present pair, not yet summed over the lanes.</summary>
    private readonly AlignedArray<Floats> pairSums = new(PairSide * PairSide);

    /// <summary>The derivative of the target's pixel by each intrinsic and each unknown of the relative pose.</summary>
    private readonly AlignedArray<Vector2Wide> pixelByCameras = new(PixelJacobian.Size);

    private int unknowns;

    /// <summary>Bit i is set if keyframe i has an inlier.</summary>
    private int usedTargets;

    private int Stride => StrideFor(unknowns);

    /// <summary>Tests each residual into a target, and adds the inliers to their depths' Hessians and gradients alone.</summary>
    public static void AddTargetToDepths(PointSet points, in FramePair pair, FloatImage image, int target)
    {
        Span<PointBlock> blocks = points.Blocks;
        for (int index = 0; index < blocks.Length; index++)
        {
            ref PointBlock block = ref blocks[index];
            Prefetch(blocks, index + 1, pair, image, target);
            Ints inliers = Measure(ref block, pair, image, target, out PatternSums sums);
            if (inliers != Ints.Zero)
            {
                AddToDepths(ref block, sums, new PixelJacobian(block, pair, inliers).ByDepth);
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
        unknowns = Unknowns.Of(frames);
        usedTargets = 0;
        system.Clear(unknowns);
        couplings.Span[..(points.Blocks.Length * Stride)].Clear();
        ClearDepths(points);
    }

    /// <summary>Tests each residual into a target, and adds the inliers to the upper triangle of the system.</summary>
    public void AddTarget(PointSet points, in FramePair pair, FloatImage image, int target, NormalEquations system)
    {
        pairSums.Span.Clear();
        Floats* coupling = couplings.Pointer;
        Span<PointBlock> blocks = points.Blocks;
        for (int index = 0; index < blocks.Length; index++)
        {
            ref PointBlock block = ref blocks[index];
            Prefetch(blocks, index + 1, pair, image, target);
            Ints inliers = Measure(ref block, pair, image, target, out PatternSums sums);
            if (inliers != Ints.Zero)
            {
                Accumulate(ref block, pair, sums, inliers, coupling, coupling + Unknowns.Of(target));
                usedTargets |= 1 << target;
            }

            coupling += Stride;
        }

        AddPairSums(target, system);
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
            Floats inverseRoot = Floats.One / Vector.SquareRoot(block.Hessian + block.PriorWeight + All(damping));
            inverseRoots[index] = inverseRoot;
            row[unknowns] = Fma(block.PriorWeight, block.InverseDepth - block.PriorValue, block.Gradient);
            for (int column = 0; column <= unknowns; column++)
            {
                row[column] *= inverseRoot;
            }
        }

        // The wider operand is the one that stays in the first-level cache.
        for (int column = 0; column <= unknowns; column += TileColumns)
        {
            for (int row = 0; row < Math.Min(column + TileColumns, unknowns); row += TileRows)
            {
                if (IsUsed(row, TileRows) && IsUsed(column, TileColumns))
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
        // A last factor of one adds each row's gradient, and makes their number even.
        Span<float> singles = stackalloc float[unknowns + 1];
        singles[unknowns] = 1;
        for (int column = 0; column < unknowns; column++)
        {
            singles[column] = (float)step[column];
        }

        for (int index = 0; index < points.Blocks.Length; index++)
        {
            // Two sums, so that each operation need not wait for the last.
            Floats* row = couplings.Pointer + index * Stride;
            Floats even = Floats.Zero;
            Floats odd = Floats.Zero;
            for (int column = 0; column < singles.Length; column += 2)
            {
                even = Fma(row[column], All(singles[column]), even);
                odd = Fma(row[column + 1], All(singles[column + 1]), odd);
            }

            points.Blocks[index].InverseDepth -= Vector.ClampNative((even + odd) * inverseRoots[index], All(-limit), All(limit));
        }
    }

    /// <summary>Room for the last tile. It is even, which keeps the tiles on cache lines.</summary>
    private static int StrideFor(int unknowns) => (unknowns + TileColumns + 1) / 2 * 2;

    /// <summary>The window's images are far larger than the cache, so the next block's pixels are loaded during this one's sums.</summary>
    private static void Prefetch(Span<PointBlock> blocks, int index, in FramePair pair, FloatImage image, int target)
    {
        if (index < blocks.Length && blocks[index].Targets.Has(1 << target) != Ints.Zero)
        {
            image.PrefetchPatterns(pair.Warp.Project(blocks[index].Pixel, blocks[index].InverseDepth, out _));
        }
    }

    /// <returns>The mask of inliers. Only they are left in <paramref name="sums"/>.</returns>
    private static Ints Measure(ref PointBlock block, in FramePair pair, FloatImage image, int target, out PatternSums sums)
    {
        Vector2Wide pixel = pair.Warp.Project(block.Pixel, block.InverseDepth, out Floats zoom);
        Ints keepsItsSize = Vector.LessThan(zoom, All(pair.LargestZoom)) & Vector.GreaterThan(zoom, All(1 / pair.LargestZoom));
        Ints wanted = block.Targets.Has(1 << target) & keepsItsSize;
        if (wanted == Ints.Zero)
        {
            Unsafe.SkipInit(out sums);
            return wanted;
        }

        PatternSums.Measure(block, pair, pixel, image, out sums);
        Ints inliers = wanted & Vector.LessThan(sums.Energy, All(pair.OutlierEnergy));
        block.Visible |= wanted & sums.Energy.IsNumber() & new Ints(1 << target);
        block.Inliers |= inliers & new Ints(1 << target);
        block.Energy = sums.Energy;
        sums.Weigh(pair, inliers);
        return inliers;
    }

    [MethodImpl(Inline)]
    private static void AddToDepths(ref PointBlock block, in PatternSums sums, Vector2Wide pixelByDepth)
    {
        Vector2Wide weighted = sums.StructureTensor * pixelByDepth;
        block.Hessian += pixelByDepth.X * weighted.X + pixelByDepth.Y * weighted.Y;
        block.Gradient += sums.GradientResidual.Dot(pixelByDepth);
    }

    /// <summary>Adds a block's residuals to the pair's sums, and to the couplings of its depths to the intrinsics and the target.</summary>
    private void Accumulate(
        ref PointBlock block, in FramePair pair, in PatternSums sums, Ints inliers, Floats* toIntrinsics, Floats* toTarget)
    {
        Vector2Wide* byCameras = pixelByCameras.Pointer;
        PixelJacobian jacobian = new(block, pair, inliers);
        jacobian.ByCameras(block, pair, byCameras);
        AddToDepths(ref block, sums, jacobian.ByDepth);

        // Shifted so that the pair's own column numbers index it.
        Floats* toRelativeState = toTarget - Unknowns.Intrinsics;
        Floats* row = pairSums.Pointer;
        for (int unknown = 0; unknown < PixelJacobian.Size; unknown++)
        {
            Vector2Wide motion = byCameras[unknown];
            Vector2Wide weighted = sums.StructureTensor * motion;
            for (int other = unknown; other < PixelJacobian.Size; other++)
            {
                row[other] = weighted.DotOnto(row[other], byCameras[other]);
            }

            row[Gain] = motion.DotOnto(row[Gain], sums.GradientGain);
            row[Offset] = motion.DotOnto(row[Offset], sums.GradientOffset);
            row[Residual] = motion.DotOnto(row[Residual], sums.GradientResidual);
            Floats* coupling = unknown < Unknowns.Intrinsics ? toIntrinsics : toRelativeState;
            coupling[unknown] += weighted.Dot(jacobian.ByDepth);
            row += PairSide;
        }

        row[Gain] += sums.GainGain;
        row[Offset] += sums.GainOffset;
        row[Residual] += sums.GainResidual;
        row += PairSide;
        row[Offset] += sums.OffsetOffset;
        row[Residual] += sums.OffsetResidual;
        toRelativeState[Gain] = sums.GradientGain.Dot(jacobian.ByDepth);
        toRelativeState[Offset] = sums.GradientOffset.Dot(jacobian.ByDepth);
    }

    private void AddPairSums(int target, NormalEquations system)
    {
        int Place(int column) => column < Unknowns.Intrinsics ? column : column + Unknowns.PerFrame * target;

        for (int row = 0; row < Residual; row++)
        {
            for (int column = row; column < Residual; column++)
            {
                system[Place(row), Place(column)] += Vector.Sum(pairSums[row * PairSide + column]);
            }

            system.Gradient[Place(row)] += Vector.Sum(pairSums[row * PairSide + Residual]);
        }
    }

    /// <summary>Whether some columns of the couplings, which are too few to span a keyframe, can hold anything but zeros.</summary>
    private bool IsUsed(int first, int count) => IsUsed(first) || IsUsed(first + count - 1);

    private bool IsUsed(int column)
    {
        int frame = (column - Unknowns.Intrinsics) / Unknowns.PerFrame;
        return column < Unknowns.Intrinsics || column >= unknowns || (usedTargets >> frame & 1) != 0;
    }

    private void SubtractTile(int blocks, int row, int column, NormalEquations system)
    {
        Floats upper0 = default, upper1 = default, upper2 = default, upper3 = default;
        Floats lower0 = default, lower1 = default, lower2 = default, lower3 = default;
        Floats* left = couplings.Pointer + row;
        Floats* right = couplings.Pointer + column;
        int stride = Stride;
        for (int block = 0; block < blocks; block++)
        {
            Floats upper = left[0];
            Floats lower = left[1];
            Floats first = right[0];
            Floats second = right[1];
            Floats third = right[2];
            Floats fourth = right[3];
            upper0 = Fma(upper, first, upper0);
            lower0 = Fma(lower, first, lower0);
            upper1 = Fma(upper, second, upper1);
            lower1 = Fma(lower, second, lower1);
            upper2 = Fma(upper, third, upper2);
            lower2 = Fma(lower, third, lower2);
            upper3 = Fma(upper, fourth, upper3);
            lower3 = Fma(lower, fourth, lower3);
            left += stride;
            right += stride;
        }

        // Both come before any call, across which the sums would be kept in memory all through the loop.
        Vector128<float> upperSums = SumFour(upper0, upper1, upper2, upper3);
        Vector128<float> lowerSums = SumFour(lower0, lower1, lower2, lower3);
        Subtract(upperSums, row, column, system);
        if (row + 1 < unknowns)
        {
            Subtract(lowerSums, row + 1, column, system);
        }
    }

    private void Subtract(Vector128<float> four, int row, int column, NormalEquations system)
    {
        if (column + TileColumns > unknowns)
        {
            // A row's last tile holds its last unknowns and the gradient.
            for (int last = column; last < unknowns; last++)
            {
                system[row, last] -= four[last - column];
            }

            system.Gradient[row] -= four[unknowns - column];
            return;
        }

        Span<double> target = system.Row(row).Slice(column, TileColumns);
        target[0] -= four[0];
        target[1] -= four[1];
        target[2] -= four[2];
        target[3] -= four[3];
    }
}
