using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Maps;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Parameters;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Ros.Tools;

namespace Sparrow.Cli;

/// <summary>Feeds a recording to an odometer in lock step, so that every run gives the same result, and times the odometer alone.</summary>
internal sealed partial class OfflineOdometry : IDisposable
{
    /// <summary>A clock that goes back by more than this has been reset, as when recordings are joined.</summary>
    private const long ClockResetNs = 1_000_000_000;

    /// <summary>A recording with a fault in every frame would bury the other warnings. The checks sum these up.</summary>
    private const int MostSkipsNamed = 5;

    private readonly CameraRecording input;
    private readonly ILogger logger;
    private readonly Odometer odometer;
    private readonly MapRun? map;
    private readonly RecordingCheck check;
    private readonly LensCheck lensCheck;
    private readonly WarningHistory warnings = new();
    private TimeSpan cpu;
    private long? lastStamp;
    private long dropped;

    /// <param name="input">The recording and its camera.</param>
    /// <param name="parameters">The user's.</param>
    /// <param name="listener">Gets the finished poses and points.</param>
    /// <param name="logger">Told of frames that are left out, and of the faults of the recording and the odometer.</param>
    /// <param name="map">The one to build or to locate in, if any.</param>
    public OfflineOdometry(CameraRecording input, ParameterSet parameters, IMapListener listener, ILogger logger, MapRun? map = null)
    {
        this.map = map;
        this.input = input;
        this.logger = logger;
        OdometerSettings settings = parameters.ToSettings();
        Pose baseFromCamera = input.Recording.BaseFromCamera ?? Pose.BodyFromOptical;
        check = new(input.Path, input.Recording, settings.ScaleSource, warnings, logger);
        check.Begin(parameters.Get(ParameterTable.BaseFrame).TrimStart('/'), input.ImuFromCamera);
        lensCheck = new(input.Camera, logger, new LensCheckSettings());
        odometer = new(input.Camera, settings, map?.Overhearing(listener) ?? listener, logger)
        {
            BaseFromCamera = baseFromCamera,
            BaseFromImu = baseFromCamera * input.ImuFromCamera?.Inverse(),
        };
    }

    public RunTotals Totals => new(odometer.Health, dropped, cpu.TotalMilliseconds) { Warnings = warnings.All };

    /// <summary>Of the last estimate, in the map.</summary>
    public Location? Location { get; private set; }

    private bool UsesImu => check.UsesImu && input.ImuFromCamera is not null;

    /// <summary>
    /// Tracks a frame at each step, or bridges a missing one, which has no latency. Call <see cref="Finish"/> after the last, or to
    /// stop early.
    /// </summary>
    public IEnumerable<(Estimate Estimate, double? LatencyMs)> Track()
    {
        long frames = 0;
        foreach (Reading reading in ReadAhead.Of(input.Recording.Read()))
        {
            check.Add(reading);
            frames += reading is FrameReading ? 1 : 0;
            switch (reading)
            {
                case WheelReading wheels:
                    Timed(() => odometer.AddWheelOdometry(wheels.Stamp, wheels.OdomFromBase));
                    break;
                case InertialReading imu when UsesImu:
                    Timed(() => odometer.AddImu(imu.Stamp, imu.AngularVelocity, imu.SpecificForce));
                    break;
                case MissingFrame missing when (check.UsesWheels || UsesImu) && missing.Stamp > lastStamp:
                    yield return (Step(missing, () => odometer.TrackWithoutImage(missing.Stamp)).Estimate, null);
                    break;
                case FrameReading frame when Accept(frame, frames):
                    yield return Track(frame);
                    break;
            }
        }

        check.End();

        // What the recording could not decode never arrived here.
        dropped += input.Recording is VideoFile ? 0 : Math.Max((input.Recording.FrameCount ?? 0) - frames, 0);
    }

    public void Finish() => Timed(() =>
    {
        odometer.Finish();
        map?.BackEnd.Finish();
    });

    public void Dispose() => odometer.Dispose();

    private (Estimate Estimate, double LatencyMs) Track(FrameReading frame)
    {
        (Estimate estimate, double latencyMs) = Step(frame, () => odometer.Track(frame.Image, frame.Stamp, frame.Exposure));
        Timed(() => lensCheck.Add(frame.Image, estimate, odometer.Health.ErrorOfSuspectLens));
        return (estimate, latencyMs);
    }

    private (Estimate Estimate, double LatencyMs) Step(Reading reading, Func<Estimate> track)
    {
        Estimate estimate = default;
        TimeSpan latency = Timed(() => estimate = track());
        if (map is not null)
        {
            // The pose does not wait for this, so it is no part of the latency.
            Timed(() => Location = map.BackEnd.Add(estimate, odometer, hasImage: reading is FrameReading));
        }

        lastStamp = reading.Stamp;
        warnings.Add(odometer.Health.Warnings);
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
            dropped++;
            if (dropped <= MostSkipsNamed)
            {
                LogSkipped(logger, input.Path, number, fault);
            }

            return false;
        }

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

    /// <summary>Offline the odometer does all its work on this thread, and so do the GC and the JIT for it.</summary>
    private TimeSpan Timed(Action work)
    {
        TimeSpan before = ThreadClock.Now;
        long start = Stopwatch.GetTimestamp();
        work();
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        cpu += ThreadClock.Now - before;
        return elapsed;
    }

    [LoggerMessage(LogLevel.Warning, "{Path}: time goes back by {Seconds:0.#} s at frame {Number}; starting a new map")]
    private static partial void LogClockReset(ILogger logger, string path, double seconds, long number);

    [LoggerMessage(LogLevel.Warning, "{Path}: frame {Number} {Fault}; skipped")]
    private static partial void LogSkipped(ILogger logger, string path, long number, string fault);
}
