using Microsoft.Extensions.Logging;
using Sparrow.Cameras;

namespace Sparrow.Formats.Cameras;

/// <summary>
/// Judges a calibration by its numbers alone, be it a file's or a <c>camera_info</c>'s. What cannot be a real camera is mended
/// where only one reading fits, and else named.
/// </summary>
internal static partial class Plausibility
{
    /// <summary>As a share of the image's side. Lenses are mounted well within this; a matrix for 2/3 of the size is off by 0.17.</summary>
    private const double LargestCentreOffset = 0.12;

    /// <summary>The same for a file with no size, where nothing else tells that it belongs to other images.</summary>
    private const double LargestUnsizedOffset = 0.2;

    /// <summary>Tangential terms come from a lens's tilt. They are a few thousandths; a poor calibration seldom has this.</summary>
    private const double LargestTangential = 0.02;

    /// <summary>A good calibration's tangential terms are under this, and a fisheye's k₃ or k₄ is seldom so small.</summary>
    private const double UsualTangential = 0.0015;

    /// <summary>In focal lengths, to the image's corner: 86° across as a fisheye. A narrower lens is not calibrated as one.</summary>
    private const double NarrowestFisheye = 0.75;

    /// <summary>In focal lengths, to the corner: 100° across as a pinhole. Few wider lenses are nearly free of distortion.</summary>
    private const double WidestUndistorted = 1.2;

    /// <summary>Of k₁. A wide lens has about −0.3 in the radial-tangential model, and next to nothing as a fisheye.</summary>
    private const double SlightDistortion = 0.1;

    /// <summary>Of a fisheye's k₁. The orthographic projection, which squeezes its rim the most, has −1/6.</summary>
    private const double LeastFisheyeK1 = -0.2;

    /// <summary>As a share of the way to the image's nearest edge. A model that folds back sooner wastes most of the image.</summary>
    private const double LeastReach = 0.8;

    [LoggerMessage(LogLevel.Warning, "{Source}: {Warning}")]
    public static partial void Implausible(this ILogger logger, string source, string warning);

    public static bool IsCentred(Pinhole sensor) => sensor.CentreOffset <= LargestCentreOffset;

    /// <summary>The first of a file's cameras that is for images of this size, mended.</summary>
    /// <exception cref="InputException">None is.</exception>
    public static CameraCalibration ForImages(CameraCalibration[] cameras, int width, int height, string source, ILogger logger)
    {
        CameraCalibration? sized = cameras.FirstOrDefault(camera => camera.Sensor.Width == width && camera.Sensor.Height == height);
        return Mended(sized ?? Resized(cameras[0], width, height, source, logger), source, logger);
    }

    public static CameraCalibration Mended(CameraCalibration camera, string source, ILogger logger)
    {
        Pinhole sensor = camera.Sensor;
        if (!IsCentred(sensor))
        {
            logger.Implausible(source, OffCentre(sensor));
        }

        (Lens lens, string? warning) = Judge(camera.Lens, sensor);
        warning ??= Fold(new(sensor, lens));
        if (warning is not null)
        {
            logger.Implausible(source, warning);
        }

        return camera with { Lens = lens };
    }

    /// <summary>Gives the images' size to a camera that has none, or has its sides the wrong way round.</summary>
    private static CameraCalibration Resized(CameraCalibration camera, int width, int height, string source, ILogger logger)
    {
        Pinhole stated = camera.Sensor;
        Pinhole sensor = stated with { Width = width, Height = height };
        if (stated.Width == 0)
        {
            return sensor.CentreOffset <= LargestUnsizedOffset
                ? camera with { Sensor = sensor }
                : throw new InputException(
                    source,
                    $"gives no size, and its principal point ({sensor.Cx:0}, {sensor.Cy:0}) does not fit images of {width}x{height}; "
                    + "calibrate at this size");
        }

        if (stated.Width == height && stated.Height == width && IsCentred(sensor) && !IsCentred(stated) && camera.Output is null)
        {
            logger.Implausible(source, $"its width and height are swapped, and are read as {width}x{height}; swap them in the file");
            return camera with { Sensor = sensor };
        }

        throw new InputException(
            source, $"the calibration is for {stated.Width}x{stated.Height}, but the images are {width}x{height}; calibrate at this size");
    }

    /// <summary>A scaled image and a cropped one can give the same numbers, so nothing is mended.</summary>
    private static string OffCentre(Pinhole sensor)
    {
        string cause = IsCentred(sensor with { Cx = sensor.Cy, Cy = sensor.Cx })
            ? "cx and cy may be swapped"
            : $"the matrix may be for images of about {2 * sensor.Cx:0}x{2 * sensor.Cy:0}";
        return $"the principal point ({sensor.Cx:0}, {sensor.Cy:0}) is far from the middle of {sensor.Width}x{sensor.Height}: {cause}; "
            + "unless the images are cropped, calibrate at this size";
    }

    /// <summary>Four coefficients are k₁ k₂ p₁ p₂ or a fisheye's k₁ to k₄, and files often have the other model's name.</summary>
    private static (Lens Lens, string? Warning) Judge(Lens lens, Pinhole sensor)
    {
        switch (lens)
        {
            case SkewedLens skewed:
                (Lens inner, string? warning) = Judge(skewed.Lens, sensor);
                return (skewed with { Lens = inner }, warning);
            case EquidistantLens { K1: < LeastFisheyeK1 } k when Math.Max(Math.Abs(k.K3), Math.Abs(k.K4)) < LargestTangential:
                return (
                    new RadialTangentialLens(k.K1, k.K2, k.K3, k.K4),
                    $"no fisheye has a k1 of {k.K1:0.###}, so the coefficients are read as radial-tangential; name the model plumb_bob");
            case RadialTangentialLens ordinary:
                return Judge(ordinary, sensor);
            default:
                return (lens, null);
        }
    }

    private static (Lens Lens, string? Warning) Judge(RadialTangentialLens lens, Pinhole sensor)
    {
        double corner = double.Hypot(sensor.Width / sensor.Fx, sensor.Height / sensor.Fy) / 2;
        double tangential = Math.Max(Math.Abs(lens.P1), Math.Abs(lens.P2));
        bool mayBeFisheye = lens is { K3: 0, K4: 0, K5: 0, K6: 0 } && corner > NarrowestFisheye;
        string impossible = $"no lens has a tangential coefficient of {tangential:0.###}";

        // In a poor calibration large tangential terms make up for a principal point that has wandered.
        if (mayBeFisheye && tangential > Math.Max(LargestTangential, Math.Abs(lens.K1)) && IsCentred(sensor))
        {
            return (
                new EquidistantLens(lens.K1, lens.K2, lens.P1, lens.P2),
                $"{impossible}, so the coefficients are read as a fisheye's; name the model equidistant, or calibrate again");
        }

        if (tangential > LargestTangential)
        {
            return (lens, $"{impossible}; check that the order is k1 k2 p1 p2 k3 and that it is no fisheye, or calibrate again");
        }

        bool looksLikeFisheye =
            mayBeFisheye && corner > WidestUndistorted && Math.Abs(lens.K1) < SlightDistortion && tangential > UsualTangential;
        return (
            lens,
            looksLikeFisheye
                ? "so wide a lens with so little distortion is usually a fisheye; if straight edges look bent, name the model equidistant"
                : null);
    }

    /// <summary>Only this model folds within the image when its numbers are wrong. A fisheye's rim is past 90° by right.</summary>
    private static string? Fold(CameraCalibration camera)
    {
        if (camera.Lens is not RadialTangentialLens)
        {
            return null;
        }

        Pinhole sensor = camera.Sensor;
        double nearestEdge = Math.Min(sensor.Width / sensor.Fx, sensor.Height / sensor.Fy) / 2;
        double reach = camera.Lens.Distort(new DistortedCamera(sensor, camera.Lens, new RectificationSettings()).Reach, 0).X;
        return reach < LeastReach * nearestEdge
            ? $"the distortion folds back {reach * sensor.Fx:0} pixels from the middle, and the image beyond is not used; "
                + "calibrate again, with the board in the corners too"
            : null;
    }
}
