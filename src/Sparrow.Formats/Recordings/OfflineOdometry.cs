using System.Diagnostics;
using Sparrow.Cameras;
using Sparrow.Formats.Outputs;
using Sparrow.Geometry;

namespace Sparrow.Formats.Recordings;

/// <summary>Feeds a recording to an odometer in lock step, so that every run gives the same result, and times the odometer alone.</summary>
/// <param name="input">The recording and its camera.</param>
/// <param name="settings">Not live.</param>
/// <param name="listener">Gets the finished poses and points.</param>
/// <param name="warn">Told of frames that are left out.</param>
internal sealed class OfflineOdometry(
    CameraRecording input, OdometerSettings settings, IMapListener listener, Action<string> warn) : IDisposable
{
    /// <summary>A clock that goes back by more than this has been reset, as when recordings are joined.</summary>
    private const long ClockReset = 1_000_000_000;

    private readonly Odometer odometer = new(input.Camera, settings, listener)
    {
        BaseFromCamera = input.Recording.BaseFromCamera ?? Pose.BodyFromOptical,
    };

    private TimeSpan cpu;
    private long? lastStamp;
    private long dropped;

    public RunTotals Totals => new(odometer.Health, dropped, cpu.TotalMilliseconds);

    public bool SawWheels { get; private set; }

    /// <summary>Tracks a frame at each step. Call <see cref="Finish"/> after the last, or to stop early.</summary>
    public IEnumerable<(FrameReading Frame, Estimate Estimate, double LatencyMs)> Track()
    {
        long frames = 0;
        foreach (Reading reading in input.Recording.Read())
        {
            if (reading is WheelReading wheels)
            {
                SawWheels = true;
                Timed(() => odometer.AddWheelOdometry(wheels.Stamp, wheels.OdomFromBase));
            }
            else if (reading is FrameReading frame && Accept(frame, ++frames))
            {
                Estimate estimate = default;
                TimeSpan latency = Timed(() => estimate = odometer.Track(frame.Image, frame.Stamp, frame.Exposure));
                yield return (frame, estimate, latency.TotalMilliseconds);
            }
        }

        // What the recording could not decode never arrived here.
        dropped += input.Recording is VideoFile ? 0 : Math.Max((input.Recording.FrameCount ?? 0) - frames, 0);
    }

    public void Finish() => Timed(odometer.Finish);

    public void Dispose() => odometer.Dispose();

    private bool Accept(FrameReading frame, long number)
    {
        if (lastStamp - frame.Stamp > ClockReset)
        {
            warn($"{input.Path}: time goes back by {(lastStamp - frame.Stamp) / 1e9:0.#} s at frame {number}; starting a new map");
            Finish();
            lastStamp = null;
        }

        Pinhole sensor = input.Camera.Sensor;
        string? fault = (frame.Image.Width, frame.Image.Height) != (sensor.Width, sensor.Height)
            ? $"is {frame.Image.Width}x{frame.Image.Height}, not {sensor.Width}x{sensor.Height}"
            : frame.Stamp <= lastStamp ? "is no later than the one before" : null;
        if (fault is null)
        {
            lastStamp = frame.Stamp;
            return true;
        }

        warn($"{input.Path}: frame {number} {fault}; skipped");
        dropped++;
        return false;
    }

    /// <summary>Nothing else runs meanwhile, so the whole process's time is the odometer's, with its threads, the GC and the JIT.</summary>
    private TimeSpan Timed(Action work)
    {
        (TimeSpan before, long start) = (Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        work();
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        cpu += Environment.CpuUsage.TotalTime - before;
        return elapsed;
    }
}
