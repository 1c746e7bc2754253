using System.Diagnostics;
using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Formats.Outputs;
using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Ros.Context;
using Sparrow.Ros.Health;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Outputs;

namespace Sparrow.Ros.Node;

/// <summary>
/// The tracking thread's work: it takes each frame to the odometer, and renews the odometer when the camera or the settings
/// change.
/// </summary>
internal sealed class LiveOdometry(NodeContext node, CameraInput camera, RobotInput robot, NodeOutputs outputs) : IDisposable
{
    /// <summary>How long poses are withheld for a mount that is expected, since without it they may be in the wrong axes.</summary>
    private static readonly TimeSpan MountWait = TimeSpan.FromSeconds(2);

    /// <summary>How soon a missing image is noticed: the period of the fastest camera.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10);

    /// <summary>Held while the odometer is in use. Services take it between two frames.</summary>
    private readonly Lock gate = new();
    private readonly Lock statusGate = new();
    private readonly HealthTotals totals = new();
    private readonly MotionFeed motion = new(robot);
    private readonly CameraWatch watch = new();
    private TrackingStatus status = new() { Health = HealthTotals.None };

    private Odometer? odometer;
    private LensCheck? lensCheck;
    private CameraCalibration? odometerCalibration;
    private OdometerSettings? odometerSettings;

    /// <summary>The base frame on which the camera's mount has been found.</summary>
    private string? mountedOn;
    private bool hasPosed;
    private bool isPublishing;
    private int epoch;
    private long firstArrival;
    private TimeSpan cpuAtFirstFrame;

    public TrackingStatus Status
    {
        get
        {
            lock (statusGate)
            {
                return status;
            }
        }

        private set
        {
            lock (statusGate)
            {
                status = value;
            }
        }
    }

    /// <summary>Images that arrived whole and were not tracked.</summary>
    public long Dropped => camera.Dropped + Status.Untracked;

    /// <inheritdoc cref="Odometer.IsStartIdle"/>
    public bool IsStartIdle => odometer?.IsStartIdle ?? true;

    private static long Now => Nanoseconds(Stopwatch.GetElapsedTime(0));

    /// <summary>Tracks until the frame queue is closed.</summary>
    public void Run()
    {
        while (!camera.Frames.IsClosed)
        {
            ReceivedImage? frame = camera.Frames.Take(Tick);
            lock (gate)
            {
                if (frame is not null)
                {
                    Handle(frame);
                    camera.Frames.Return(frame);
                }
                else if (camera.Calibration.Foresee() is CameraCalibration expected)
                {
                    // Setting up takes as long as several frames, which need not wait for it.
                    OdometerFor(expected);
                }

                BridgeMissingImages();
            }
        }
    }

    /// <summary>Forgets the map. The next pose is at the origin of the odom frame.</summary>
    public void Reset(bool filesToo = false)
    {
        lock (gate)
        {
            Finish();
            totals.HandOver(odometer?.Health ?? HealthTotals.None, HealthTotals.None);
            Replace(null);
            outputs.Clear(filesToo);
            hasPosed = false;
            Status = status with { State = TrackingState.Starting, IsWithoutImages = false, Health = totals.With(HealthTotals.None) };
        }
    }

    /// <summary>Hands the poses and points that are still being optimised to the outputs.</summary>
    public void Finish()
    {
        lock (gate)
        {
            odometer?.Finish();
            outputs.AllFinished();
        }
    }

    /// <summary>Writes the output files. Their processor time is the whole process's, the transport's included.</summary>
    public RunSummary Save()
    {
        TimeSpan cpu = firstArrival == 0 ? TimeSpan.Zero : Environment.CpuUsage.TotalTime - cpuAtFirstFrame;
        return outputs.Save(new(Status.Health, Dropped, cpu.TotalMilliseconds));
    }

    public void Dispose() => odometer?.Dispose();

    private static long Nanoseconds(TimeSpan time) => time.Ticks * TimeSpan.NanosecondsPerTick;

    private void Handle(ReceivedImage frame)
    {
        if (camera.Calibration.For(frame.Pixels.Image) is CameraCalibration calibration && IsInTime(frame))
        {
            Track(frame, calibration);
        }
        else
        {
            Status = status with { Untracked = status.Untracked + 1 };
        }
    }

    /// <summary>Images that come back may be older than the poses that were given meanwhile.</summary>
    private bool IsInTime(ReceivedImage frame)
    {
        bool isLate = watch.IsLate(frame.Header.Stamp, Now);
        if (frame.Epoch == epoch && !watch.HasFallenBehind)
        {
            return !isLate;
        }

        node.Log.StampsJumpedBack();
        epoch = frame.Epoch;
        motion.Restart();
        Finish();
        return true;
    }

    private void Track(ReceivedImage frame, CameraCalibration calibration)
    {
        if (firstArrival == 0)
        {
            cpuAtFirstFrame = Environment.CpuUsage.TotalTime;
            firstArrival = frame.Arrival;
        }

        long stamp = frame.Header.Stamp;
        Pose? mount = FindMount(frame.Header.Frame);
        Odometer current = OdometerFor(calibration);
        current.BaseFromCamera = mount ?? Pose.BodyFromOptical;
        current.BaseFromImu = (mount ?? Pose.BodyFromOptical) * robot.ImuFromCamera(frame.Header.Frame)?.Inverse();
        watch.Saw(stamp, robot.Wheels.Newest, robot.ImuReadings.Newest, Nanoseconds(Stopwatch.GetElapsedTime(frame.Arrival)));
        motion.Feed(current, stamp);

        Estimate estimate = current.Track(frame.Pixels.Image, stamp, frame.Exposure);
        bool awaitsMount = mount is null && robot.ExpectsMount && Stopwatch.GetElapsedTime(firstArrival) <= MountWait;
        isPublishing |= estimate.HasPose && !awaitsMount;
        Publish(estimate);

        double latencyMs = Stopwatch.GetElapsedTime(frame.Arrival).TotalMilliseconds;
        outputs.Record(estimate, latencyMs, isPublishing, Locate(estimate, current, hasImage: true));
        Status = StatusAfter(estimate, current) with
        {
            IsWithoutImages = false,
            Tracked = status.Tracked + 1,
            Posed = status.Posed + (estimate.HasPose ? 1 : 0),
            TotalLatencyMs = status.TotalLatencyMs + latencyMs,
        };
        outputs.DebugImage.Publish(current, stamp, frame.Header.Frame);
        lensCheck?.Add(frame.Pixels.Image, estimate, current.Health.ErrorOfSuspectLens);
    }

    /// <summary>While the camera is silent, the pose goes on from the wheels and the IMU.</summary>
    private void BridgeMissingImages()
    {
        if (camera.IsPaused)
        {
            watch.Excuse(Now);
        }

        // Images that have waited for a slow frame are not missing.
        while (odometer is not null && camera.Frames.IsEmpty
            && watch.NextMissing(robot.Wheels.Newest, robot.ImuReadings.Newest, Now) is long stamp)
        {
            motion.Feed(odometer, stamp);
            Estimate estimate = odometer.TrackWithoutImage(stamp);
            Publish(estimate);
            outputs.Record(estimate, latencyMs: null, isPublishing, Locate(estimate, odometer, hasImage: false));
            Status = StatusAfter(estimate, odometer) with
            {
                IsWithoutImages = estimate.HasPose,
                PosedWithoutImage = status.PosedWithoutImage + (estimate.HasPose ? 1 : 0),
            };
        }
    }

    private void Publish(in Estimate estimate)
    {
        hasPosed |= estimate.HasPose;
        if (estimate.HasPose && isPublishing)
        {
            outputs.Publish(estimate);
        }
    }

    /// <summary>Poses that are withheld may be in the wrong axes, so the map does not see them either.</summary>
    private Location? Locate(in Estimate estimate, Odometer current, bool hasImage) =>
        isPublishing ? outputs.Site?.Locate(estimate, current, hasImage) : null;

    private TrackingStatus StatusAfter(in Estimate estimate, Odometer current)
    {
        OdometerHealth health = totals.With(current.Health);
        outputs.Warnings.Add(health.Warnings);
        return status with { State = estimate.State, Health = health, Rejected = status.Rejected.With(estimate.Rejected) };
    }

    /// <summary>The odom frame's axes come from the mount, so poses made without it cannot be carried on.</summary>
    private Pose? FindMount(string cameraFrame)
    {
        string baseFrame = node.Settings.BaseFrame;
        Pose? mount = cameraFrame == baseFrame ? null : robot.Mount(cameraFrame);
        if (mount is not null && mountedOn != baseFrame)
        {
            if (hasPosed)
            {
                node.Log.MountFoundLate(baseFrame, cameraFrame);
                Reset(filesToo: mountedOn is null);
            }
            else
            {
                node.Log.MountFound(baseFrame, cameraFrame);
            }

            mountedOn = baseFrame;
        }

        return mount;
    }

    private Odometer OdometerFor(CameraCalibration calibration)
    {
        OdometerSettings settings = node.Settings.Odometer;
        bool isCurrent = ReferenceEquals(calibration, odometerCalibration) && settings == odometerSettings;
        return odometer is not null && isCurrent ? odometer : Renew(calibration, settings);
    }

    /// <summary>Makes an odometer that carries on where the last one ended, if there is one.</summary>
    private Odometer Renew(CameraCalibration calibration, OdometerSettings settings)
    {
        Odometer next = new(calibration, settings, outputs, node.Log);
        Finish();
        if (odometer is not null)
        {
            next.ContinueFrom(odometer);
            totals.HandOver(odometer.Health, next.Health);
        }

        Replace(next);
        lensCheck = new(calibration, node.Log, new LensCheckSettings());
        odometerCalibration = calibration;
        odometerSettings = settings;
        Pinhole sensor = calibration.Sensor;
        Pinhole working = next.WorkingCamera;
        node.Log.ImageSize(sensor.Width, sensor.Height, working.Width, working.Height);
        return next;
    }

    private void Replace(Odometer? next)
    {
        odometer?.Dispose();
        odometer = next;
        motion.Restart();
    }
}
