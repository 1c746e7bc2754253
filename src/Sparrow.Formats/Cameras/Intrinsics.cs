using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>Checked pinhole cameras from the numbers in a file. A size of 0×0 stands for a file that gives none.</summary>
internal static class Intrinsics
{
    /// <summary>In pixels. A shorter one was written in millimetres or as a fraction; no lens has a longer one.</summary>
    private const double ShortestFocalLength = 5;
    private const double LongestFocalLength = 1e6;

    /// <summary>Of the two focal lengths. Binning along one axis gives 2 or 4.</summary>
    private const double LargestAspectRatio = 8;

    /// <summary>In pixels. Skew that moves no pixel by more is lost in the calibration's own error.</summary>
    private const double NegligibleShift = 0.25;

    public static (int Width, int Height) Size(double width, double height, string source)
    {
        (int Width, int Height) size = (Numbers.Whole(width, source), Numbers.Whole(height, source));
        Limits.CheckImageSize(source, size.Width, size.Height);
        return size;
    }

    /// <summary>From fx, fy, cx and cy: in pixels, or as fractions of the image where both c are under 1.</summary>
    public static Pinhole FromList(ReadOnlySpan<double> four, (int Width, int Height) size, string source)
    {
        Pinhole camera = new(size.Width, size.Height, four[0], four[1], four[2], four[3]);
        if (size.Width > 0 && camera is { Cx: > 0 and < 1, Cy: > 0 and < 1 })
        {
            // Fractions count from the image's corner, and pixels from the first pixel's centre.
            camera = camera with
            {
                Fx = camera.Fx * size.Width,
                Fy = camera.Fy * size.Height,
                Cx = camera.Cx * size.Width - 0.5,
                Cy = camera.Cy * size.Height - 0.5,
            };
        }

        if (camera is { Fx: 0, Fy: 0 })
        {
            throw new InputException(source, "the focal lengths are 0: the camera is not calibrated");
        }

        double shorter = Math.Min(camera.Fx, camera.Fy);
        double longer = Math.Max(camera.Fx, camera.Fy);
        return shorter >= ShortestFocalLength && longer < LongestFocalLength && longer < LargestAspectRatio * shorter
            ? camera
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
        return shiftBySkew < NegligibleShift
            ? camera
            : throw new InputException(source, $"a skew of {k[1]} is not supported; calibrate without skew");
    }
}
