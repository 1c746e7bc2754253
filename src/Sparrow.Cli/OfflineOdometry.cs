using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;

namespace Sparrow.Cli;

/// <summary>Feeds a recording to an odometer in lock step, so that every run gives the same result, and times the odometer alone.</summary>
/// <param name="input">The recording and its camera.</param>
/// <param name="settings">Not live.</param>
/// <param name="listener">Gets the finished poses and points.</param>
/// <param name="logger">Told of frames that are left out, and of the odometer's faults.</param>
internal sealed partial class OfflineOdometry(
    CameraRecording input, OdometerSettings settings, IMapListener listener, ILogger logger) : IDisposable
{
    /// <summary>A clock that goes back by more than this has been reset, as when recordings are joined.</summary>
    private const long ClockResetNs = 1_000_000_000;

    private readonly Odometer odometer = new(input.Camera, settings, listener, logger)
    {
        BaseFromCamera = input.Recording.BaseFromCamera ?? Pose.BodyFromOptical,
        BaseFromImu = (input.Recording.BaseFromCamera ?? Pose.BodyFromOptical) * input.Recording.ImuFromCamera?.Inverse(),
    };

    private readonly LensCheck lensCheck = new(input.Camera, logger);

    private TimeSpan cpu;
    private long? lastStamp;
    private long dropped;

    public RunTotals Totals => new(odometer.Health, dropped, cpu.TotalMilliseconds);

    public bool SawWheels { get; private set; }

    /// <summary>Tracks a frame at each step. Call <see cref="Finish"/> after the last, or to stop early.</summary>
    public IEnumerable<(Estimate Estimate, double LatencyMs)> Track()
    {
        long frames = 0;
        foreach (Reading reading in input.Recording.Read())
        {
            if (reading is WheelReading wheels)
            {
                SawWheels = true;
                Timed(() => odometer.AddWheelOdometry(wheels.Stamp, wheels.OdomFromBase));
            }
            else if (reading is InertialReading imu)
            {
                Timed(() => odometer.AddImu(imu.Stamp, imu.AngularVelocity, imu.SpecificForce));
            }
            else if (reading is FrameReading frame)
            {
                frames++;
                if (Accept(frame, frames))
                {
                    yield return Track(frame);
                }
            }
        }

        // What the recording could not decode never arrived here.
        dropped += input.Recording is VideoFile ? 0 : Math.Max((input.Recording.FrameCount ?? 0) - frames, 0);
    }

    public void Finish() => Timed(odometer.Finish);

    public void Dispose() => odometer.Dispose();

    private (Estimate Estimate, double LatencyMs) Track(FrameReading frame)
    {
        Estimate estimate = default;
        TimeSpan latency = Timed(() => estimate = odometer.Track(frame.Image, frame.Stamp, frame.Exposure));
        Timed(() => lensCheck.Add(frame.Image, estimate.State, odometer.Health.Error));
        return (estimate, latency.TotalMilliseconds);
    }

    private bool Accept(FrameReading frame, long number)
    {
        if (lastStamp is long last && last - frame.Stamp > ClockResetNs)
        {
            LogClockReset(logger, input.Path, (last - frame.Stamp) / 1e9, number);
            Finish();
            lastStamp = null;
        }

        if (FaultOf(frame) is string fault)
        {
            LogSkipped(logger, input.Path, number, fault);
            dropped++;
            return false;
        }

        lastStamp = frame.Stamp;
        return true;
    }

    private string? FaultOf(FrameReading frame)
    {
        Pinhole sensor = input.Camera.Sensor;
        if (frame.Image.Width != sensor.Width || frame.Image.Height != sensor.Height)
        {
            return $"is {frame.Image.Width}x{frame.Image.Height}, not {sensor.Width}x{sensor.Height}";
        }

        return frame.Stamp <= lastStamp ? "is no later than the one before" : null;
    }

    /// <summary>Nothing else runs meanwhile, so the whole process's time is the odometer's, with its threads, the GC and the JIT.</summary>
    private TimeSpan Timed(Action work)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        long start = Stopwatch.GetTimestamp();
        work();
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        cpu += Environment.CpuUsage.TotalTime - before;
        return elapsed;
    }

    [LoggerMessage(LogLevel.Warning, "{Path}: time goes back by {Seconds:0.#} s at frame {Number}; starting a new map")]
    private static partial void LogClockReset(ILogger logger, string path, double seconds, long number);

    [LoggerMessage(LogLevel.Warning, "{Path}: frame {Number} {Fault}; skipped")]
    private static partial void LogSkipped(ILogger logger, string path, long number, string fault);
}
