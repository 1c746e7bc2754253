using System.Numerics;
using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Tracking;

/// <summary>
/// A guess of a frame's pose from two views, for when direct alignment fails: the keyframe's points are followed one by
/// one, so each can jump further than all of them together, and a pose is fitted to those that agree.
/// </summary>
internal static class CornerHypothesis
{
    private const int Level = TrackingReference.PreviewLevel, MostPoints = 200, FewestInliers = 20;

    /// <returns>Frame from keyframe, or null.</returns>
    public static Pose? Find(TrackingReference reference, Pyramid pyramid, Pose guess)
    {
        Pinhole camera = reference.Camera.AtLevel(Level);
        SeenPoint[] points = [.. reference.Points.Where((_, index) => index % (1 + reference.Points.Count / MostPoints) == 0)];
        if (points.Length < FewestInliers)
        {
            return null;
        }

        Warp warp = new(guess, reference.Camera);
        Point2f[] from = [.. points.Select(point => OnLevel(new(point.X, point.Y, 1)))];
        Point2f[] to = [.. points.Select(point => OnLevel(warp.Apply(point.X, point.Y, point.InverseDepth)))];
        using Mat keyframe = new(camera.Height, camera.Width, MatType.CV_8UC1), frame = new(camera.Height, camera.Width, MatType.CV_8UC1);
        reference.Preview.CopyTo(keyframe.AsSpan<byte>());
        ByteImage.Convert(pyramid[Level], ByteImage.LevellingGain(pyramid), frame.AsSpan<byte>());
        Cv2.CalcOpticalFlowPyrLK(keyframe, frame, from, ref to, out byte[] found, out _, new Size(15, 15), maxLevel: 4, flags: OpticalFlowFlags.UseInitialFlow);

        int[] matched = [.. Enumerable.Range(0, points.Length).Where(index => found[index] != 0)];
        return matched.Length < FewestInliers ? null : FitPose(
            [.. matched.Select(index => 1 / points[index].InverseDepth * reference.Camera.Ray(points[index].X, points[index].Y))],
            [.. matched.Select(index => camera.Ray(to[index].X, to[index].Y))],
            tolerance: 2 / camera.Fx);
    }

    private static Point2f OnLevel(Vector3 q)
    {
        Vector2 pixel = Vector2.Clamp(new Vector2(q.X, q.Y) / Math.Max(q.Z, 0.1f), new(-1e4f), new(1e4f));
        return new((pixel.X + 0.5f) / (1 << Level) - 0.5f, (pixel.Y + 0.5f) / (1 << Level) - 0.5f);
    }

    private static Pose? FitPose(Vector3d[] points, Vector3d[] rays, double tolerance)
    {
        using Mat scene = Mat.FromArray(points.Select(point => new Point3d(point.X, point.Y, point.Z)));
        using Mat seen = OpenCvGeometry.ToMat(rays), unit = Mat.EyeMat(3, 3, MatType.CV_64F);
        using Mat noDistortion = new(), rotation = new(), translation = new(), inliers = new();
        try
        {
            Cv2.SolvePnPRansac(scene, seen, unit, noDistortion, rotation, translation, false, 60, (float)tolerance, 0.99, inliers, SolvePnPMethod.AP3P);
        }
        catch (OpenCVException)
        {
            // OpenCV asserts on degenerate point sets, such as all on one line.
            return null;
        }

        return inliers.Rows < FewestInliers ? null : new(Rotation.Exp(OpenCvGeometry.ToVector(rotation)), OpenCvGeometry.ToVector(translation));
    }
}
