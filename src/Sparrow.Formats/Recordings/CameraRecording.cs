using Microsoft.Extensions.Logging;
using Sparrow.Cameras;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Parameters;
using Sparrow.Geometry;

namespace Sparrow.Formats.Recordings;

/// <summary>A recording with the calibration to use for it: its own, overridden by the <c>camera.*</c> parameters.</summary>
internal sealed record CameraRecording(string Path, IRecording Recording, CameraCalibration Camera)
{
    /// <summary>Likewise, with <c>imu.mount</c>. Null if nothing says where the IMU is.</summary>
    public Pose? ImuFromCamera { get; init; }

    public static CameraRecording Of(string path, IRecording recording, ParameterSet parameters, ILogger logger)
    {
        CameraFiles files = new(parameters, logger, (recording as SequenceFolder)?.Layout.Camera);
        FrameReading first =
            recording.Read().OfType<FrameReading>().FirstOrDefault() ?? throw new InputException(path, "holds no image that can be read");
        CameraCalibration? described = files.HasGeometry ? null : recording.Calibration;
        return new(path, recording, files.Apply(described, first.Image.Width, first.Image.Height, path))
        {
            ImuFromCamera = new ImuMount(parameters, logger).Choose(recording.ImuFromCamera),
        };
    }
}
