using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>Projects the window's points into the newest keyframe, as a sparse depth map on every level.</summary>
internal sealed class ReferenceBuilder(SlidingWindow window)
{
    private static readonly int Dilate0 = (int)Tune.Get("DIL0", 4), Dilate1 = (int)Tune.Get("DIL1", 4);

    /// <summary>For each pixel, one more than its index in <see cref="cells"/>. All zero between uses.</summary>
    private readonly ushort[] cellAt = new ushort[window.Camera.Width * window.Camera.Height];
    private readonly Cell[] cells = new Cell[5 * window.MaxPoints];
    private readonly float[] certainties = new float[window.MaxPoints];
    private int cellCount;

    public void Build(TrackingReference reference)
    {
        Pyramid pyramid = window.Newest.Frame.Pyramid;
        (reference.Camera, reference.KeyframeNumber) = (window.Camera, window.Newest.Number);
        Project(reference);
        for (int level = 0; level < pyramid.Levels; level++)
        {
            Rasterize(reference.Points, level, pyramid[level], reference.Levels[level]);
        }

        ByteImage.Convert(pyramid[TrackingReference.PreviewLevel], ByteImage.LevellingGain(pyramid), reference.Preview);
    }

    private void Project(TrackingReference reference)
    {
        Pinhole camera = window.Camera;
        int newest = window.Count - 1;
        float sum = 0, guessed = 0;
        reference.Points.Clear();
        for (int host = 0; host < window.Count; host++)
        {
            Warp warp = new(window.Newest.State.CameraFromWorld * window[host].State.WorldFromCamera, camera);
            for (int index = 0; index < window[host].Points.Count; index++)
            {
                Point point = window[host].Points[index];
                Vector3 q = warp.Apply(point.X, point.Y, point.InverseDepth);
                if ((host == newest || point.Targets >> newest != 0) && q.Z > 0 && window.Newest.Image.Contains(q.X / q.Z, q.Y / q.Z, 1))
                {
                    certainties[reference.Points.Count] = MathF.Sqrt(point.Hessian) + 1e-3f;
                    reference.Points.Add(new(q.X / q.Z, q.Y / q.Z, point.InverseDepth / q.Z));
                    sum += point.InverseDepth / q.Z;
                    guessed += point.Hessian < 40 * point.PriorWeight ? 1 : 0;
                }
            }
        }

        int count = reference.Points.Count;
        (reference.TypicalInverseDepth, reference.GuessedShare) = count > 0 ? (sum / count, guessed / count) : (window.TypicalInverseDepth, 0);
    }

    /// <summary>Averages the depths that fall in each pixel by their certainty, and lends them to empty neighbours.</summary>
    private void Rasterize(List<SeenPoint> points, int level, FloatImage image, ReferenceLevel result)
    {
        cellCount = 0;
        for (int index = 0; index < points.Count; index++)
        {
            SeenPoint point = points[index];
            (int x, int y) = (float.ConvertToIntegerNative<int>(point.X + 0.5f) >> level, float.ConvertToIntegerNative<int>(point.Y + 0.5f) >> level);
            Deposit(image, new(x, y, certainties[index] * point.InverseDepth, certainties[index]), firstOpen: 0);
        }

        // On the fine levels, the diagonal neighbours add more that is new.
        int slant = level < 2 ? 1 : 0, dilate = level == 0 ? Dilate0 : Dilate1;
        for (int index = 0, own = cellCount; index < own && dilate > 0; index++)
        {
            Cell cell = cells[index];
            Deposit(image, cell with { X = cell.X + 1, Y = cell.Y + slant }, own);
            Deposit(image, cell with { X = cell.X - 1, Y = cell.Y - slant }, own);
            if (dilate < 4) continue;
            Deposit(image, cell with { X = cell.X - slant, Y = cell.Y + 1 }, own);
            Deposit(image, cell with { X = cell.X + slant, Y = cell.Y - 1 }, own);
        }

        result.Clear();
        foreach (Cell cell in cells.AsSpan(0, cellCount))
        {
            cellAt[cell.Y * image.Width + cell.X] = 0;
            result.Add(image, cell.X, cell.Y, cell.WeightedSum / cell.Weight);
        }
    }

    /// <summary>Adds to a pixel's cell, unless that was made before <paramref name="firstOpen"/>.</summary>
    private void Deposit(FloatImage image, Cell added, int firstOpen)
    {
        if (added.X < 2 || added.Y < 2 || added.X >= image.Width - 2 || added.Y >= image.Height - 2)
        {
            return;
        }

        ref ushort number = ref cellAt[added.Y * image.Width + added.X];
        if (number == 0)
        {
            cells[cellCount] = added;
            number = (ushort)++cellCount;
        }
        else if (number > firstOpen)
        {
            ref Cell cell = ref cells[number - 1];
            (cell.WeightedSum, cell.Weight) = (cell.WeightedSum + added.WeightedSum, cell.Weight + added.Weight);
        }
    }

    private record struct Cell(int X, int Y, float WeightedSum, float Weight);
}
