using System.Diagnostics;
using Sparrow.Cameras;
using Sparrow.Formats.Outputs;
using Sparrow.Geometry;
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

    private static readonly OdometerHealth NoHealth = new(0, 0, 0, 0, ScaleSource.None);

    /// <summary>Held while the odometer is in use. Services take it between two frames.</summary>
    private readonly Lock gate = new(), statusGate = new();
    private Odometer? odometer;
    private (CameraCalibration? Calibration, OdometerSettings? Settings) madeFor;
    private OdometerHealth beforeReset = NoHealth;
    private TrackingStatus status = new() { Health = NoHealth };
    private string? mountedOn;
    private bool hasPosed, isPublishing;
    private int epoch;
    private long lastWheelStamp = long.MinValue, firstArrival;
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
    public long Dropped => camera.Dropped + Status.Uncalibrated;

    /// <summary>Tracks until the frame queue is closed.</summary>
    public void Run()
    {
        while (camera.Frames.Take() is ReceivedImage frame)
        {
            lock (gate)
            {
                if (camera.Calibration.For(frame.Pixels.Image) is CameraCalibration calibration)
                {
                    Track(frame, calibration);
                }
                else
                {
                    Status = status with { Uncalibrated = status.Uncalibrated + 1 };
                }
            }

            camera.Frames.Return(frame);
        }
    }

    /// <summary>Forgets the map. The next pose is at the origin of the odom frame.</summary>
    public void Reset(bool files = false)
    {
        lock (gate)
        {
            Finish();
            Replace(null);
            beforeReset = NoHealth with { Keyframes = status.Health.Keyframes, Restarts = status.Health.Restarts };
            outputs.Clear(files);
            hasPosed = false;
            Status = status with { State = TrackingState.Starting, Health = beforeReset };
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
    public RunSummary Save() =>
        outputs.Save(
            new(Status.Health, Dropped, firstArrival == 0 ? 0 : (Environment.CpuUsage.TotalTime - cpuAtFirstFrame).TotalMilliseconds));

    public void Dispose() => odometer?.Dispose();

    private void Track(ReceivedImage frame, CameraCalibration calibration)
    {
        if (firstArrival == 0)
        {
            (firstArrival, cpuAtFirstFrame) = (frame.Arrival, Environment.CpuUsage.TotalTime);
        }

        long stamp = frame.Header.Stamp;
        Pose? mount = FindMount(frame.Header.Frame);
        Odometer current = OdometerFor(calibration, frame.Epoch);
        current.BaseFromCamera = mount ?? Pose.BodyFromOptical;
        AddWheels(current, stamp);

        Estimate estimate = current.Track(frame.Pixels.Image, stamp, frame.Exposure);
        hasPosed |= estimate.HasPose;
        isPublishing |= estimate.HasPose
            && (mount is not null || !robot.ExpectsMount || Stopwatch.GetElapsedTime(firstArrival) > MountWait);
        if (estimate.HasPose && isPublishing)
        {
            outputs.Publish(estimate);
        }

        double latencyMs = Stopwatch.GetElapsedTime(frame.Arrival).TotalMilliseconds;
        outputs.Record(estimate, latencyMs);
        Status = status with
        {
            State = estimate.State,
            Health = Total(current.Health),
            Tracked = status.Tracked + 1,
            Posed = status.Posed + (estimate.HasPose ? 1 : 0),
            TotalLatencyMs = status.TotalLatencyMs + latencyMs,
        };
        outputs.DebugImage.Publish(current, stamp, frame.Header.Frame);
    }

    /// <summary>The odom frame's axes come from the mount, so poses made without it cannot be carried on.</summary>
    private Pose? FindMount(string cameraFrame)
    {
        string baseFrame = node.Settings.BaseFrame;
        Pose? mount = cameraFrame == baseFrame ? null : robot.Mount(cameraFrame);
        if (mount is not null && mountedOn != baseFrame)
        {
            node.Log.Info(
                $"Found the camera's mount in TF, from {baseFrame} to {cameraFrame}{(hasPosed ? "; starting anew with it" : "")}");
            if (hasPosed)
            {
                Reset(files: mountedOn is null);
            }

            mountedOn = baseFrame;
        }

        return mount;
    }

    private Odometer OdometerFor(CameraCalibration calibration, int frameEpoch)
    {
        if (frameEpoch != epoch)
        {
            node.Log.Warn("The images' stamps jumped back: starting a new map where the last ended");
            (epoch, lastWheelStamp) = (frameEpoch, long.MinValue);
            Finish();
        }

        OdometerSettings settings = node.Settings.Odometer;
        if (odometer is null || !ReferenceEquals(calibration, madeFor.Calibration) || settings != madeFor.Settings)
        {
            Odometer next = new(calibration, settings, outputs);
            Finish();
            if (odometer is not null)
            {
                next.ContinueFrom(odometer);
            }

            Replace(next);
            madeFor = (calibration, settings);
            (Pinhole sensor, Pinhole working) = (calibration.Sensor, next.WorkingCamera);
            node.Log.Info($"Images of {sensor.Width}x{sensor.Height} are tracked at {working.Width}x{working.Height}");
        }

        return odometer!;
    }

    private void Replace(Odometer? next)
    {
        odometer?.Dispose();
        (odometer, lastWheelStamp) = (next, long.MinValue);
    }

    private OdometerHealth Total(OdometerHealth health) =>
        health with { Keyframes = beforeReset.Keyframes + health.Keyframes, Restarts = beforeReset.Restarts + health.Restarts };

    /// <summary>Up to the first reading that is not older than the frame, so that the odometer can interpolate.</summary>
    private void AddWheels(Odometer current, long frameStamp)
    {
        while (lastWheelStamp < frameStamp && robot.Wheels.TryTake(frameStamp, out (long Stamp, Pose OdomFromBase) reading))
        {
            if (reading.Stamp > lastWheelStamp)
            {
                current.AddWheelOdometry(lastWheelStamp = reading.Stamp, reading.OdomFromBase);
            }
        }
    }
}
