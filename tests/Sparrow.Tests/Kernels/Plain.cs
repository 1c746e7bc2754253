using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Tests.Kernels;

/// <summary>The formulas of the method, one number at a time and in double precision: what the vector kernels must agree with.</summary>
internal static class Plain
{
    public static double Linear(FloatImage image, double x, double y) => Bilinear((column, row) => image[column, row], x, y);

    public static (double Value, double Dx, double Dy) Sample(FloatImage image, double x, double y)
    {
        if (!image.Contains((float)x, (float)y, margin: 1))
        {
            return (double.NaN, double.NaN, double.NaN);
        }

        double AlongRow(int row) => Enumerable.Range((int)x - 1, 4).Sum(column => CatmullRom(x - column) * image[column, row]);
        double Slope(int row) => (AlongRow(row + 1) - AlongRow(row - 1)) / 2;
        return (
            Enumerable.Range((int)y - 1, 4).Sum(row => CatmullRom(y - row) * AlongRow(row)),
            Bilinear((column, row) => (image[column + 1, row] - image[column - 1, row]) / 2.0, x, y),
            double.Lerp(Slope((int)y), Slope((int)y + 1), y % 1));
    }

    public static (double X, double Y) Project(Pose targetFromHost, Pinhole camera, double x, double y, double inverseDepth)
    {
        Vector3d q = targetFromHost.Rotation * camera.Ray(x, y) + inverseDepth * targetFromHost.Translation;
        return (camera.Fx * q.X / q.Z + camera.Cx, camera.Fy * q.Y / q.Z + camera.Cy);
    }

    public static double HuberEnergy(double residual) =>
        Math.Abs(residual) <= Pattern.HuberThreshold
            ? residual * residual
            : Pattern.HuberThreshold * (2 * Math.Abs(residual) - Pattern.HuberThreshold);

    public static double HuberWeight(double residual) => Math.Min(1, Pattern.HuberThreshold / Math.Abs(residual));

    /// <summary>The derivative at zero, by central differences.</summary>
    public static double Derivative(Func<double, double> function) => (function(1e-6) - function(-1e-6)) / 2e-6;

    public static FloatImage Image(int width, int height, Func<int, int, double> intensity)
    {
        FloatImage image = new(width, height);
        for (int pixel = 0; pixel < width * height; pixel++)
        {
            image.Row(pixel / width)[pixel % width] = (float)intensity(pixel % width, pixel / width);
        }

        return image;
    }

    private static double Bilinear(Func<int, int, double> at, double x, double y) =>
        double.Lerp(double.Lerp(at((int)x, (int)y), at((int)x + 1, (int)y), x % 1), double.Lerp(
            at((int)x, (int)y + 1), at((int)x + 1, (int)y + 1), x % 1), y % 1);

    private static double CatmullRom(double distance) => Math.Abs(distance) is var d && d < 1
        ? 1.5 * d * d * d - 2.5 * d * d + 1
        : -0.5 * d * d * d + 2.5 * d * d - 4 * d + 2;
}
