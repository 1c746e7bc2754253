using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.OpenCv;
using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>
/// Makes features of an image. Corners borrow their depths from the window's points, so the odometry is the same with and without a map.
/// </summary>
internal static class FeatureFinder
{
    /// <summary>The median of three depths outvotes one point that is wrong, or lies behind an edge.</summary>
    private const int Lenders = 3;

    /// <param name="camera">The intrinsics.</param>
    /// <param name="grey">The image, row by row, or nothing.</param>
    /// <param name="points">The window's points in it, if there are any.</param>
    /// <param name="settings">How many corners, and how near a point must be.</param>
    public static Appearance Describe(Pinhole camera, byte[] grey, IEnumerable<SeenPoint> points, RecognitionSettings settings)
    {
        List<SeenPoint> byRow = [.. points.Where(point => point.InverseDepth > 0).OrderBy(point => point.Y)];
        Corner[] corners = grey.Length == 0 ? [] : OrbCorners.Find(grey, camera.Width, camera.Height, settings.Corners);
        Feature[] features = Array.ConvertAll(corners, corner => new Feature(corner, InverseDepthAt(corner, byRow, settings.DepthReach)));
        return new(camera, features, byRow.Count == 0 ? 0 : byRow.Average(point => point.InverseDepth));
    }

    private static float InverseDepthAt(Corner corner, List<SeenPoint> byRow, float reach)
    {
        Span<int> nearest = stackalloc int[Lenders];
        NearestPoints.Find(byRow, corner.Pixel.X, corner.Pixel.Y, nearest);
        Span<float> lent = stackalloc float[Lenders];
        int count = 0;
        foreach (int index in nearest)
        {
            if (index >= 0 && float.Hypot(byRow[index].X - corner.Pixel.X, byRow[index].Y - corner.Pixel.Y) < reach)
            {
                lent[count++] = byRow[index].InverseDepth;
            }
        }

        return count == Lenders ? Numerics.Statistics.Median(lent) : count > 0 ? lent[0] : 0;
    }
}
