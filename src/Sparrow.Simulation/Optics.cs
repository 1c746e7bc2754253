using Sparrow.Cameras;

namespace Sparrow.Simulation;

/// <summary>Cameras to simulate.</summary>
internal static class Optics
{
    /// <summary>In widths of the image: it sees about 80° across.</summary>
    private const double FocalLength = 0.6;

    private const double White = byte.MaxValue;

    /// <summary>A linear pinhole camera.</summary>
    public static CameraCalibration Ideal(int width = 320, int height = 240) =>
        new(new(width, height, FocalLength * width, FocalLength * width, (width - 1) / 2.0, (height - 1) / 2.0), new PinholeLens());

    /// <summary>The same camera with a radial vignette that lets this share of the light reach its corners.</summary>
    public static CameraCalibration WithVignette(this CameraCalibration camera, double corners = 0.6)
    {
        Pinhole sensor = camera.Sensor;
        double halfDiagonal = double.Hypot(sensor.Width, sensor.Height) / 2;
        float Share(int pixel)
        {
            double radius = double.Hypot(pixel % sensor.Width - sensor.Cx, pixel / sensor.Width - sensor.Cy) / halfDiagonal;
            return (float)Math.Pow(corners, radius * radius);
        }

        return camera with { Vignette = Enumerable.Range(0, sensor.Width * sensor.Height).Select(Share).ToArray() };
    }

    /// <summary>The same camera with a response in which light is the grey level to this power.</summary>
    public static CameraCalibration WithResponse(this CameraCalibration camera, double gamma = 1.8)
    {
        float Light(int grey) => (float)(White * Math.Pow(grey / White, gamma));
        return camera with { InverseResponse = Enumerable.Range(0, byte.MaxValue + 1).Select(Light).ToArray() };
    }
}
