using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>Checked pinhole cameras from the numbers in a file. A size of 0×0 stands for a file that gives none.</summary>
internal static class Intrinsics
{
    public static (int Width, int Height) Size(double width, double height, string source)
    {
        (int Width, int Height) size = (Numbers.Whole(width, source), Numbers.Whole(height, source));
        Limits.CheckImageSize(source, size.Width, size.Height);
        return size;
    }

    /// <summary>From fx, fy, cx and cy: in pixels, or as fractions of the image where both c are under 1.</summary>
    public static Pinhole FromList(ReadOnlySpan<double> four, (int Width, int Height) size, string source)
    {
        (int width, int height) = size;
        Pinhole camera = width > 0 && four[2] is > 0 and < 1 && four[3] is > 0 and < 1
            ? new(width, height, four[0] * width, four[1] * height, four[2] * width - 0.5, four[3] * height - 0.5)
            : new(width, height, four[0], four[1], four[2], four[3]);
        return camera is { Fx: >= 5 and < 1e6, Fy: >= 5 and < 1e6 } && Math.Abs(Math.Log2(camera.Fx / camera.Fy)) < 3 ? camera
            : camera is { Fx: 0, Fy: 0 } ? throw new InputException(source, "the focal lengths are 0: the camera is not calibrated")
            : throw new InputException(source, $"focal lengths of {camera.Fx} and {camera.Fy} pixels cannot be right");
    }

    /// <summary>From a 3×3 camera matrix, row by row.</summary>
    public static Pinhole FromMatrix(double[] k, (int Width, int Height) size, string source)
    {
        if (k is not ([_, _, _, 0, _, _, 0, 0, 1] or [0, 0, 0, 0, 0, 0, 0, 0, 0]))
        {
            throw new InputException(source, "a camera matrix is 9 numbers, row by row: fx 0 cx, 0 fy cy, 0 0 1");
        }

        Pinhole camera = FromList([k[0], k[4], k[2], k[5]], size, source);
        double shiftBySkew = Math.Abs(k[1] * camera.Cy / camera.Fy);
        return shiftBySkew < 0.25 ? camera : throw new InputException(source, $"a skew of {k[1]} is not supported; calibrate without skew");
    }
}
