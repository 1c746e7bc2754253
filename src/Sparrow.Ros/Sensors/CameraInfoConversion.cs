using MathNet.Numerics.LinearAlgebra;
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

    /// <summary>The focal length's factor and four coefficients.</summary>
    private const int FitUnknowns = 5;

    /// <summary>Even the narrowest view must give more samples than there are unknowns.</summary>
    private const int LeastFitSteps = 2 * FitUnknowns;

    /// <summary>The camera of images of this size. What does not fit is an <see cref="InvalidDataException"/>.</summary>
    /// <param name="info">The driver's message.</param>
    /// <param name="width">The images' width.</param>
    /// <param name="height">Their height.</param>
    /// <param name="imageTopic">Images on <c>image_rect…</c> have been undistorted already, to the camera in P.</param>
    public static CameraCalibration ToCalibration(this CameraInfoMessage info, int width, int height, string imageTopic = "")
    {
        bool rectified = imageTopic.Contains("image_rect", StringComparison.Ordinal) && info.P[0] > 0;
        double[] matrix = rectified ? info.P : info.K;
        int secondRow = rectified ? 4 : 3;
        double fx = matrix[0];
        double cx = matrix[2];
        double fy = matrix[secondRow + 1];
        double cy = matrix[secondRow + 2];
        if (!(fx > 0 && fy > 0 && double.IsFinite(fx + fy + cx + cy + info.D.Sum())))
        {
            throw new InvalidDataException(
                "the camera is not calibrated (K is zero or not finite): give the driver a camera_info_url, or set camera.calibration");
        }

        // The message describes the whole sensor, unbinned, whatever the driver delivers.
        RegionOfInterest region = info.Region is { Width: > 0, Height: > 0 } ? info.Region : new(0, 0, info.Height, info.Width);
        int binX = Math.Max(info.BinningX, 1);
        int binY = Math.Max(info.BinningY, 1);
        if (region.Width / binX != width || region.Height / binY != height)
        {
            throw new InvalidDataException(
                $"it describes images of {region.Width / binX}x{region.Height / binY}, "
                + $"but they are {width}x{height}: calibrate at this size");
        }

        Pinhole sensor = new(width, height, fx / binX, fy / binY, (cx - region.X + 0.5) / binX - 0.5, (cy - region.Y + 0.5) / binY - 0.5);
        return new(sensor, rectified ? new PinholeLens() : ToLens(info.Model, info.D));
    }

    /// <summary>
    /// The message for a camera. ROS has no field-of-view or double sphere model, so such a lens becomes the nearest
    /// equidistant one, and <paramref name="error"/> is the largest difference in pixels.
    /// </summary>
    public static CameraInfoMessage ToMessage(CameraCalibration calibration, string frame, out double error)
    {
        Pinhole camera = calibration.Sensor;
        error = 0;
        Lens lens = calibration.Lens is FovLens or DoubleSphereLens
            ? FitEquidistant(calibration.Lens, ref camera, out error)
            : calibration.Lens;
        (string model, double[] d) = lens switch
        {
            RadialTangentialLens { K4: 0, K5: 0, K6: 0 } l => ("plumb_bob", [l.K1, l.K2, l.P1, l.P2, l.K3]),
            RadialTangentialLens l => ("rational_polynomial", [l.K1, l.K2, l.P1, l.P2, l.K3, l.K4, l.K5, l.K6]),
            EquidistantLens l => ("equidistant", [l.K1, l.K2, l.K3, l.K4]),
            _ => ("plumb_bob", new double[5]),
        };
        return new(
            frame, camera.Height, camera.Width, model, d,
            [camera.Fx, 0, camera.Cx, 0, camera.Fy, camera.Cy, 0, 0, 1],
            [camera.Fx, 0, camera.Cx, 0, 0, camera.Fy, camera.Cy, 0, 0, 0, 1, 0]);
    }

    private static Lens ToLens(string model, double[] coefficients)
    {
        try
        {
            return Lenses.Create(model, coefficients, "distortion_model");
        }
        catch (InputException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    /// <summary>Both lenses bend by the angle from the axis alone, so an odd polynomial in that angle is fitted over the image.</summary>
    private static EquidistantLens FitEquidistant(Lens lens, ref Pinhole camera, out double error)
    {
        double corner =
            double.Hypot(
                Math.Max(camera.Cx, camera.Width - camera.Cx) / camera.Fx, Math.Max(camera.Cy, camera.Height - camera.Cy) / camera.Fy);
        (double Angle, double Radius)[] samples = [.. Enumerable.Range(1, MostFitSteps)
            .Select(step => double.DegreesToRadians(step * FitStepDegrees))
            .Select(angle => (angle, radius: lens.Distort(Math.Tan(angle), 0).X))
            .TakeWhile((sample, index) => sample.radius <= corner || index < LeastFitSteps)];
        Matrix<double> powers =
            Matrix<double>.Build.Dense(samples.Length, FitUnknowns, (row, column) => Math.Pow(samples[row].Angle, 2 * column + 1));
        Vector<double> radii = Vector<double>.Build.Dense(samples.Length, row => samples[row].Radius);
        Vector<double> k = powers.QR().Solve(radii);
        error = (powers * k - radii).InfinityNorm() * Math.Max(camera.Fx, camera.Fy);
        camera = camera with { Fx = k[0] * camera.Fx, Fy = k[0] * camera.Fy };
        return new(k[1] / k[0], k[2] / k[0], k[3] / k[0], k[4] / k[0]);
    }
}
