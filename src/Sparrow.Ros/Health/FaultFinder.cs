using Sparrow.Geometry;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Health;

/// <summary>Says what is wrong with the node's inputs, for its log, <c>/diagnostics</c> and <c>sparrow check</c> alike.</summary>
internal sealed class FaultFinder(NodeContext node, CameraInput camera, RobotInput robot)
{
    public const string TfConflict = "TF parent conflict";

    /// <summary>In bytes, for when not even one image has come through: a grey image of about a megapixel.</summary>
    private const int AssumedImageSize = 1 << 20;

    private const string BufferCure = "run `sudo sysctl -w net.core.rmem_max=16777216`, keep that in /etc/sysctl.d, and restart the node";

    private readonly IncidentMemory incidents = new();

    /// <summary>Messages that were malformed or too large, whether the host or the node found that.</summary>
    public long Malformed => node.Graph.Transport.Rejected + Subscriptions.Sum(subscription => subscription.Malformed);

    private MatchedSubscription[] Subscriptions =>
    [
        camera.Raw, camera.Compressed, camera.Calibration.Info, camera.Exposure,
        robot.WheelOdometry, robot.Imu, robot.Tf, robot.StaticTf, node.Clock.Subscription,
    ];

    /// <summary>The worst first.</summary>
    public Fault[] Find()
    {
        Fault?[] faults =
        [
            Images(), SocketBuffer(), SensorChecks.LostFrames(camera.Stamps, BufferCure),
            SensorChecks.Stamps(camera.Stamps, camera.Received),
            Calibration(), Exposure(), Mount(), TfParent(), Wheels(), Imu(), ImuMount(), Clock(),
            .. Subscriptions.Select(WrongType), .. Incidents().Where(incidents.IsRecent),
        ];
        return [.. faults.OfType<Fault>().OrderByDescending(fault => fault.Level)];
    }

    private static Fault? WrongType(MatchedSubscription input) =>
        input.Publishers.FirstOrDefault(publisher => !input.Types.Contains(publisher.Type)).Type is string type
            ? Fault.Warning($"Wrong type on {input.Topic}", $"it carries {type}; remap it to a topic of {string.Join(" or ", input.Types)}")
            : null;

    private static string Absence(MatchedSubscription input, string name) => $"nothing comes on {input.Topic}; remap with -r {name}:=TOPIC";

    private IEnumerable<Fault> Incidents()
    {
        foreach (MatchedSubscription input in Subscriptions.Where(input => input.Malformed > 0))
        {
            yield return Fault.Warning($"Bad messages on {input.Topic}", $"{input.Malformed} dropped; in the last, {input.LastError}");
        }

        TransportHealth transport = node.Graph.Transport;
        if (transport.Rejected > 0)
        {
            yield return Fault.Warning(
                "Bad messages",
                $"{transport.Rejected} were cut short or not laid out as their type, and were dropped; "
                + "see that all nodes use the same message definitions");
        }

        if (transport.Warning is string warning)
        {
            yield return Fault.Warning("DDS", warning);
        }
    }

    private Fault? Images()
    {
        if (!camera.IsSilent)
        {
            MatchedSubscription input = camera.Images;
            return input.Publishers.All(publisher => publisher.Reliable) ? null : Fault.Note(
                "QoS mismatch avoided",
                $"{input.Topic} is published best effort, so Sparrow subscribes best effort; "
                + "a reliable subscriber, such as rviz by default, gets nothing from it");
        }

        if (Array.Find([camera.Raw, camera.Compressed], input => input is { Received: 0, Malformed: > 0 }) is MatchedSubscription refused)
        {
            return Fault.Error("No images", $"none on {refused.Topic} can be used: {refused.LastError}");
        }

        string topic = camera.Raw.Type is null ? camera.Compressed.Topic : camera.Raw.Topic;
        if (camera.Raw.Publishers.Count + camera.Compressed.Publishers.Count > 0)
        {
            return Fault.Error(
                "No images",
                $"{topic} has a publisher, but no usable image arrives; "
                + "see whether the driver is streaming, and that no firewall is between");
        }

        string? other =
            node.Graph.TopicsOf(RosTypes.Image).FirstOrDefault(name => !name.EndsWith("/debug_image", StringComparison.Ordinal));
        if (other is null && RosTypes.Video.SelectMany(node.Graph.TopicsOf).FirstOrDefault() is string video)
        {
            return Fault.Error(
                "No images", $"{video} has video (H.264, H.265, AV1 or the like), which is not decoded; {UnreadFormats.Cure}");
        }

        return Fault.Error("No images", $"nobody publishes {topic}; " + (other is null
            ? node.Graph.Transport.Isolation ?? "start the camera's driver with the same ROS_DOMAIN_ID, or remap with -r image_raw:=TOPIC"
            : $"there are images on {other}, so try -r image_raw:={other}"));
    }

    private Fault? SocketBuffer()
    {
        bool isNothingGettingThrough = camera.MessageSize == 0 && camera.Raw.Publishers.Count > 0;
        int imageSize = isNothingGettingThrough ? AssumedImageSize : camera.MessageSize;
        return node.Graph.Transport.ReceiveBuffer is > 0 and int buffer && buffer < imageSize
            ? Fault.Warning(
                "Small socket buffer",
                $"the system grants {buffer} bytes, less than an image, so images may come late or not at all; {BufferCure}")
            : null;
    }

    private Fault? Calibration() =>
        camera.Calibration.Problem is string problem ? Fault.Error("Wrong calibration", problem)
        : camera.Calibration.Warning is string warning ? Fault.Warning("Doubtful calibration", warning)
        : camera.Calibration.IsDescribed ? null
        : Fault.Error(
            "No calibration",
            $"waiting for {camera.Calibration.Info.Topic}; "
            + "remap with -r camera_info:=TOPIC, or name a file with -p camera.calibration:=FILE");

    private Fault? Exposure()
    {
        MatchedSubscription input = camera.Exposure;
        bool nothingWasPaired = input.Received > 0 && !camera.Calibration.IsDescribed;
        if (camera.IsSilent || camera.Frames.HasExposures || nothingWasPaired)
        {
            return null;
        }

        return input.Received == 0
            ? Fault.Note(
                "No exposure",
                $"nothing comes on {input.Topic}, so brightness is estimated; "
                + "tracking is better with -r exposure:=TOPIC, if the driver has one")
            : SensorChecks.UnusableExposure(input.Topic);
    }

    private Fault? Mount()
    {
        string baseFrame = node.Settings.BaseFrame;
        if (camera.FrameId is not string frame || frame == baseFrame)
        {
            return null;
        }

        if (robot.Mount(frame) is Pose mount)
        {
            return SensorChecks.ImplausibleMount(mount, frame);
        }

        string? cure = robot.StaticTf.Publishers.Any(publisher => !publisher.Latched)
            ? $"QoS mismatch: a publisher of {robot.StaticTf.Topic} is volatile, and must be transient local"
            : null;
        Fault fault = SensorChecks.NoMount(baseFrame, frame, cure);
        return robot.ExpectsMount ? fault : fault with { Level = DiagnosticLevel.Ok };
    }

    private Fault? TfParent() => robot.RivalParent is not string parent ? null : Fault.Warning(
        TfConflict,
        $"{robot.OwnChild} already has the parent {parent} in TF, from another node; "
        + "set publish_tf:=false, or invert_tf:=true with an odom_frame of its own");

    private Fault? Wheels()
    {
        MatchedSubscription input = robot.WheelOdometry;
        return input.Received == 0 ? SensorChecks.NoWheels(node.Settings.Odometer.ScaleSource, Absence(input, "wheel_odom"))
            : RunsWithCamera(input) ? SensorChecks.WheelsOutOfStep(input.Topic, robot.Wheels.Newest, camera.Stamps.Last)
            : null;
    }

    private Fault? Imu()
    {
        MatchedSubscription input = robot.Imu;
        return input.Received == 0 ? SensorChecks.NoImu(node.Settings.Odometer.ScaleSource, Absence(input, "imu")) ?? UnheardImu()
            : RunsWithCamera(input) ? SensorChecks.ImuOutOfStep(input.Topic, robot.ImuReadings.Newest, camera.Stamps.Last)
            : null;
    }

    /// <summary>Few drivers call their topic just <c>imu</c>.</summary>
    private Fault? UnheardImu() =>
        robot.Imu is { Type: not null, Publishers.Count: 0 } && node.Graph.TopicsOf(RosTypes.Imu).FirstOrDefault() is string other
            ? Fault.Note("IMU not used", $"there is one on {other}; to use it, add -r imu:={other}")
            : null;

    private Fault? ImuMount() =>
        robot is { Imu.Type: not null, ImuFrame: string imuFrame } && camera.FrameId is string frame && robot.ImuFromCamera(frame) is null
            ? SensorChecks.NoImuMount(imuFrame, frame)
            : null;

    private bool RunsWithCamera(MatchedSubscription input) => input.Type is not null && !camera.IsSilent && !camera.IsPaused;

    private Fault? Clock() => node.Clock.Now != 0 ? null
        : Fault.Warning("No clock", "use_sim_time is set, but nothing comes on /clock; play the bag with --clock");
}
