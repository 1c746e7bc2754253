using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>Projects the window's points into the newest keyframe, as a sparse depth map on every level.</summary>
internal sealed class ReferenceBuilder(SlidingWindow window, MappingSettings settings)
{
    /// <summary>Gives a depth with no Hessian some weight, for a pixel that has no other.</summary>
    private const float LeastCertainty = 1e-3f;

    /// <summary>In pixels: the tracker's interpolation reads this far around a pixel.</summary>
    private const int Border = 2;

    /// <summary>Levels below this dilate along the diagonals, whose pixels add more that is new.</summary>
    private const int FirstCoarseLevel = 2;

    /// <summary>For each pixel of a coarse level, one more than its index in <see cref="cells"/>. All zero between uses.</summary>
    private readonly ushort[] cellAt = new ushort[(window.Camera.Width / 2) * (window.Camera.Height / 2)];
    private readonly Cell[] cells = new Cell[TrackingReference.PixelsPerPoint * window.MaxPoints];

    /// <summary>For each of the reference's points, one over the deviation of its inverse depth.</summary>
    private readonly float[] certainties = new float[window.MaxPoints];
    private int cellCount;

    public void Build(TrackingReference reference)
    {
        using IDisposable? timing = Stage.Begin("reference");
        Pyramid pyramid = window.Newest.Frame.Pyramid;
        reference.Camera = window.Camera;
        reference.KeyframeNumber = window.Newest.Number;
        reference.Stamp = window.Newest.Frame.Header.Stamp;
        Project(reference);
        FillFinest(reference.Points, reference.Levels[0], pyramid[0]);
        for (int level = 1; level < pyramid.Levels; level++)
        {
            Rasterize(reference.Points, level, pyramid[level]);
            if (cellCount < settings.FewestCoarsePixels)
            {
                Dilate(level, pyramid[level]);
            }

            MoveCellsInto(reference.Levels[level], pyramid[level]);
        }

        ByteImage.Convert(pyramid[TrackingReference.PreviewLevel], ByteImage.LevellingGain(pyramid), reference.Preview);
    }

    /// <summary>Points seldom share a pixel here. Each gives its depth to its own, and to the two along a diagonal.</summary>
    private static void FillFinest(List<SeenPoint> points, ReferenceLevel result, FloatImage image)
    {
        result.Clear();
        foreach (SeenPoint point in points)
        {
            int x = Nearest(point.X);
            int y = Nearest(point.Y);
            result.Add(x - 1, y - 1, point.InverseDepth);
            result.Add(x, y, point.InverseDepth);
            result.Add(x + 1, y + 1, point.InverseDepth);
        }

        result.ReadIntensities(image);
    }

    private static int Nearest(float coordinate) => float.ConvertToIntegerNative<int>(coordinate + 0.5f);

    private void Project(TrackingReference reference)
    {
        int newest = window.Count - 1;
        float measuredHessian = settings.MeasuredHessian * window.HessianUnit;
        float sum = 0;
        int guessed = 0;
        reference.Points.Clear();
        for (int host = 0; host < window.Count; host++)
        {
            Warp warp = window.IntoNewest(window[host]);
            for (int index = 0; index < window[host].Points.Count; index++)
            {
                Point point = window[host].Points[index];
                Vector3 q = warp.Apply(point.X, point.Y, point.InverseDepth);
                Vector2 pixel = Warp.Pixel(q);
                bool fitsNewest = host == newest || point.Targets >> newest != 0;
                if (fitsNewest && q.Z > 0 && window.Newest.Image.Contains(pixel.X, pixel.Y, margin: 1))
                {
                    certainties[reference.Points.Count] = MathF.Sqrt(point.Hessian) + LeastCertainty;
                    reference.Points.Add(new(pixel.X, pixel.Y, point.InverseDepth / q.Z));
                    sum += point.InverseDepth / q.Z;
                    guessed += point.Hessian + point.PriorWeight < measuredHessian ? 1 : 0;
                }
            }
        }

        int count = reference.Points.Count;
        reference.TypicalInverseDepth = count > 0 ? sum / count : window.TypicalInverseDepth;
        reference.HasGuessedDepths =
            window.Newest.Number >= settings.KeyframesBeforeGuessing && guessed > settings.LargestGuessedShare * count;
    }

    /// <summary>Averages the depths that fall in each pixel, by their certainty.</summary>
    private void Rasterize(List<SeenPoint> points, int level, FloatImage image)
    {
        cellCount = 0;
        for (int index = 0; index < points.Count; index++)
        {
            SeenPoint point = points[index];
            int x = Nearest(point.X) >> level;
            int y = Nearest(point.Y) >> level;
            Deposit(image, x, y, certainties[index] * point.InverseDepth, certainties[index], firstOpen: 0);
        }
    }

    /// <summary>Lends each depth to its empty neighbours.</summary>
    private void Dilate(int level, FloatImage image)
    {
        int slant = level < FirstCoarseLevel ? 1 : 0;
        int own = cellCount;
        foreach (Cell cell in cells.AsSpan(0, own))
        {
            Deposit(image, cell.X + 1, cell.Y + slant, cell.WeightedSum, cell.Weight, own);
            Deposit(image, cell.X - 1, cell.Y - slant, cell.WeightedSum, cell.Weight, own);
            Deposit(image, cell.X - slant, cell.Y + 1, cell.WeightedSum, cell.Weight, own);
            Deposit(image, cell.X + slant, cell.Y - 1, cell.WeightedSum, cell.Weight, own);
        }
    }

    private void MoveCellsInto(ReferenceLevel result, FloatImage image)
    {
        result.Clear();
        foreach (Cell cell in cells.AsSpan(0, cellCount))
        {
            cellAt[cell.Y * image.Width + cell.X] = 0;
            result.Add(cell.X, cell.Y, cell.WeightedSum / cell.Weight);
        }

        result.ReadIntensities(image);
    }

    /// <summary>Adds to a pixel's cell, unless that was made before <paramref name="firstOpen"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Deposit(FloatImage image, int x, int y, float weightedSum, float weight, int firstOpen)
    {
        if (x < Border || y < Border || x >= image.Width - Border || y >= image.Height - Border)
        {
            return;
        }

        ref ushort number = ref cellAt[y * image.Width + x];
        if (number == 0)
        {
            cells[cellCount++] = new(x, y, weightedSum, weight);
            number = (ushort)cellCount;
        }
        else if (number > firstOpen)
        {
            ref Cell cell = ref cells[number - 1];
            cell.WeightedSum += weightedSum;
            cell.Weight += weight;
        }
    }

    /// <summary>A pixel, and the inverse depths that have been deposited in it.</summary>
    private record struct Cell(int X, int Y, float WeightedSum, float Weight);
}
