using System.Numerics;
using OpenCvSharp;
using Sparrow.Geometry;

namespace Sparrow.OpenCv;

/// <summary>How a camera sees a plane, as a homography's columns. The plane's unit is the side of a square around its origin.</summary>
internal readonly record struct SquareHomography(Vector3d Right, Vector3d Down, Vector3d Middle)
{
    /// <summary>From where the square's four corners are seen on the plane z = 1, clockwise from its top left.</summary>
    public static SquareHomography FromCorners(IEnumerable<Vector2> corners)
    {
        Point2f[] square = [new(-0.5f, -0.5f), new(0.5f, -0.5f), new(0.5f, 0.5f), new(-0.5f, 0.5f)];
        using Mat matrix = Cv2.GetPerspectiveTransform(square, corners.Select(corner => new Point2f(corner.X, corner.Y)));
        Vector3d Column(int index) => new(matrix.At<double>(0, index), matrix.At<double>(1, index), matrix.At<double>(2, index));
        return new(Column(0), Column(1), Column(2));
    }

    /// <summary>The ray on which a point of the plane is seen.</summary>
    public Vector3d RayTo(double x, double y) => Middle + x * Right + y * Down;
}
