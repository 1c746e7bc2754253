using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Formats;

/// <summary>Something that was measured at a time, in nanoseconds.</summary>
internal abstract record Reading(long Stamp);

/// <summary>An image, valid until the next reading is taken, with its exposure time times gain in milliseconds, or 0.</summary>
internal sealed record FrameReading(long Stamp, GreyImage Image, double Exposure) : Reading(Stamp);

/// <summary>The time of an image that the camera did not deliver, while the wheels or the IMU went on.</summary>
internal sealed record MissingFrame(long Stamp) : Reading(Stamp);

/// <summary>The pose of the robot's base by its wheels.</summary>
internal sealed record WheelReading(long Stamp, Pose OdomFromBase) : Reading(Stamp);

/// <summary>What the IMU read in its own axes: radians a second, and metres a square second with gravity.</summary>
internal sealed record InertialReading(long Stamp, Vector3d AngularVelocity, Vector3d SpecificForce) : Reading(Stamp);

/// <summary>Whether a camera's driver stamps its images. If not, the time of their arrival stands in.</summary>
internal enum Stamping
{
    Own,
    Zero,
    Constant,
}

/// <summary>Where a recording's readings come from, for messages: topics or files, and frames in TF. Null for what it lacks.</summary>
internal sealed record RecordingSources
{
    public string? Wheels { get; init; }

    public string? Imu { get; init; }

    public string? Exposure { get; init; }

    public string? CameraFrame { get; init; }

    public string? ImuFrame { get; init; }

    public bool HasTransforms { get; init; }

    public Stamping Stamping { get; init; }
}

/// <summary>A sequence folder, a bag or a video. Ground truth is no part of it.</summary>
internal interface IRecording : IDisposable
{
    /// <summary>The camera, if the recording describes it.</summary>
    CameraCalibration? Calibration { get; }

    /// <summary>The camera's mount, if the recording has it.</summary>
    Pose? BaseFromCamera { get; }

    /// <summary>Where the optical frame is from the IMU, if the recording has that.</summary>
    Pose? ImuFromCamera => null;

    /// <summary>How many frames to expect, if that is known.</summary>
    int? FrameCount { get; }

    RecordingSources Sources => new();

    /// <summary>Streams the readings from the start. Each frame follows the first later reading of the wheels and of the IMU.</summary>
    IEnumerable<Reading> Read();
}
