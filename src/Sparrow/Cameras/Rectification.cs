namespace Sparrow.Cameras;

/// <summary>The pinhole camera that the odometry works in, and where each of its pixels lies on the sensor.</summary>
/// <param name="Output">The working camera.</param>
/// <param name="SourceX">For each working pixel, row by row, the sensor column: within [0, width − 1], or NaN for none.</param>
/// <param name="SourceY">The sensor row, likewise.</param>
internal sealed record Rectification(Pinhole Output, float[] SourceX, float[] SourceY)
{
    /// <exception cref="ArgumentException">The calibration describes no usable camera.</exception>
    public static Rectification For(CameraCalibration calibration, RectificationSettings settings)
    {
        Pinhole output = OutputOf(calibration, settings);
        DistortedCamera camera = new(calibration.Sensor, calibration.Lens, settings);
        float[] sourceX = new float[output.Width * output.Height];
        float[] sourceY = new float[sourceX.Length];
        for (int row = 0; row < output.Height; row++)
        {
            double y = (row - output.Cy) / output.Fy;
            for (int column = 0; column < output.Width; column++)
            {
                double x = (column - output.Cx) / output.Fx;
                (double U, double V)? source = camera.Project(x, y, settings.BorderTolerance);
                int pixel = row * output.Width + column;
                sourceX[pixel] = (float)(source?.U ?? double.NaN);
                sourceY[pixel] = (float)(source?.V ?? double.NaN);
            }
        }

        return new(output, sourceX, sourceY);
    }

    /// <summary>The working camera alone, which is quick to find.</summary>
    /// <exception cref="ArgumentException">The calibration describes no usable camera.</exception>
    public static Pinhole OutputOf(CameraCalibration calibration, RectificationSettings settings)
    {
        Pinhole sensor = Checked(calibration.Sensor);
        Pinhole size = calibration.Output ?? AtWorkingSize(sensor, settings);
        return Checked(calibration.View switch
        {
            ViewKind.Crop => FieldOfView.Inside(new(sensor, calibration.Lens, settings)).ToPinhole(size.Width, size.Height),
            ViewKind.Full => FieldOfView.Around(new(sensor, calibration.Lens, settings)).ToPinhole(size.Width, size.Height),
            ViewKind.None => sensor.Resized(size.Width, size.Height),
            _ => calibration.Output ?? throw new ArgumentException("an explicit view needs an output camera"),
        });
    }

    /// <summary>The sensor, shrunk if it has more pixels than are worth their time.</summary>
    private static Pinhole AtWorkingSize(Pinhole sensor, RectificationSettings settings)
    {
        // A whole factor is best: every working pixel then lies alike between the sensor's.
        double pixels = (double)sensor.Width * sensor.Height;
        double factor = Math.Ceiling(Math.Sqrt(pixels / settings.MostPixels));
        if (factor > 1 && pixels / (factor * factor) < settings.FewestPixels)
        {
            factor = Math.Sqrt(pixels / ((settings.MostPixels + settings.FewestPixels) / 2));
        }

        return sensor.Resized((int)Math.Round(sensor.Width / factor), (int)Math.Round(sensor.Height / factor));
    }

    private static Pinhole Checked(Pinhole camera) =>
        camera is { Width: > 1, Height: > 1, Fx: > 0, Fy: > 0 } && double.IsFinite(camera.Fx + camera.Fy + camera.Cx + camera.Cy)
            ? camera
            : throw new ArgumentException("the calibration needs a positive size and focal lengths, and finite numbers");
}
