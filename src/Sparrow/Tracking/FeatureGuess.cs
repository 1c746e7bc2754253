using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.OpenCv;

namespace Sparrow.Tracking;

/// <summary>
/// A guess of a frame's pose from features, for when direct alignment fails. Features are matched by their looks, however
/// far they have moved; each borrows the depth of a point near it in the keyframe, and a pose is fitted to those that agree.
/// </summary>
internal static class FeatureGuess
{
    private const int Level = TrackingReference.PreviewLevel;

    /// <returns>Frame from keyframe, or null.</returns>
    public static Pose? Find(TrackingReference reference, Pyramid pyramid, TrackingSettings settings)
    {
        Pinhole camera = reference.Camera.AtLevel(Level);
        byte[] preview = new byte[reference.Preview.Length];
        ByteImage.Convert(pyramid[Level], ByteImage.LevellingGain(pyramid), preview);

        List<SeenPoint> byRow = [.. reference.Points.OrderBy(point => point.Y)];
        List<Vector3d> points = [];
        List<Vector3d> rays = [];
        foreach ((Vector2 from, Vector2 to) in OrbMatcher.Match(reference.Preview, preview, camera.Width, camera.Height))
        {
            if (InverseDepthNear((1 << Level) * from, byRow, settings.FeatureDepthReach) is { } inverseDepth)
            {
                points.Add(1 / inverseDepth * camera.Ray(from.X, from.Y));
                rays.Add(camera.Ray(to.X, to.Y));
            }
        }

        return MultiView.FitPose(points, rays, settings.FeatureTolerance / reference.Camera.Fx, settings.FewestFeatureInliers);
    }

    private static float? InverseDepthNear(Vector2 pixel, List<SeenPoint> byRow, double reach)
    {
        Span<int> nearest = stackalloc int[1];
        NearestPoints.Find(byRow, pixel.X, pixel.Y, nearest);
        if (nearest[0] < 0)
        {
            return null;
        }

        SeenPoint point = byRow[nearest[0]];
        return float.Hypot(point.X - pixel.X, point.Y - pixel.Y) < reach ? point.InverseDepth : null;
    }
}
