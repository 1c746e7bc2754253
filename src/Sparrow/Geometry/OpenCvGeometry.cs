using OpenCvSharp;

namespace Sparrow.Geometry;

/// <summary>Converts to and from OpenCV's matrices of doubles.</summary>
internal static class OpenCvGeometry
{
    /// <summary>Rays with z = 1, as the image points of a camera whose matrix is the identity.</summary>
    public static Mat ToMat(IEnumerable<Vector3d> rays) => Mat.FromArray(rays.Select(ray => new Point2d(ray.X, ray.Y)));

    public static Vector3d ToVector(Mat matrix, int column = 0) =>
        new(matrix.At<double>(0, column), matrix.At<double>(1, column), matrix.At<double>(2, column));

    public static Rotation ToRotation(Mat matrix) => Rotation.FromAxes(ToVector(matrix, 0), ToVector(matrix, 1), ToVector(matrix, 2));
}
