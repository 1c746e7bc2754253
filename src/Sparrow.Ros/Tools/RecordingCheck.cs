using Microsoft.Extensions.Logging;
using Sparrow.Formats;
using Sparrow.Formats.Outputs;
using Sparrow.Geometry;
using Sparrow.Ros.Health;
using Sparrow.Ros.Inputs;

namespace Sparrow.Ros.Tools;

/// <summary>Warns of what the node and <c>sparrow check</c> would, had the recording been played to them; of each fault once.</summary>
/// <param name="path">The recording's, for messages.</param>
/// <param name="recording">What is checked.</param>
/// <param name="source">Which sensors are used.</param>
/// <param name="history">Gets the faults.</param>
/// <param name="logger">Likewise.</param>
internal sealed partial class RecordingCheck(string path, IRecording recording, ScaleSource source, WarningHistory history, ILogger logger)
{
    /// <summary>Stamps and images are judged after each so many frames, which is about as long as <c>sparrow check</c> listens.</summary>
    private const int StretchFrames = 128;

    /// <summary>Neighbouring images look alike, so only one of so many is looked at.</summary>
    private const int FramesPerLook = 8;

    private readonly RecordingSources sources = recording.Sources;
    private readonly StampGuard stamps = new();
    private readonly List<ImageQuality> qualities = [];
    private long frames;
    private long exposedInStretch;
    private long? newestWheels;
    private long? newestImu;

    public bool UsesWheels => source is ScaleSource.Auto or ScaleSource.Wheels && sources.Wheels is not null;

    public bool UsesImu => source is ScaleSource.Auto or ScaleSource.Imu && sources.Imu is not null;

    /// <summary>What is known before the first frame.</summary>
    public void Begin(string baseFrame, Pose? imuFromCamera)
    {
        Report(SensorChecks.Unstamped(sources.Stamping));
        Report(sources.Wheels is null ? SensorChecks.NoWheels(source, "the recording has none") : null);
        Report(sources.Imu is null ? SensorChecks.NoImu(source, "the recording has none") : null);
        Report(UsesImu && imuFromCamera is null ? SensorChecks.NoImuMount(sources.ImuFrame, sources.CameraFrame) : null);
        if (recording.BaseFromCamera is Pose mount)
        {
            Report(SensorChecks.ImplausibleMount(mount, sources.CameraFrame));
        }
        else if ((sources.HasTransforms || UsesWheels) && sources.CameraFrame != baseFrame)
        {
            Report(SensorChecks.NoMount(baseFrame, sources.CameraFrame));
        }
    }

    public void Add(Reading reading)
    {
        newestWheels = reading is WheelReading && UsesWheels ? reading.Stamp : newestWheels;
        newestImu = reading is InertialReading && UsesImu ? reading.Stamp : newestImu;
        if (reading is FrameReading frame)
        {
            Add(frame);
        }
    }

    /// <summary>After the last frame.</summary>
    public void End()
    {
        // A last stretch that is short says too little, unless it is all there is.
        if (frames < StretchFrames || frames % StretchFrames >= StretchFrames / 2)
        {
            JudgeStretch();
        }

        Report(SensorChecks.Stamps(stamps, frames));
    }

    private void Add(FrameReading frame)
    {
        stamps.Accept(frame.Stamp, now: frame.Stamp);
        Report(stamps.IsFrozen ? SensorChecks.Stamps(stamps, frames) : null);
        if (frames % FramesPerLook == 0)
        {
            qualities.Add(ImageQuality.Of(frame.Image));
        }

        frames++;
        exposedInStretch += frame.Exposure > 0 ? 1 : 0;
        if (frames % StretchFrames == 0)
        {
            JudgeStretch();
        }
    }

    private void JudgeStretch()
    {
        Report(SensorChecks.LostFrames(stamps, "record to a faster disk"));
        Report(sources.Exposure is string topic && exposedInStretch == 0 ? SensorChecks.UnusableExposure(topic) : null);
        Report(newestWheels is long wheels ? SensorChecks.WheelsOutOfStep(sources.Wheels!, wheels, stamps.Last) : null);
        Report(newestImu is long imu ? SensorChecks.ImuOutOfStep(sources.Imu!, imu, stamps.Last) : null);
        Report(ImageQuality.Judge(qualities).FirstOrDefault());
        qualities.Clear();
        exposedInStretch = 0;
    }

    private void Report(Fault? fault)
    {
        if (fault is not null && history.Add(new SensorWarning(fault.Subject, fault.Text)))
        {
            LogFault(logger, path, fault.Subject, fault.Text);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Path}: {Subject}: {Text}")]
    private static partial void LogFault(ILogger logger, string path, string subject, string text);
}
