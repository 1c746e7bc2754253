using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Health;

/// <summary>Says what is wrong with the node's inputs, for its log, <c>/diagnostics</c> and <c>sparrow check</c> alike.</summary>
internal sealed class FaultFinder(NodeContext node, CameraInput camera, RobotInput robot)
{
    public const string TfConflict = "TF parent conflict";

    /// <summary>The share of images that may be lost or refused without a warning: a driver's odd hiccup stays below it.</summary>
    private const double TolerableLoss = 0.03;

    /// <summary>In bytes, for when not even one image has come through: a grey image of about a megapixel.</summary>
    private const int AssumedImageSize = 1 << 20;

    /// <summary>In radians. An optical frame that is turned less than this from the base has its z axis, the view, pointing up.</summary>
    private const double LeastMountAngle = 0.3;

    /// <summary>In seconds between the newest stamps of wheels and images. No transport delays a message as long.</summary>
    private const double MostWheelOffset = 3;

    private const string BufferCure = "run `sudo sysctl -w net.core.rmem_max=16777216`, keep that in /etc/sysctl.d, and restart the node";

    private readonly IncidentMemory incidents = new();

    /// <summary>Messages that were malformed or too large, whether the host or the node found that.</summary>
    public long Malformed => node.Graph.Transport.Rejected + Subscriptions.Sum(subscription => subscription.Malformed);

    private MatchedSubscription[] Subscriptions =>
    [
        camera.Raw, camera.Compressed, camera.Calibration.Info, camera.Exposure,
        robot.WheelOdometry, robot.Tf, robot.StaticTf, node.Clock.Subscription,
    ];

    /// <summary>The worst first.</summary>
    public Fault[] Find()
    {
        Fault?[] faults =
        [
            Images(), SocketBuffer(), LostFrames(), Stamps(), Calibration(), Exposure(), Mount(), TfParent(), Wheels(), Clock(),
            .. Subscriptions.Select(WrongType), .. Incidents().Where(incidents.IsRecent),
        ];
        return [.. faults.OfType<Fault>().OrderByDescending(fault => fault.Level)];
    }

    private static Fault? WrongType(MatchedSubscription input) =>
        input.Publishers.FirstOrDefault(publisher => !input.Types.Contains(publisher.Type)).Type is string type
            ? Fault.Warning($"Wrong type on {input.Topic}", $"it carries {type}; remap it to a topic of {string.Join(" or ", input.Types)}")
            : null;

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
        return Fault.Error("No images", $"nobody publishes {topic}; " + (other is null
            ? "start the camera's driver with the same ROS_DOMAIN_ID, or remap with -r image_raw:=TOPIC"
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

    private Fault? LostFrames() => camera.Stamps.MissingShare is > TolerableLoss and double share
        ? Fault.Warning(
            "Lost frames",
            $"by their stamps, {100 * share:0} % of the images never arrive; "
            + $"lower the rate or size, see to the cable or network, or {BufferCure}")
        : null;

    private Fault? Stamps() => camera.Stamps switch
    {
        { IsUnstamped: true } => Fault.Warning(
            "No stamps", "the images' stamps are zero, so their time of arrival is used; make the driver stamp them"),
        { Refused: long refused } when refused > TolerableLoss * camera.Received => Fault.Warning(
            "Bad stamps",
            $"{refused} images repeated a stamp or stepped back, and were dropped; see that one driver publishes, and to its clock"),
        _ => null,
    };

    private Fault? Calibration() =>
        camera.Calibration.Problem is string problem ? Fault.Error("Wrong calibration", problem)
        : camera.Calibration.Doubt is string doubt ? Fault.Warning("Doubtful calibration", doubt)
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
            : Fault.Warning(
                "No usable exposure",
                $"the messages on {input.Topic} have stopped, hold no exposure time, or fit no image's stamp; "
                + "turn on the driver's metadata (FLIR: chunk mode)");
    }

    private Fault? Mount()
    {
        if (camera.FrameId is not string frame)
        {
            return null;
        }

        string baseFrame = node.Settings.BaseFrame;
        if (frame == baseFrame || robot.Mount(frame)?.Rotation.Angle > LeastMountAngle)
        {
            return null;
        }

        if (robot.Mount(frame) is not null)
        {
            return Fault.Warning(
                "Doubtful mount",
                $"by TF the camera looks up, as when '{frame}' is not an optical frame (z forward, y down); "
                + "set the driver's frame_id to the optical frame");
        }

        string cure = robot.StaticTf.Publishers.Any(publisher => !publisher.Latched)
            ? $"QoS mismatch: a publisher of {robot.StaticTf.Topic} is volatile, and must be transient local"
            : "publish it with robot_state_publisher or static_transform_publisher";
        string text =
            $"waiting for a transform from {baseFrame} to '{frame}'; "
            + $"until then the camera is taken to be the base, looking forward; {cure}";
        return new(robot.ExpectsMount ? DiagnosticLevel.Warning : DiagnosticLevel.Ok, "No mount in TF", text);
    }

    private Fault? TfParent() => robot.RivalParent is not string parent ? null : Fault.Warning(
        TfConflict,
        $"{robot.OwnChild} already has the parent {parent} in TF, from another node; "
        + "set publish_tf:=false, or invert_tf:=true with an odom_frame of its own");

    private Fault? Wheels()
    {
        MatchedSubscription input = robot.WheelOdometry;
        if (input.Received == 0)
        {
            return node.Settings.Odometer.ScaleSource != ScaleSource.Wheels ? null
                : Fault.Warning(
                    "No wheel odometry", $"scale.source is wheels, but nothing comes on {input.Topic}; remap with -r wheel_odom:=TOPIC");
        }

        double? apart = (robot.Wheels.Newest - camera.Stamps.Last) / (double)CommonFields.Second;
        bool areBothRunning = input.Type is not null && !camera.IsSilent && !camera.IsPaused;
        return !areBothRunning || apart is not (< -MostWheelOffset or > MostWheelOffset) ? null
            : Fault.Warning(
                "Wheels out of step",
                $"the last stamp on {input.Topic} is {apart:+0;-0} s from the images'; see that it runs, on the camera's clock");
    }

    private Fault? Clock() => node.Clock.Now != 0 ? null
        : Fault.Warning("No clock", "use_sim_time is set, but nothing comes on /clock; play the bag with --clock");
}
