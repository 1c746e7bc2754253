using MathNet.Numerics.Distributions;
using OpenCvSharp;
using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Simulation;

namespace Sparrow.Cli.Tests.Offline;

/// <summary>An image with its exposure in milliseconds.</summary>
internal readonly record struct Shot(GreyImage Image, double Exposure);

/// <summary>Simulated calibration recordings, with noise and saturation.</summary>
internal static class Shots
{
    public const int Width = 320, Height = 240;

    public static CameraCalibration WallCamera { get; } = Optics.Ideal(Width, Height).WithResponse() with
    {
        Lens = new RadialTangentialLens(-0.2, 0.04, 0, 0),

        // Off centre and uneven, as no radial model could fit it.
        Vignette = [.. Enumerable.Range(0, Width * Height)
            .Select(pixel => (float)Math.Exp(-Math.Pow((pixel % Width - 180) / 240.0, 2) - Math.Pow((pixel / Width - 100) / 260.0, 2)))],
    };

    /// <summary>A room from a tripod that turns by <paramref name="drift"/> pixels in all, at exposures over a ratio.</summary>
    public static IEnumerable<Shot> Sweep(CameraCalibration camera, int steps, double ratio, double noise = 1.5, double drift = 0)
    {
        Scenario scenario = new(RobotPath.Drive(new Leg(steps - 1, 0, drift / camera.Sensor.Fx / steps)))
        {
            Calibration = camera,
            Rate = 1,
            Noise = noise,
            Exposure = step => 10 * Math.Pow(ratio, step / (steps - 1) - 0.6),
        };
        return new SimulatedRobot(scenario).Record().Select(frame => new Shot(frame.Image, frame.Exposure));
    }

    /// <summary>
    /// An unevenly lit wall with the printed marker, a unit wide, from a camera that pans by up to <paramref name="pan"/>
    /// radians.
    /// </summary>
    public static IEnumerable<Shot> Wall(int views, double distance = 4.5, double pan = 0.5)
    {
        using Mat page = Cv2.ImDecode(WallMarker.Printable(), ImreadModes.Grayscale);
        using Mat small = page.Resize(new(90, 90), interpolation: InterpolationFlags.Area);
        byte[] print = small.AsSpan<byte>().ToArray();
        DistortedCamera camera = new(WallCamera.Sensor, WallCamera.Lens, new());
        Vector3d[] rays = [.. Enumerable.Range(0, Width * Height)
            .Select(pixel => camera.Unproject(pixel % Width, pixel / Width)!.Value)
            .Select(ray => new Vector3d(ray.X, ray.Y, 1))];
        Random random = new(1);
        for (int view = 0; view < views; view++)
        {
            Rotation turn = Rotation.Exp(pan * new Vector3d(0.7 * Math.Sin(0.9 * view), Math.Sin(0.55 * view), Math.Sin(view)));
            double exposure = 8 + 4 * random.NextDouble();
            byte Level(Vector3d ray, int pixel)
            {
                Vector3d hit = distance / (turn * ray).Z * (turn * ray);
                int column = (int)Math.Floor(45 + 70 * hit.X);
                int row = (int)Math.Floor(45 + 70 * hit.Y);
                double paint = column is >= 0 and < 90 && row is >= 0 and < 90 ? 0.05 + print[90 * row + column] / 230.0 : 0.8;
                double light = 0.085 * exposure * WallCamera.Vignette![pixel] * paint * (1 + 0.15 * Math.Sin(0.5 * hit.X + 0.3 * hit.Y));
                return (byte)Math.Clamp(255 * Math.Pow(light, 1 / 1.8) + Normal.Sample(random, 0.5, 1.5), 0, 255);
            }

            yield return new(new(Width, Height, rays.Select(Level).ToArray()), exposure);
        }
    }

    /// <summary>Writes a sequence folder at 30 Hz, and returns its path.</summary>
    public static string Save(IEnumerable<Shot> shots, ScratchFolder folder, CameraCalibration? camera = null)
    {
        List<string> times = [];
        foreach ((int index, (GreyImage image, double exposure)) in shots.Index())
        {
            using Mat pixels = Mat.FromPixelData(image.Height, image.Width, MatType.CV_8UC1, image.Bytes.ToArray());
            folder.Write($"input/images/{index}.pgm", pixels.ImEncode(".pgm"));
            times.Add($"{index} {index / 30.0:F6} {exposure}");
        }

        if (camera?.Sensor is Pinhole sensor)
        {
            string distortion = camera.Lens is RadialTangentialLens lens ? $"{lens.K1} {lens.K2} {lens.P1} {lens.P2}" : "0";
            folder.Write(
                "input/camera.txt", $"{sensor.Fx} {sensor.Fy} {sensor.Cx} {sensor.Cy} {distortion}\n{sensor.Width} {sensor.Height}");
        }

        return Path.GetDirectoryName(folder.Write("input/times.txt", string.Join('\n', times)))!;
    }
}
