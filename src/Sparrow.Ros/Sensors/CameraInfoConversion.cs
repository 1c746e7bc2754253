using MathNet.Numerics.LinearAlgebra;
using Microsoft.Extensions.Logging;
using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Cameras;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Sensors;

/// <summary>Between <c>CameraInfo</c> and the odometer's calibration.</summary>
internal static class CameraInfoConversion
{
    // The equidistant lens is fitted at angles from the axis in these steps, up to the image's corner or to 85°.
    private const double FitStepDegrees = 0.05;
    private const int MostFitSteps = 1700;

    /// <summary>Around the axis, since tangential terms differ from side to side.</summary>
    private const int FitDirections = 16;

    /// <summary>The focal length's factor and four coefficients.</summary>
    private const int FitUnknowns = 5;

    /// <summary>Even the narrowest view must give more samples than there are unknowns.</summary>
    private const int LeastFitSteps = 2 * FitUnknowns;

    /// <summary>The camera of images of this size. What does not fit is an <see cref="InvalidDataException"/>.</summary>
    /// <param name="info">The driver's message.</param>
    /// <param name="width">The images' width.</param>
    /// <param name="height">Their height.</param>
    /// <param name="imageTopic">Images on <c>image_rect…</c> have been undistorted already, to the camera in P.</param>
    /// <param name="source">The message's topic.</param>
    /// <param name="logger">Told of what is mended or implausible, as for a file.</param>
    public static CameraCalibration ToCalibration(
        this CameraInfoMessage info, int width, int height, string imageTopic, string source, ILogger logger)
    {
        bool rectified = imageTopic.Contains("image_rect", StringComparison.Ordinal) && info.P[0] > 0;

        // Some drivers leave the last entry 0.
        double[] matrix = rectified ? [.. info.P[0..3], .. info.P[4..7], .. info.P[8..10], 1] : [.. info.K[..^1], 1];
        if (!(matrix[0] > 1 && double.IsFinite(matrix.Sum() + info.D.Sum())))
        {
            throw new InvalidDataException(
                "the camera is not calibrated (K is zero, the identity or not finite): "
                + "give the driver a camera_info_url (FLIR: camerainfo_url), or set camera.calibration");
        }

        try
        {
            Lens lens = rectified ? new PinholeLens() : Lenses.Create(info.Model, info.D, source);
            Readout readout = new(info.BinningX, info.BinningY, info.Region.X, info.Region.Y, info.Region.Width, info.Region.Height);
            return readout.Apply(Intrinsics.FromMatrix(matrix, (info.Width, info.Height), lens, source), width, height, source, logger);
        }
        catch (InputException error)
        {
            throw new InvalidDataException(error.Cause, error);
        }
    }

    /// <summary>
    /// The message for a camera. A lens of a model that ROS lacks becomes the nearest equidistant one, and
    /// <paramref name="error"/> is the largest difference in pixels.
    /// </summary>
    public static CameraInfoMessage ToMessage(CameraCalibration calibration, string frame, out double error)
    {
        (Pinhole camera, Lens lens) = calibration;
        double skew = 0;
        if (lens is SkewedLens { YPerX: 0 } skewed)
        {
            lens = skewed.Lens;
            skew = skewed.XPerY;
        }

        error = 0;
        if (lens is not (PinholeLens or RadialTangentialLens or EquidistantLens))
        {
            lens = FitEquidistant(lens, ref camera, out error);
        }

        (string model, double[] d) = lens switch
        {
            RadialTangentialLens { K4: 0, K5: 0, K6: 0 } l => ("plumb_bob", [l.K1, l.K2, l.P1, l.P2, l.K3]),
            RadialTangentialLens l => ("rational_polynomial", [l.K1, l.K2, l.P1, l.P2, l.K3, l.K4, l.K5, l.K6]),
            EquidistantLens l => ("equidistant", [l.K1, l.K2, l.K3, l.K4]),
            _ => ("plumb_bob", new double[5]),
        };
        return new(
            frame, camera.Height, camera.Width, model, d,
            [camera.Fx, skew * camera.Fx, camera.Cx, 0, camera.Fy, camera.Cy, 0, 0, 1],
            [camera.Fx, 0, camera.Cx, 0, 0, camera.Fy, camera.Cy, 0, 0, 0, 1, 0]);
    }

    /// <summary>Such lenses bend mostly by the angle from the axis, so an odd polynomial in that angle is fitted over the image.</summary>
    private static EquidistantLens FitEquidistant(Lens lens, ref Pinhole camera, out double error)
    {
        double corner =
            double.Hypot(
                Math.Max(camera.Cx, camera.Width - camera.Cx) / camera.Fx, Math.Max(camera.Cy, camera.Height - camera.Cy) / camera.Fy);
        double reach = new DistortedCamera(camera, lens, new RectificationSettings()).Reach;
        (double Angle, double Radius)[] samples = [.. Enumerable.Range(1, MostFitSteps)
            .Select(step => double.DegreesToRadians(step * FitStepDegrees))
            .Select(angle => (angle, radius: Around(lens, angle).Average(point => point.Outwards)))
            .TakeWhile((sample, index) => (sample.radius <= corner && Math.Tan(sample.angle) <= reach) || index < LeastFitSteps)];
        Matrix<double> powers =
            Matrix<double>.Build.Dense(samples.Length, FitUnknowns, (row, column) => Math.Pow(samples[row].Angle, 2 * column + 1));
        Vector<double> radii = Vector<double>.Build.Dense(samples.Length, row => samples[row].Radius);
        Vector<double> k = powers.QR().Solve(radii);
        error = Math.Max(camera.Fx, camera.Fy) * samples
            .Zip(powers * k, (sample, fitted) =>
                Around(lens, sample.Angle).Max(point => double.Hypot(point.Outwards - fitted, point.Sideways)))
            .Max();
        camera = camera with { Fx = k[0] * camera.Fx, Fy = k[0] * camera.Fy };
        return new(k[1] / k[0], k[2] / k[0], k[3] / k[0], k[4] / k[0]);
    }

    /// <summary>Where the rays at an angle from the axis land, along and across their own direction.</summary>
    private static IEnumerable<(double Outwards, double Sideways)> Around(Lens lens, double angle)
    {
        for (int direction = 0; direction < FitDirections; direction++)
        {
            (double sine, double cosine) = double.SinCosPi(2.0 * direction / FitDirections);
            (double x, double y) = lens.Distort(Math.Tan(angle) * cosine, Math.Tan(angle) * sine);
            yield return (x * cosine + y * sine, y * cosine - x * sine);
        }
    }
}
