namespace Sparrow.Cameras;

/// <summary>The pinhole camera that the odometry works in, and where each of its pixels lies on the sensor.</summary>
/// <param name="Output">The working camera.</param>
/// <param name="SourceX">For each working pixel, row by row, the sensor column: within [0, width − 1], or NaN for none.</param>
/// <param name="SourceY">The sensor row, likewise.</param>
internal sealed record Rectification(Pinhole Output, float[] SourceX, float[] SourceY)
{
    private const int MostPixels = 450_000, FewestPixels = 300_000;

    /// <summary>A view's border is only sampled, and between the samples it may stray this many pixels off the sensor.</summary>
    private const double BorderTolerance = 0.25;

    /// <exception cref="ArgumentException">The calibration describes no usable camera.</exception>
    public static Rectification For(CameraCalibration calibration)
    {
        Pinhole output = OutputOf(calibration);
        DistortedCamera camera = new(calibration.Sensor, calibration.Lens);
        float[] sourceX = new float[output.Width * output.Height], sourceY = new float[sourceX.Length];
        for (int row = 0, index = 0; row < output.Height; row++)
        {
            double y = (row - output.Cy) / output.Fy;
            for (int column = 0; column < output.Width; column++, index++)
            {
                (double u, double v) = camera.Project((column - output.Cx) / output.Fx, y, BorderTolerance) ?? (double.NaN, double.NaN);
                (sourceX[index], sourceY[index]) = ((float)u, (float)v);
            }
        }

        return new(output, sourceX, sourceY);
    }

    /// <summary>The working camera alone, which is quick to find.</summary>
    /// <exception cref="ArgumentException">The calibration describes no usable camera.</exception>
    public static Pinhole OutputOf(CameraCalibration calibration)
    {
        Pinhole sensor = Checked(calibration.Sensor);
        (int width, int height) = calibration.Output is Pinhole size ? (size.Width, size.Height) : WorkingSize(sensor);
        return Checked(calibration.View switch
        {
            ViewKind.Crop => View.Inside(new(sensor, calibration.Lens)).ToPinhole(width, height),
            ViewKind.Full => View.Around(new(sensor, calibration.Lens)).ToPinhole(width, height),
            ViewKind.None => sensor.Resized(width, height),
            _ => calibration.Output ?? throw new ArgumentException("an explicit view needs an output camera"),
        });
    }

    /// <summary>The sensor's size, or about 0.4 megapixels if it has more: beyond that, pixels cost time and add little.</summary>
    private static (int Width, int Height) WorkingSize(Pinhole sensor)
    {
        // A whole factor is best: every working pixel then lies alike between the sensor's.
        double pixels = (double)sensor.Width * sensor.Height, factor = Math.Ceiling(Math.Sqrt(pixels / MostPixels));
        if (factor > 1 && pixels / (factor * factor) < FewestPixels)
        {
            factor = Math.Sqrt(pixels / ((MostPixels + FewestPixels) / 2));
        }

        return ((int)Math.Round(sensor.Width / factor), (int)Math.Round(sensor.Height / factor));
    }

    private static Pinhole Checked(Pinhole camera) =>
        camera is { Width: > 1, Height: > 1, Fx: > 0, Fy: > 0 } && double.IsFinite(camera.Fx + camera.Fy + camera.Cx + camera.Cy)
            ? camera
            : throw new ArgumentException("the calibration needs a positive size and focal lengths, and finite numbers");
}
