using System.Numerics;
using System.Runtime.CompilerServices;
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
    /// <summary>A depth counts as measured from this Hessian on, for a typical inverse depth of 1.</summary>
    private const float MeasuredHessian = 2000;

    /// <summary>For each pixel, one more than its index in <see cref="cells"/>. All zero between uses.</summary>
    private readonly ushort[] cellAt = new ushort[window.Camera.Width * window.Camera.Height];
    private readonly Cell[] cells = new Cell[5 * window.MaxPoints];
    private readonly float[] certainties = new float[window.MaxPoints];
    private int cellCount;

    public void Build(TrackingReference reference)
    {
        using IDisposable? timing = Stage.Begin("reference");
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
        float sum = 0, guessed = 0, guessedBelow = MeasuredHessian * window.HessianUnit;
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
                    guessed += point.Hessian + point.PriorWeight < guessedBelow ? 1 : 0;
                }
            }
        }

        int count = reference.Points.Count;
        (reference.TypicalInverseDepth, reference.GuessedShare) = count > 0
            ? (sum / count, guessed / count)
            : (window.TypicalInverseDepth, 0);
    }

    /// <summary>Averages the depths that fall in each pixel by their certainty, and lends them to empty neighbours.</summary>
    private void Rasterize(List<SeenPoint> points, int level, FloatImage image, ReferenceLevel result)
    {
        cellCount = 0;
        for (int index = 0; index < points.Count; index++)
        {
            SeenPoint point = points[index];
            int x = float.ConvertToIntegerNative<int>(point.X + 0.5f) >> level;
            int y = float.ConvertToIntegerNative<int>(point.Y + 0.5f) >> level;
            Deposit(image, x, y, certainties[index] * point.InverseDepth, certainties[index], firstOpen: 0);
        }

        // On the fine levels, diagonal neighbours add more that is new. The finest has few pixels in common, and two suffice.
        int slant = level < 2 ? 1 : 0;
        for (int index = 0, own = cellCount; index < own; index++)
        {
            (int x, int y, float sum, float weight) = cells[index];
            Deposit(image, x + 1, y + slant, sum, weight, own);
            Deposit(image, x - 1, y - slant, sum, weight, own);
            if (level > 0)
            {
                Deposit(image, x - slant, y + 1, sum, weight, own);
                Deposit(image, x + slant, y - 1, sum, weight, own);
            }
        }

        result.Clear();
        foreach (Cell cell in cells.AsSpan(0, cellCount))
        {
            cellAt[cell.Y * image.Width + cell.X] = 0;
            result.Add(image, cell.X, cell.Y, cell.WeightedSum / cell.Weight);
        }
    }

    /// <summary>Adds to a pixel's cell, unless that was made before <paramref name="firstOpen"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    private void Deposit(FloatImage image, int x, int y, float weightedSum, float weight, int firstOpen)
    {
        if (x < 2 || y < 2 || x >= image.Width - 2 || y >= image.Height - 2)
        {
            return;
        }

        ref ushort number = ref cellAt[y * image.Width + x];
        if (number == 0)
        {
            cells[cellCount] = new(x, y, weightedSum, weight);
            number = (ushort)++cellCount;
        }
        else if (number > firstOpen)
        {
            ref Cell cell = ref cells[number - 1];
            (cell.WeightedSum, cell.Weight) = (cell.WeightedSum + weightedSum, cell.Weight + weight);
        }
    }

    private record struct Cell(int X, int Y, float WeightedSum, float Weight);
}
