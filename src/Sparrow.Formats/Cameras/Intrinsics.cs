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

    /// <summary>As a share of fx: about 3°. A sensor's axes are square, so a fitted skew is a small fraction of this.</summary>
    private const double LargestSkew = 0.05;

    public static (int Width, int Height) Size(double width, double height, string source)
    {
        (int Width, int Height) size = (Numbers.Whole(width, source), Numbers.Whole(height, source));
        Limits.CheckImageSize(source, size.Width, size.Height);
        return size;
    }

    /// <summary>From the first of these pairs of keys whose width the map has.</summary>
    public static (int Width, int Height) Size(YamlValue map, params (string Width, string Height)[] keys)
    {
        foreach ((string widthKey, string heightKey) in keys)
        {
            if (map.Find(widthKey) is YamlValue width)
            {
                return Size(width.Number(), map.Require(heightKey).Number(), width.Source);
            }
        }

        return default;
    }

    /// <summary>From a list of the width and the height.</summary>
    public static (int Width, int Height) Size(YamlValue both)
    {
        double[] size = both.AllNumbers(2);
        return Size(size[0], size[1], both.Source);
    }

    /// <summary>From fx, fy, cx and cy: in pixels, or as fractions of the image where both c are under 1.</summary>
    public static Pinhole FromList(ReadOnlySpan<double> four, (int Width, int Height) size, string source)
    {
        Pinhole camera = new(size.Width, size.Height, four[0], four[1], four[2], four[3]);
        if (camera is { Fx: 0, Fy: 0 } or { Fx: 1, Fy: 1, Cx: 0 or >= 1 })
        {
            throw new InputException(source, $"the focal lengths are {camera.Fx}: the camera is not calibrated; calibrate it");
        }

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

        double shorter = Math.Min(camera.Fx, camera.Fy);
        double longer = Math.Max(camera.Fx, camera.Fy);
        if (!(shorter >= ShortestFocalLength && longer < LongestFocalLength && longer < LargestAspectRatio * shorter))
        {
            throw new InputException(source, $"focal lengths of {camera.Fx} and {camera.Fy} pixels cannot be right; give them in pixels");
        }

        return camera;
    }

    /// <summary>From a 3×3 camera matrix. Its zeros tell whether it is written row by row or, as MATLAB does, column by column.</summary>
    public static CameraCalibration FromMatrix(double[] k, (int Width, int Height) size, Lens lens, string source)
    {
        (double skew, double cx, double cy) = k switch
        {
            [_, _, _, 0, _, _, 0, 0, 1] or [0, 0, 0, 0, 0, 0, 0, 0, 0] => (k[1], k[2], k[5]),
            [_, 0, 0, _, _, 0, _, _, 1] => (k[3], k[6], k[7]),
            _ => throw new InputException(source, "a camera matrix is 9 numbers, row by row: fx 0 cx, 0 fy cy, 0 0 1"),
        };
        Pinhole sensor = FromList([k[0], k[4], cx, cy], size, source);
        return new(sensor, Skewed(lens, skew / k[0], 0, source));
    }

    /// <summary>From a 3×4 projection matrix, row by row, which describes rectified images.</summary>
    public static CameraCalibration FromProjection(double[] p, (int Width, int Height) size, string source) =>
        p.Length == 12
            ? FromMatrix([.. p[0..3], .. p[4..7], .. p[8..11]], size, new PinholeLens(), source)
            : throw new InputException(source, $"a projection matrix has 12 numbers, not {p.Length}");

    /// <summary>Mei's unified model, from a camera with its generalised focal lengths and its distortion.</summary>
    public static CameraCalibration Unified(double xi, CameraCalibration generalised, string source)
    {
        if (xi < 0)
        {
            throw new InputException(source, $"the unified model's xi is 0 or more, not {xi}");
        }

        (Pinhole sensor, Lens distortion) = generalised;
        double[] four = [sensor.Fx / (1 + xi), sensor.Fy / (1 + xi), sensor.Cx, sensor.Cy];
        return new(FromList(four, (sensor.Width, sensor.Height), source), new UnifiedLens(xi, distortion));
    }

    /// <summary>Scaramuzza's model.</summary>
    /// <param name="polynomial">Five coefficients: minus the depth of a ray, by its image point's radius in pixels.</param>
    /// <param name="affine">2×2, row by row: from that point to the sensor.</param>
    /// <param name="centre">The principal point.</param>
    /// <param name="size">The sensor's.</param>
    /// <param name="source">For messages.</param>
    public static CameraCalibration Scaramuzza(
        double[] polynomial, double[] affine, (double X, double Y) centre, (int Width, int Height) size, string source)
    {
        double focalLength = -polynomial[0];
        double InFocalLengths(int power) => -polynomial[power] * Math.Pow(focalLength, power - 1);

        Pinhole sensor = FromList([focalLength * affine[0], focalLength * affine[3], centre.X, centre.Y], size, source);
        PolynomialLens lens = new(InFocalLengths(1), InFocalLengths(2), InFocalLengths(3), InFocalLengths(4));
        return new(sensor, Skewed(lens, affine[1] / affine[0], affine[2] / affine[3], source));
    }

    private static Lens Skewed(Lens lens, double xPerY, double yPerX, string source)
    {
        double skew = Math.Max(Math.Abs(xPerY), Math.Abs(yPerX));
        return skew <= LargestSkew
            ? SkewedLens.Of(lens, xPerY, yPerX)
            : throw new InputException(source, $"a skew of {100 * skew:0} % of the focal length cannot be right; calibrate without skew");
    }
}
