using System.Numerics;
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
    /// <summary>Cells come in this many sizes, each twice the one before and scanned on the next pyramid level.</summary>
    private const int Tiers = 3;

    /// <summary>The side of a largest cell, in smallest cells.</summary>
    private const int NestedCells = 1 << (Tiers - 1);

    private const int Directions = 16;

    /// <summary>
    /// A pixel's rank is its score, whose bits order as an integer's do, with its row and column within the cell in place of the last
    /// of them. One maximum then finds the best pixel and its place. Each takes this many bits, enough for the largest cell.
    /// </summary>
    private const int PlaceBits = 7;
    private const int PlaceMask = (1 << PlaceBits) - 1;

    /// <summary>Room for any usual selection, so that the list does not grow while tracking.</summary>
    private const int SelectionCapacity = 16384;

    /// <summary>Unit vectors, evenly spread over half a turn.</summary>
    private static readonly Vector2[] Compass =
        [.. Enumerable.Range(0, Directions).Select(index =>
            new Vector2(MathF.Cos(MathF.PI * index / Directions), MathF.Sin(MathF.PI * index / Directions)))];

    private readonly SelectionSettings settings;
    private readonly GradientThresholds thresholds;

    // For each column of the row of cells being scanned: its cell's direction, and the rank of its best pixel.
    private readonly float[] directionX;
    private readonly float[] directionY;
    private readonly int[] columnRanks;

    /// <summary>The first column of each cell, and the end of the last.</summary>
    private readonly int[] cellStarts;

    private readonly Winner[][] winners = new Winner[Tiers][];
    private readonly List<SelectedPixel> selected = new(SelectionCapacity);
    private float cellSize;
    private int cellsAcross;
    private int cellsDown;

    /// <param name="camera">The size of the largest image to select in.</param>
    /// <param name="responseSlopes">
    /// From <see cref="PhotometricCorrection.ResponseSlopes"/>: gradients are judged as the sensor saw them.
    /// </param>
    /// <param name="settings">The cells and their thresholds.</param>
    public PixelSelector(Pinhole camera, float[] responseSlopes, SelectionSettings settings)
    {
        this.settings = settings;
        thresholds = new(camera, responseSlopes, settings);
        cellSize = settings.FirstCellSize;
        int columns = camera.Width + Lanes.Count;
        directionX = new float[columns];
        directionY = new float[columns];
        columnRanks = new int[columns];
        float mostAcross = camera.Width / settings.SmallestCellSize + 2 * NestedCells;
        float mostDown = camera.Height / settings.SmallestCellSize + 2 * NestedCells;
        cellStarts = new int[(int)mostAcross + 1];
        for (int tier = 0; tier < Tiers; tier++)
        {
            winners[tier] = new Winner[(int)(mostAcross * mostDown) >> (2 * tier)];
        }
    }

    /// <summary>At most <paramref name="wanted"/> pixels of a level, roughly in row order; valid until the next call.</summary>
    public ReadOnlySpan<SelectedPixel> Select(Pyramid pyramid, int level, int wanted)
    {
        thresholds.Measure(pyramid[level]);
        for (int pass = 0; pass < settings.MostPasses; pass++)
        {
            SelectOnGrid(pyramid, level);

            // One is added so that the ratio stays positive when nothing is found.
            float surplus = (selected.Count + 1f) / wanted;
            float usedSize = cellSize;

            // The cell size carries over to the next image, which will be much like this one.
            float growth = MathF.Pow(surplus / settings.AimedSurplus, settings.CellSizeExponent);
            cellSize = Math.Clamp(cellSize * growth, settings.SmallestCellSize, settings.LargestCellSize);
            bool isNearEnough = surplus > settings.LeastSurplus && surplus < settings.MostSurplus;
            if (isNearEnough || cellSize == usedSize)
            {
                break;
            }
        }

        Thin(wanted);
        return CollectionsMarshal.AsSpan(selected);
    }

    /// <summary>24 bits that look random but repeat from run to run: two multiplicative rounds, whose low bits are dropped.</summary>
    private static uint Hash(int value)
    {
        const uint FirstPrime = 2654435761;
        const uint SecondPrime = 2246822519;
        uint mixed = (uint)value * FirstPrime;
        mixed ^= mixed >> 15;
        return (mixed * SecondPrime) >> 8;
    }

    /// <summary>Enough cells to cover a length, rounded up so that the cells of all tiers nest.</summary>
    private int CellsIn(int pixels) => ((int)(pixels / cellSize) / NestedCells + 1) * NestedCells;

    private void SelectOnGrid(Pyramid pyramid, int level)
    {
        cellsAcross = CellsIn(pyramid[level].Width);
        cellsDown = CellsIn(pyramid[level].Height);
        for (int tier = 0; tier < Tiers; tier++)
        {
            Span<Winner> cells = winners[tier].AsSpan(0, (cellsAcross * cellsDown) >> (2 * tier));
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

        CollectWinners(pyramid[level]);
    }

    private void CollectWinners(FloatImage image)
    {
        selected.Clear();
        for (int row = 0; row < cellsDown; row++)
        {
            for (int tier = 0; tier < Tiers; tier++)
            {
                // A row of larger cells is taken with the first row of small ones that it covers.
                if (row % (1 << tier) != 0)
                {
                    break;
                }

                foreach (Winner winner in winners[tier].AsSpan((row >> tier) * (cellsAcross >> tier), cellsAcross >> tier))
                {
                    if (winner.Rank is > 0 and < int.MaxValue)
                    {
                        AddStrongest(image, winner.X << tier, winner.Y << tier, 1 << tier);
                    }
                }
            }
        }
    }

    /// <summary>Gives an unbeatable rank to each cell that holds a winner of the finer tier.</summary>
    private void CloseCellsAbove(int finerTier, Span<Winner> cells)
    {
        int across = cellsAcross >> finerTier;
        for (int row = 0; row < cellsDown >> finerTier; row++)
        {
            for (int column = 0; column < across; column++)
            {
                if (winners[finerTier][row * across + column].Rank > 0)
                {
                    cells[row / 2 * (across / 2) + column / 2].Rank = int.MaxValue;
                }
            }
        }
    }

    /// <summary>For each row of cells: finds the best pixel of every column in vectors, then the best column of every cell.</summary>
    private void Scan(FloatImage image, int tier, Span<Winner> cells)
    {
        int margin = (Pattern.Margin >> tier) + 1;
        int across = cellsAcross >> tier;
        int FirstOf(int cell, int size) => Math.Clamp((int)MathF.Ceiling(cell * cellSize), margin, size - margin);

        for (int cell = 0; cell <= across; cell++)
        {
            cellStarts[cell] = FirstOf(cell, image.Width);
        }

        for (int row = 0; row < cellsDown >> tier; row++)
        {
            int top = FirstOf(row, image.Height);
            ChooseDirections(row * across, across);
            ScanColumns(image, tier, top, FirstOf(row + 1, image.Height));
            ChooseWinners(cells.Slice(row * across, across), top);
        }
    }

    /// <summary>Each cell prefers its own direction, or the strongest edges would give all points the same one.</summary>
    private void ChooseDirections(int firstCell, int cells)
    {
        for (int cell = 0; cell < cells; cell++)
        {
            Vector2 direction = Compass[Hash(firstCell + cell) % Directions];
            for (int x = cellStarts[cell]; x < cellStarts[cell + 1]; x += Lanes.Count)
            {
                Lanes.All(direction.X).CopyTo(directionX, x);
                Lanes.All(direction.Y).CopyTo(directionY, x);
            }
        }
    }

    private void ScanColumns(FloatImage image, int tier, int top, int bottom)
    {
        // Differences are left at twice the gradient, so the threshold is doubled too.
        float thresholdFactor = 2 * settings.TierThresholds[tier];
        Ints scoreBits = new(int.MaxValue & -1 << (2 * PlaceBits));
        Ints nextRow = new(1 << PlaceBits);
        for (int left = 0; left < image.Width; left += Lanes.Count)
        {
            Vector2Wide towards = new(new(directionX, left), new(directionY, left));
            float* pixels = image.Pixels + top * image.Stride + left;

            // The threshold decides only where gradients are weak, and there one row's intensities serve for all.
            Floats slopes = thresholds.Slopes(pixels + (bottom - top) / 2 * image.Stride);
            Floats threshold = Lanes.All(thresholdFactor * thresholds.At(left << tier, top << tier)) / slopes;
            Floats squaredThreshold = threshold * threshold;
            Ints best = Ints.Zero;
            Ints row = Ints.Zero;
            for (int y = top; y < bottom; y++)
            {
                Vector2Wide gradient = image.TwiceGradients(pixels);
                Ints passes = Vector.GreaterThan(gradient.Dot(gradient), squaredThreshold);
                Ints rank = Vector.AsVectorInt32(gradient.Dot(towards)) & scoreBits | row;
                best = Vector.Max(best, rank & passes);
                row += nextRow;
                pixels += image.Stride;
            }

            best.CopyTo(columnRanks, left);
        }
    }

    private void ChooseWinners(Span<Winner> cells, int top)
    {
        for (int cell = 0; cell < cells.Length; cell++)
        {
            int left = cellStarts[cell];
            Ints best = Ints.Zero;
            for (int x = left; x < cellStarts[cell + 1]; x += Lanes.Count)
            {
                Ints isInCell = Vector.LessThan(Ints.Indices, new Ints(cellStarts[cell + 1] - x));
                best = Vector.Max(best, (new Ints(columnRanks, x) | Ints.Indices + new Ints(x - left)) & isInCell);
            }

            int rank = Lanes.Largest(best);
            if (rank >> (2 * PlaceBits) > 0 && cells[cell].Rank == 0)
            {
                cells[cell] =
                    new() { Rank = rank, X = (short)(left + (rank & PlaceMask)), Y = (short)(top + (rank >> PlaceBits & PlaceMask)) };
            }
        }
    }

    /// <summary>Selects the pixel with the strongest gradient among those that make up a coarse one.</summary>
    private void AddStrongest(FloatImage image, int left, int top, int size)
    {
        float strongest = 0;
        SelectedPixel best = default;
        for (int y = top; y < top + size; y++)
        {
            for (int x = left; x < left + size; x++)
            {
                float strength = image.Gradient(x, y).LengthSquared();
                if (strength > strongest)
                {
                    strongest = strength;
                    best = new(x, y, size);
                }
            }
        }

        if (strongest > 0)
        {
            selected.Add(best);
        }
    }

    /// <summary>Selection sampling: each pixel is kept with the chance of the places left over the pixels left.</summary>
    private void Thin(int wanted)
    {
        int kept = 0;
        for (int index = 0; index < selected.Count; index++)
        {
            if (Hash(index) % (selected.Count - index) < wanted - kept)
            {
                selected[kept] = selected[index];
                kept++;
            }
        }

        selected.RemoveRange(kept, selected.Count - kept);
    }

    /// <summary>The best pixel of a cell, on its tier's level. A rank of 0 means that there is none.</summary>
    private struct Winner
    {
        public int Rank;
        public short X;
        public short Y;
    }
}
