using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>Where a view should see a feature of a place, and how that depends on the view's pose.</summary>
/// <param name="X">The pixel.</param>
/// <param name="Y">Likewise.</param>
/// <param name="XByPose">Its derivatives by a step of the view in its own axes, in the place's unit.</param>
/// <param name="YByPose">Likewise.</param>
/// <param name="Noise">Its covariance: the corners' own errors, and that of the depth along the epipolar line.</param>
/// <param name="InverseDepth">As the view sees the feature, in the place's unit.</param>
internal readonly record struct Projection(double X, double Y, Twist XByPose, Twist YByPose, PixelCovariance Noise, double InverseDepth)
{
    /// <summary>A point that is less than this share of its old depth ahead is behind the view, or changed beyond recognition.</summary>
    private const double LeastDepthRatio = 0.3;

    /// <returns>Null if the feature is not ahead of the view.</returns>
    public static Projection? Of(Appearance place, int feature, Pose viewFromPlace, Pinhole camera, RecognitionSettings settings)
    {
        double inverseDepth = place.Features[feature].InverseDepth;
        Vector3d shift = viewFromPlace.Translation;
        Vector3d point = viewFromPlace.Rotation * place.Ray(feature) + inverseDepth * shift;
        if (point.Z < LeastDepthRatio)
        {
            return null;
        }

        Vector3d ray = 1 / point.Z * point;
        Vector3d xByPoint = camera.Fx / point.Z * new Vector3d(1, 0, -ray.X);
        Vector3d yByPoint = camera.Fy / point.Z * new Vector3d(0, 1, -ray.Y);
        Twist ByPose(Vector3d byPoint) => new(-inverseDepth * byPoint, byPoint.Cross(point));

        double depthError = settings.DepthError * inverseDepth + settings.InverseDepthError * place.TypicalInverseDepth;
        double alongX = depthError * xByPoint.Dot(shift);
        double alongY = depthError * yByPoint.Dot(shift);
        double ofCorners = 2 * Math.Pow(settings.CornerError * place.Features[feature].Corner.Size, 2);
        PixelCovariance noise = new(ofCorners + alongX * alongX, alongX * alongY, ofCorners + alongY * alongY);
        double x = camera.Fx * ray.X + camera.Cx;
        double y = camera.Fy * ray.Y + camera.Cy;
        return new(x, y, ByPose(xByPoint), ByPose(yByPoint), noise, inverseDepth / point.Z);
    }

    public bool IsInside(Pinhole camera) => X >= 0 && Y >= 0 && X < camera.Width && Y < camera.Height;

    /// <summary>The pixel's covariance if the view's pose has this one.</summary>
    public PixelCovariance Spread(in Covariance ofPose) =>
        new(
            Noise.Xx + Product(XByPose, ofPose, XByPose),
            Noise.Xy + Product(XByPose, ofPose, YByPose),
            Noise.Yy + Product(YByPose, ofPose, YByPose));

    private static double Product(Twist left, in Covariance matrix, Twist right)
    {
        Span<double> rows = stackalloc double[6];
        Span<double> columns = stackalloc double[6];
        left.CopyTo(rows);
        right.CopyTo(columns);
        double sum = 0;
        for (int row = 0; row < 6; row++)
        {
            sum += rows[row] * Numerics.NormalEquations.Dot(((ReadOnlySpan<double>)matrix).Slice(6 * row, 6), columns);
        }

        return sum;
    }
}

/// <summary>In square pixels.</summary>
internal readonly record struct PixelCovariance(double Xx, double Xy, double Yy)
{
    public double ChiSquare(double x, double y) => (Yy * x * x - 2 * Xy * x * y + Xx * y * y) / (Xx * Yy - Xy * Xy);
}
