using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sparrow.Cameras;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>A selected pixel. <paramref name="Spacing"/> is 1, 2 or 4: the size of the cell it won, in ordinary cells.</summary>
internal readonly record struct SelectedPixel(int X, int Y, int Spacing);

/// <summary>
/// Picks pixels whose gradient stands out in their region, spread over the image: the best of each cell of a grid and,
/// where cells stay empty, the best of larger cells on coarser levels.
/// </summary>
internal sealed unsafe class PixelSelector
{
    private const int RegionSize = 32, Tiers = 3, Directions = 16;
    private const float SmallestCell = 2, ThresholdOverMedian = 7;
    private static readonly Vector2[] Compass =
        [.. Enumerable.Range(0, Directions).Select(index =>
            new Vector2(MathF.Cos(MathF.PI * index / Directions), MathF.Sin(MathF.PI * index / Directions)))];

    private readonly AlignedArray<float> slopes = new(256 + 3);
    private readonly bool isLinear;
    private readonly float[] medians, thresholds, directionX, directionY, columnScores;
    private readonly int[] columnRows;
    private readonly int regionsAcross, regionsDown;
    private readonly Winner[][] winners = new Winner[Tiers][];
    private readonly List<SelectedPixel> selected = new(16384);
    private float cellSize = 8;
    private int cellsAcross, cellsDown;

    /// <param name="camera">The size of the largest image to select in.</param>
    /// <param name="responseSlopes">
    /// From <see cref="PhotometricCorrection.ResponseSlopes"/>: gradients are judged as the sensor saw them.
    /// </param>
    public PixelSelector(Pinhole camera, float[] responseSlopes)
    {
        responseSlopes.CopyTo(slopes.Span);
        isLinear = responseSlopes.All(slope => slope == 1);
        int columns = camera.Width + Lanes.Count;
        directionX = new float[columns];
        directionY = new float[columns];
        columnScores = new float[columns];
        columnRows = new int[columns];
        regionsAcross = (camera.Width + RegionSize - 1) / RegionSize;
        regionsDown = (camera.Height + RegionSize - 1) / RegionSize;
        medians = new float[regionsAcross * regionsDown];
        thresholds = new float[regionsAcross * regionsDown];
        for (int tier = 0; tier < Tiers; tier++)
        {
            winners[tier] = new Winner[(int)((camera.Width / SmallestCell + 8) * (camera.Height / SmallestCell + 8)) >> 2 * tier];
        }
    }

    private static ReadOnlySpan<float> TierThresholds => [1, 0.87f, 0.65f];

    /// <summary>At most <paramref name="wanted"/> pixels of a level, roughly in row order; valid until the next call.</summary>
    public ReadOnlySpan<SelectedPixel> Select(Pyramid pyramid, int level, int wanted)
    {
        MeasureRegions(pyramid[level]);
        for (int attempt = 0; attempt < 3; attempt++)
        {
            Compete(pyramid, level);
            float surplus = (selected.Count + 1f) / wanted, used = cellSize;

            // The cell size carries over to the next image, which will be much like this one.
            cellSize = Math.Clamp(cellSize * MathF.Pow(surplus / 1.1f, 0.6f), SmallestCell, 64);
            if (surplus is > 0.7f and < 2 || cellSize == used)
            {
                break;
            }
        }

        Thin(wanted);
        return CollectionsMarshal.AsSpan(selected);
    }

    private static uint Hash(int value)
    {
        uint mixed = (uint)value * 2654435761;
        return (mixed ^ mixed >> 15) * 2246822519 >> 8;
    }

    private float Slope(float value) => slopes[Math.Clamp(float.ConvertToIntegerNative<int>(value), 0, 255)];

    private void MeasureRegions(FloatImage image)
    {
        int across = (image.Width + RegionSize - 1) / RegionSize, down = (image.Height + RegionSize - 1) / RegionSize;
        for (int region = 0; region < across * down; region++)
        {
            medians[region] = MedianGradient(image, region % across * RegionSize, region / across * RegionSize);
        }

        for (int region = 0; region < across * down; region++)
        {
            (int row, int column) = Math.DivRem(region, across);
            (float sum, int count) = (0, 0);
            for (int y = Math.Max(row - 1, 0); y <= Math.Min(row + 1, down - 1); y++)
            {
                for (int x = Math.Max(column - 1, 0); x <= Math.Min(column + 1, across - 1); x++)
                {
                    (sum, count) = (sum + medians[y * across + x], count + 1);
                }
            }

            thresholds[row * regionsAcross + column] = sum / count + ThresholdOverMedian;
        }
    }

    /// <summary>In whole grey levels, from one pixel in sixteen.</summary>
    private int MedianGradient(FloatImage image, int left, int top)
    {
        Span<byte> histogram = stackalloc byte[64];
        histogram.Clear();
        int count = 0, median = 0;
        for (int y = top + 1; y < Math.Min(top + RegionSize, image.Height - 1); y += 4)
        {
            for (int x = left + 1; x < Math.Min(left + RegionSize, image.Width - 1); x += 4)
            {
                float gradient = image.Gradient(x, y).Length() * Slope(image[x, y]);
                if (gradient >= 0)
                {
                    histogram[Math.Min(float.ConvertToIntegerNative<int>(gradient), 63) & 63]++;
                    count++;
                }
            }
        }

        for (int below = histogram[0]; 2 * below < count; below += histogram[median])
        {
            median++;
        }

        return median;
    }

    private void Compete(Pyramid pyramid, int level)
    {
        // A multiple of four, so that the cells of all tiers nest.
        cellsAcross = ((int)(pyramid[level].Width / cellSize) + 4) & ~3;
        cellsDown = ((int)(pyramid[level].Height / cellSize) + 4) & ~3;
        for (int tier = 0; tier < Tiers; tier++)
        {
            Span<Winner> cells = winners[tier].AsSpan(0, cellsAcross * cellsDown >> 2 * tier);
            cells.Clear();
            if (tier > 0)
            {
                CloseCellsAbove(tier - 1, cells);
            }

            if (level + tier < pyramid.Levels)
            {
                Scan(pyramid[level + tier], tier, cells);
            }
        }

        selected.Clear();
        for (int row = 0; row < cellsDown; row++)
        {
            for (int tier = 0; tier < Tiers && row % (1 << tier) == 0; tier++)
            {
                foreach (Winner winner in winners[tier].AsSpan((row >> tier) * (cellsAcross >> tier), cellsAcross >> tier))
                {
                    if (winner.Score is > 0 and < float.PositiveInfinity)
                    {
                        AddStrongest(pyramid[level], winner.X << tier, winner.Y << tier, 1 << tier);
                    }
                }
            }
        }
    }

    /// <summary>Gives an unbeatable score to each cell that holds a winner of the finer tier.</summary>
    private void CloseCellsAbove(int finerTier, Span<Winner> cells)
    {
        int across = cellsAcross >> finerTier;
        for (int row = 0; row < cellsDown >> finerTier; row++)
        {
            for (int column = 0; column < across; column++)
            {
                if (winners[finerTier][row * across + column].Score > 0)
                {
                    cells[row / 2 * (across / 2) + column / 2].Score = float.PositiveInfinity;
                }
            }
        }
    }

    /// <summary>For each row of cells: finds the best pixel of every column in vectors, then the best column of every cell.</summary>
    private void Scan(FloatImage image, int tier, Span<Winner> cells)
    {
        int margin = (Pattern.Margin >> tier) + 1, across = cellsAcross >> tier;
        int FirstOf(int cell, int size) => Math.Clamp((int)MathF.Ceiling(cell * cellSize), margin, size - margin);

        for (int row = 0; row < cellsDown >> tier; row++)
        {
            for (int cell = 0; cell < across; cell++)
            {
                // Each cell prefers its own direction, or the strongest edges would give all points the same one.
                Vector2 direction = Compass[Hash(row * across + cell) % Directions];
                for (int x = FirstOf(cell, image.Width), end = FirstOf(cell + 1, image.Width); x < end; x += Lanes.Count)
                {
                    Lanes.All(direction.X).CopyTo(directionX, x);
                    Lanes.All(direction.Y).CopyTo(directionY, x);
                }
            }

            ScanColumns(image, tier, FirstOf(row, image.Height), FirstOf(row + 1, image.Height));
            for (int cell = 0; cell < across; cell++)
            {
                ref Winner winner = ref cells[row * across + cell];
                for (int x = FirstOf(cell, image.Width), end = FirstOf(cell + 1, image.Width); x < end; x++)
                {
                    if (columnScores[x] > winner.Score)
                    {
                        winner.Score = columnScores[x];
                        winner.X = (short)x;
                        winner.Y = (short)columnRows[x];
                    }
                }
            }
        }
    }

    private void ScanColumns(FloatImage image, int tier, int top, int bottom)
    {
        for (int left = 0; left < image.Width; left += Lanes.Count)
        {
            Floats towardsX = new(directionX, left), towardsY = new(directionY, left), best = Floats.Zero;
            Floats threshold =
                Lanes.All(2 * TierThresholds[tier] * thresholds[(top << tier) / RegionSize * regionsAcross + (left << tier) / RegionSize]);
            Ints bestRow = Ints.Zero;
            float* pixels = image.Pixels + top * image.Stride + left;
            for (int y = top; y < bottom; y++, pixels += image.Stride)
            {
                // Twice the gradient.
                Floats dx = Vector.Load(pixels + 1) - Vector.Load(pixels - 1);
                Floats dy = Vector.Load(pixels + image.Stride) - Vector.Load(pixels - image.Stride);
                Floats slope = isLinear ? Floats.One : Slopes(Vector.Load(pixels)), score = Vector.Abs(dx * towardsX + dy * towardsY);
                Ints passes = Vector.GreaterThan((dx * dx + dy * dy) * slope * slope, threshold * threshold);
                Ints wins = passes & Vector.GreaterThan(score, best);
                best = Vector.ConditionalSelect(wins, score, best);
                bestRow = Vector.ConditionalSelect(wins, new Ints(y), bestRow);
            }

            best.CopyTo(columnScores, left);
            bestRow.CopyTo(columnRows, left);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Floats Slopes(Floats values)
    {
        Ints levels = Vector.Clamp(Vector.ConvertToInt32Native(values), Ints.Zero, new Ints(255));
        Lanes.GatherFour(slopes.Pointer, (uint*)&levels, out Floats found, out _, out _, out _);
        return found;
    }

    /// <summary>Selects the pixel with the strongest gradient among those that make up a coarse one.</summary>
    private void AddStrongest(FloatImage image, int left, int top, int size)
    {
        (float strongest, SelectedPixel best) = (0, default);
        for (int y = top; y < top + size; y++)
        {
            for (int x = left; x < left + size; x++)
            {
                float strength = image.Gradient(x, y).LengthSquared();
                (strongest, best) = strength > strongest ? (strength, new(x, y, size)) : (strongest, best);
            }
        }

        if (strongest > 0)
        {
            selected.Add(best);
        }
    }

    private void Thin(int wanted)
    {
        int kept = 0;
        for (int index = 0; index < selected.Count; index++)
        {
            if (Hash(index) % (selected.Count - index) < wanted - kept)
            {
                selected[kept++] = selected[index];
            }
        }

        selected.RemoveRange(kept, selected.Count - kept);
    }

    private struct Winner
    {
        public float Score;
        public short X, Y;
    }
}
