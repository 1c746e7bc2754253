using Sparrow.Cameras;
using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>A robot, its camera, and what happens to them. Times are seconds from the start.</summary>
internal sealed record Scenario(RobotPath Path)
{
    private const double NanosecondsPerSecond = 1e9;

    /// <summary>The true camera: its lens, and its response and vignette if it has any.</summary>
    public CameraCalibration Calibration { get; init; } = Optics.Ideal();

    /// <summary>The stated mount: by default half a metre above the floor, looking ahead and slightly down.</summary>
    public Pose BaseFromCamera { get; init; } = new Pose(Rotation.Exp(new(0, 0.1, 0)), new(0.2, 0, 0.5)) * Pose.BodyFromOptical;

    /// <summary>How the camera is really turned from its stated mount: a rotation vector along the base's axes, in radians.</summary>
    public Vector3d MountError { get; init; }

    /// <summary>The mount that the images are taken from.</summary>
    public Pose TrueBaseFromCamera =>
        MountError == default ? BaseFromCamera : BaseFromCamera with { Rotation = Rotation.Exp(MountError) * BaseFromCamera.Rotation };

    /// <summary>How long after it was taken each image is stamped, in seconds.</summary>
    public double CameraDelay { get; init; }

    /// <summary>
    /// In seconds: how long after the first row the last is exposed; 0 for a global shutter. A frame's time is that of its middle row.
    /// </summary>
    public double Readout { get; init; }

    /// <summary>Dirt and dots that stay fixed in the image.</summary>
    public IReadOnlyList<Blemish> Blemishes { get; init; } = [];

    /// <summary>Null if the robot has none.</summary>
    public Imu? Imu { get; init; }

    public Room Room { get; init; } = Room.Around(Path);

    public Wheels Wheels { get; init; } = new();

    /// <summary>Frames per second.</summary>
    public double Rate { get; init; } = 30;

    /// <summary>The stamp of time 0, in nanoseconds.</summary>
    public long FirstStamp { get; init; } = 1_700_000_000_000_000_000;

    /// <summary>The exposure in milliseconds, of which 10 gives a good image; null for auto exposure.</summary>
    public Func<double, double>? Exposure { get; init; }

    /// <summary>The strength of the room's light; 0 when it is out.</summary>
    public Func<double, double> Light { get; init; } = _ => 1;

    /// <summary>Whether the lens is covered.</summary>
    public Func<double, bool> Covered { get; init; } = _ => false;

    /// <summary>The standard deviation of the sensor's noise, in grey levels.</summary>
    public double Noise { get; init; } = 1;

    /// <summary>The seed of the noise.</summary>
    public int Seed { get; init; }

    /// <summary>The stamp of a time, in nanoseconds.</summary>
    public long StampAt(double seconds) => FirstStamp + (long)Math.Round(seconds * NanosecondsPerSecond);
}
