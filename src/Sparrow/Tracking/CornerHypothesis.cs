using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Tracking;

/// <summary>
/// A guess of a frame's pose from two views, for when direct alignment fails. Corners are matched by their looks, however
/// far they have moved; each borrows the depth of a point near it in the keyframe, and a pose is fitted to those that agree.
/// </summary>
internal static class CornerHypothesis
{
    private const int Level = TrackingReference.PreviewLevel, MostCorners = 500, FewestInliers = 12, Patch = 19;

    /// <summary>In full-size pixels: how far from a corner its point may be, and how far from its match it may project.</summary>
    private const float DepthReach = 10, Tolerance = 5;

    /// <returns>Frame from keyframe, or null.</returns>
    public static Pose? Find(TrackingReference reference, Pyramid pyramid)
    {
        using Mat keyframe = new(pyramid[Level].Height, pyramid[Level].Width, MatType.CV_8UC1);
        using Mat frame = new(keyframe.Size(), MatType.CV_8UC1);
        reference.Preview.CopyTo(keyframe.AsSpan<byte>());
        ByteImage.Convert(pyramid[Level], ByteImage.LevellingGain(pyramid), frame.AsSpan<byte>());

        Pinhole camera = reference.Camera.AtLevel(Level);
        List<SeenPoint> byRow = [.. reference.Points.OrderBy(point => point.Y)];
        List<Vector3d> points = [], rays = [];
        Span<int> nearest = stackalloc int[1];
        foreach ((Point2f from, Point2f to) in Match(keyframe, frame))
        {
            (float x, float y) = (from.X * (1 << Level), from.Y * (1 << Level));
            NearestPoints.Find(byRow, x, y, nearest);
            if (nearest[0] >= 0 && byRow[nearest[0]] is var point && float.Hypot(point.X - x, point.Y - y) < DepthReach)
            {
                points.Add(1 / point.InverseDepth * camera.Ray(from.X, from.Y));
                rays.Add(camera.Ray(to.X, to.Y));
            }
        }

        return points.Count < FewestInliers ? null : FitPose(points, rays, Tolerance / reference.Camera.Fx);
    }

    private static List<(Point2f From, Point2f To)> Match(Mat keyframe, Mat frame)
    {
        using ORB orb =
            ORB.Create(MostCorners, scaleFactor: 1.25f, nLevels: 3, edgeThreshold: Patch / 2 + 1, patchSize: Patch, fastThreshold: 10);
        using BFMatcher matcher = new(NormTypes.Hamming, crossCheck: true);
        using Mat known = new(), seen = new();
        orb.DetectAndCompute(keyframe, null, out KeyPoint[] from, known);
        orb.DetectAndCompute(frame, null, out KeyPoint[] to, seen);
        return known.Empty() || seen.Empty()
            ? []
            : [.. matcher.Match(known, seen)
                .Where(match => match.Distance < 64)
                .Select(match => (from[match.QueryIdx].Pt, to[match.TrainIdx].Pt))];
    }

    private static Pose? FitPose(List<Vector3d> points, List<Vector3d> rays, double tolerance)
    {
        using Mat scene = Mat.FromArray(points.Select(point => new Point3d(point.X, point.Y, point.Z)));
        using Mat seen = OpenCvGeometry.ToMat(rays), unit = Mat.EyeMat(3, 3, MatType.CV_64F);
        using Mat noDistortion = new(), rotation = new(), translation = new(), inliers = new();
        try
        {
            Cv2.SolvePnPRansac(
                scene, seen, unit, noDistortion, rotation, translation, false, 150, (float)tolerance, 0.99, inliers, SolvePnPMethod.AP3P);
        }
        catch (OpenCVException)
        {
            // OpenCV asserts on degenerate point sets, such as all on one line.
            return null;
        }

        return inliers.Rows < FewestInliers
            ? null
            : new(Rotation.Exp(OpenCvGeometry.ToVector(rotation)), OpenCvGeometry.ToVector(translation));
    }
}
