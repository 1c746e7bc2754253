using System.Text;
using Sparrow.Cameras;
using Sparrow.Formats.Cameras;

namespace Sparrow.Formats.Tests;

/// <summary>A test that reads calibrations from text.</summary>
public abstract class CalibrationTest : FileTest
{
    /// <summary>Where the ray (x, y, 1) lands.</summary>
    private protected static (double U, double V) Pixel(CameraCalibration camera, double x, double y)
    {
        (double bentX, double bentY) = camera.Lens.Distort(x, y);
        return (camera.Sensor.Fx * bentX + camera.Sensor.Cx, camera.Sensor.Fy * bentY + camera.Sensor.Cy);
    }

    /// <summary>The file's likeliest camera, as it is written.</summary>
    private protected CameraCalibration Read(string text) => Cameras(Encoding.UTF8.GetBytes(text))[0];

    /// <summary>The camera that is used for images of this size.</summary>
    private protected CameraCalibration Use(string text, int width, int height) => Use(Encoding.UTF8.GetBytes(text), width, height);

    private protected CameraCalibration Use(byte[] content, int width, int height) =>
        Plausibility.ForImages(Cameras(content), width, height, "camera", Log);

    private protected CameraCalibration[] Cameras(byte[] content) => CalibrationFile.Read("camera", content, Log);
}
