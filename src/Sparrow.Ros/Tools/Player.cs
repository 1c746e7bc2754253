using System.Diagnostics;
using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Geometry;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Tools;

/// <summary>Publishes a recording as a robot's drivers would, with the recorded stamps, and <c>/clock</c> to go with them.</summary>
internal sealed class Player
{
    private const string CameraFrame = "camera_optical_frame";
    private const string ImuFrame = "imu_link";
    private const string WheelFrame = "odom";

    /// <summary>A longer gap in the stamps is not sat out.</summary>
    private const long LongestPause = 5 * CommonFields.Second;

    /// <summary>In pixels: a lens that is fitted as well as this is as good as exact.</summary>
    private const double NegligibleLensError = 0.01;

    /// <summary>How soon a request to stop is seen.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(10);

    /// <summary>How long a subscriber is given to appear, or to acknowledge, before playing goes on without it.</summary>
    private static readonly TimeSpan SubscriberTimeout = TimeSpan.FromSeconds(1);

    /// <summary>A subscriber learns of a publisher a little after the publisher has learnt of it, and ignores it until then.</summary>
    private static readonly TimeSpan DiscoveryLag = TimeSpan.FromMilliseconds(100);

    /// <summary>A camera never sends a burst to make up for lost time, so after a longer stall than this the schedule moves.</summary>
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromMilliseconds(100);

    private readonly IGraph graph;
    private readonly IRecording recording;
    private readonly string baseFrame;
    private readonly CameraInfoMessage? camera;
    private readonly TopicWriter images;
    private readonly TopicWriter clock;
    private readonly TopicWriter? info;
    private readonly TopicWriter? mount;
    private readonly Lazy<TopicWriter> exposures;
    private readonly Lazy<TopicWriter> wheels;
    private readonly Lazy<TopicWriter> imu;

    /// <summary>Those of the three that the first readings need. The others appear if a later reading does.</summary>
    private readonly TopicWriter[] sensors;

    /// <param name="graph">Where to publish.</param>
    /// <param name="names">Under which names.</param>
    /// <param name="recording">What.</param>
    /// <param name="warn">Told of what the topics cannot carry.</param>
    public Player(IGraph graph, RosArguments names, IRecording recording, Action<string> warn)
    {
        this.graph = graph;
        this.recording = recording;
        baseFrame = new NodeSettings(names.ReadParameters(warn)).BaseFrame;
        camera = Describe(recording.Calibration, warn);
        TopicWriter Advertise(string name, string type, Qos qos) => new(graph, names.Resolve(name), type, qos);

        bool hasMount = (recording.BaseFromCamera ?? recording.ImuFromCamera) is not null;
        mount = hasMount ? Advertise("/tf_static", RosTypes.Transforms, new(Depth: 1, Latched: true)) : null;
        imu = new(() => Advertise("imu", RosTypes.Imu, new(Depth: 1000)));
        wheels = new(() => Advertise("wheel_odom", RosTypes.Odometry, new(Depth: 100)));
        exposures = new(() => Advertise("exposure", RosTypes.Diagnostics, new(Depth: 10)));
        sensors = [.. FirstReadings(recording).Select(SensorOf).OfType<TopicWriter>().Distinct()];
        info = camera is null ? null : Advertise("camera_info", RosTypes.CameraInfo, new(Depth: 10));
        clock = Advertise("/clock", RosTypes.Clock, new(Depth: 1));
        images = Advertise("image_raw", RosTypes.Image, new(Depth: 10));
    }

    public string ImageTopic => images.Topic;

    /// <summary>How much of the recording has been published, without its long gaps.</summary>
    public TimeSpan Played { get; private set; }

    /// <summary>Waits for somebody to subscribe to the images, and then a moment for the other topics. False if nobody has.</summary>
    public bool WaitForSubscriber(TimeSpan timeout, CancellationToken stop)
    {
        SpinUntil(() => images.Subscribers > 0, timeout, stop);
        TopicWriter?[] others = [info, mount, .. sensors];
        SpinUntil(() => images.Subscribers == 0 || others.All(topic => topic?.Subscribers is null or > 0), SubscriberTimeout, stop);
        SpinUntil(() => images.Subscribers == 0, DiscoveryLag, stop);
        return images.Subscribers > 0;
    }

    /// <summary>Plays to the end, or until it is stopped.</summary>
    /// <param name="rate">How many times as fast as recorded.</param>
    /// <param name="played">Called after each frame.</param>
    /// <param name="stop">Ends it early.</param>
    public void Play(double rate, Action played, CancellationToken stop)
    {
        Stopwatch watch = new();
        TimeSpan due = TimeSpan.Zero;
        long? lastStamp = null;
        foreach (Reading reading in recording.Read().TakeWhile(_ => !stop.IsCancellationRequested))
        {
            if (reading is WheelReading wheel)
            {
                wheels.Value.Publish(new OdometryMessage(wheel.Stamp, WheelFrame, baseFrame, wheel.OdomFromBase).Write(wheels.Value.Cdr));
                continue;
            }

            if (reading is InertialReading inertial)
            {
                ImuMessage message = new(inertial.Stamp, ImuFrame, inertial.AngularVelocity, inertial.SpecificForce);
                imu.Value.Publish(message.Write(imu.Value.Cdr));
                continue;
            }

            if (lastStamp is null)
            {
                PublishMounts(reading.Stamp);
                watch.Start();
            }

            TimeSpan step = TimeSpan.FromSeconds((double)Math.Clamp(reading.Stamp - lastStamp ?? 0, 0, LongestPause) / CommonFields.Second);
            Played += step;
            due += step / rate;
            due = watch.Elapsed - due > LongestCatchUp ? watch.Elapsed : due;
            SpinUntil(() => false, due - watch.Elapsed, stop);
            clock.Cdr.Restart().WriteStamp(reading.Stamp);
            clock.Publish(clock.Cdr.Message);
            lastStamp = reading.Stamp;
            if (reading is FrameReading frame)
            {
                Publish(frame);
                played();
            }
        }

        images.Flush(SubscriberTimeout);
    }

    private static CameraInfoMessage? Describe(CameraCalibration? calibration, Action<string> warn)
    {
        if (calibration is null)
        {
            warn("the recording has no calibration, so there is no camera_info: give the node -p camera.calibration:=FILE");
            return null;
        }

        CameraInfoMessage message = CameraInfoConversion.ToMessage(calibration, CameraFrame, out double error);
        if (error > NegligibleLensError)
        {
            warn(
                $"camera_info cannot hold this lens model, and gives the nearest equidistant lens, within {error:0.00} pixels; "
                + "for the exact one, give the node -p camera.calibration:=FILE");
        }

        return message;
    }

    /// <summary>Up to the second frame.</summary>
    private static IEnumerable<Reading> FirstReadings(IRecording recording)
    {
        int frames = 0;
        foreach (Reading reading in recording.Read())
        {
            frames += reading is FrameReading ? 1 : 0;
            if (frames == 2)
            {
                yield break;
            }

            yield return reading;
        }
    }

    private TopicWriter? SensorOf(Reading reading) => reading switch
    {
        WheelReading => wheels.Value,
        InertialReading => imu.Value,
        FrameReading { Exposure: > 0 } => exposures.Value,
        _ => null,
    };

    /// <summary>An IMU with no robot is on a base that is the camera, looking forward, as <c>sparrow run</c> takes it.</summary>
    private void PublishMounts(long stamp)
    {
        Pose baseFromCamera = recording.BaseFromCamera ?? Pose.BodyFromOptical;
        List<TransformMessage> mounts = [new(stamp, baseFrame, CameraFrame, baseFromCamera)];
        if (recording.ImuFromCamera is Pose imuFromCamera)
        {
            mounts.Add(new(stamp, baseFrame, ImuFrame, baseFromCamera * imuFromCamera.Inverse()));
        }

        mount?.Publish(TransformMessage.Write(mount.Cdr, [.. mounts]));
        mount?.Flush(SubscriberTimeout);
    }

    private void Publish(FrameReading frame)
    {
        info?.Publish(camera!.Write(info.Cdr, frame.Stamp));
        if (frame.Exposure > 0)
        {
            exposures.Value.Publish(new ExposureMessage(frame.Stamp, frame.Exposure).Write(exposures.Value.Cdr, CameraFrame));
        }

        images.Publish(ImageMessage.From(frame.Stamp, CameraFrame, frame.Image).Write(images.Cdr));
    }

    private void SpinUntil(Func<bool> isDone, TimeSpan timeout, CancellationToken stop)
    {
        Stopwatch waited = Stopwatch.StartNew();
        while (!isDone() && !stop.IsCancellationRequested && timeout - waited.Elapsed is { Ticks: > 0 } left)
        {
            graph.Spin(left < Tick ? left : Tick);
        }
    }
}
