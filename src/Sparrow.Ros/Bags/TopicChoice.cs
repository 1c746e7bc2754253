using Sparrow.Formats;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Bags;

/// <summary>
/// Which of a bag's topics hold one camera, the wheels and the IMU: those that the user named,
/// else those that type and name suggest.
/// </summary>
internal sealed class TopicChoice
{
    /// <summary>How many topics an error names, so that it stays one line.</summary>
    private const int MaxListed = 12;

    private static readonly string[] Transports =
        ["compressed", "compressedDepth", "zstd", "theora", "ffmpeg", "foxglove", "h264", "h265", "hevc", "av1", "svtav1"];

    /// <summary>What image_proc makes of a driver's <c>image_raw</c>.</summary>
    private static readonly string[] Processed = ["image_mono", "image_color", "image_rect", "image_rect_color"];

    private readonly string source;
    private readonly BagTopic[] topics;
    private readonly BagTopic[] named;
    private readonly bool hasOneCamera;

    /// <exception cref="InputException">There is no image topic, or several that the user must choose from.</exception>
    public TopicChoice(string source, IEnumerable<BagTopic> recorded, IEnumerable<string> names, Action<string> warn)
    {
        this.source = source;
        topics = [.. recorded.OrderBy(topic => topic.Name, StringComparer.Ordinal)];
        named = [.. names.Select(Require).Distinct()];
        BagTopic[] cameras = Cameras();
        hasOneCamera = cameras.Length == 1;
        Image = Choose("image", IsImage, cameras, cause => throw new InputException(source, cause))
            ?? throw new InputException(source, WhyNoImages());

        void GoWithout(string cause) => warn($"{source}: {cause}; going on with none");
        Info = Choose("camera_info", IsInfo, OfCamera(IsInfo), GoWithout);
        Exposure = Choose("exposure", IsExposure, OfCamera(topic => IsExposure(topic) && SoundsLikeExposure(topic)), GoWithout);
        Wheels = Choose("odometry", IsOdometry, WheelCandidates(), GoWithout);
        Imu = Choose("IMU", IsImu, ImuCandidates(), GoWithout);
    }

    public BagTopic Image { get; }

    public BagTopic? Info { get; }

    public BagTopic? Exposure { get; }

    public BagTopic? Wheels { get; }

    public BagTopic? Imu { get; }

    /// <summary>The topics on which all nodes report. Only their messages tell whether the camera's exposure is among them.</summary>
    public IEnumerable<BagTopic> Diagnostics => topics.Where(IsSharedDiagnostics);

    /// <summary>The TF topics, the static ones first.</summary>
    public IEnumerable<BagTopic> Transforms =>
        topics.Where(topic => topic.Type == RosTypes.Transforms).OrderBy(topic => !topic.Mentions("static"));

    public static bool IsSharedDiagnostics(BagTopic topic) => topic.Type == RosTypes.Diagnostics && SharedDiagnostics.IsTopic(topic.Name);

    private static bool IsImage(BagTopic topic) => topic.Type is RosTypes.Image or RosTypes.CompressedImage;

    private static bool IsInfo(BagTopic topic) => topic.Type == RosTypes.CameraInfo;

    private static bool IsExposure(BagTopic topic) => ExposureMessage.Types.Contains(topic.Type);

    private static bool IsOdometry(BagTopic topic) => topic.Type == RosTypes.Odometry;

    private static bool IsImu(BagTopic topic) => topic.Type == RosTypes.Imu;

    /// <summary>image_transport publishes each way of packing below the raw topic's name.</summary>
    private static string RawName(BagTopic image) =>
        image.Type == RosTypes.CompressedImage && Transports.Contains(image.Name[(image.Name.LastIndexOf('/') + 1)..])
            ? image.Namespace
            : image.Name;

    private static string Driver(BagTopic image) => (image with { Name = RawName(image) }).Namespace;

    /// <summary>Numbers and diagnostics may be about anything, so their names must tell.</summary>
    private static bool SoundsLikeExposure(BagTopic topic) =>
        topic.Type is RosTypes.FlirMetadata or RosTypes.RealSenseMetadata || topic.Mentions("exposure")
        || (topic.Type == RosTypes.Diagnostics && topic.Mentions("meta"));

    private static BagTopic[] Prefer(IEnumerable<BagTopic> topics, Func<BagTopic, bool> better) =>
        [.. topics.Any(better) ? topics.Where(better) : topics];

    private static string List(BagTopic[] topics) =>
        string.Join(", ", topics.Take(MaxListed).Select(topic => string.Concat(topic.Name.Where(letter => !char.IsControl(letter)))))
        + (topics.Length > MaxListed ? $" and {topics.Length - MaxListed} more" : "");

    private BagTopic Require(string name)
    {
        BagTopic[] usable =
            [.. topics.Where(topic => IsImage(topic) || IsInfo(topic) || IsExposure(topic) || IsOdometry(topic) || IsImu(topic))];
        string choices = usable.Length > 0 ? List(usable) : "none at all";
        return usable.FirstOrDefault(topic => topic.Name.TrimStart('/') == name.TrimStart('/'))
            ?? throw new InputException(source, $"has no topic {name} that Sparrow can use; it has {choices}");
    }

    private BagTopic? Choose(string kind, Func<BagTopic, bool> isOfKind, BagTopic[] likely, Action<string> ambiguous)
    {
        BagTopic[] choices = named.Any(isOfKind) ? [.. named.Where(isOfKind)] : likely;
        if (choices.Length > 1)
        {
            ambiguous($"has several {kind} topics; choose one with --topic: {List(choices)}");
        }

        return choices.Length == 1 ? choices[0] : null;
    }

    private string WhyNoImages() =>
        topics.Length == 0 ? "has no messages"
        : Array.FindAll(topics, topic => RosTypes.Video.Contains(topic.Type)) is [_, ..] video
            ? $"has only video (H.264, H.265, AV1 or the like) on {List(video)}, which is not decoded; {UnreadFormats.Cure}"
        : $"has no images; its topics are {List(topics)}";

    /// <summary>The image topics, less packed or processed copies of others, depth images and Sparrow's own.</summary>
    private BagTopic[] Cameras()
    {
        HashSet<string> names = [.. topics.Where(IsImage).Select(topic => topic.Name)];
        HashSet<string> rawNames = [.. topics.Where(IsImage).Select(RawName)];
        bool IsCopy(BagTopic topic) =>
            names.Contains(topic.Namespace)
            || (topic.Name != $"{RawName(topic)}/compressed" && RawName(topic) != topic.Name
                && names.Contains($"{RawName(topic)}/compressed"))
            || (rawNames.Contains($"{Driver(topic)}/image_raw") && Processed.Any(name => RawName(topic) == $"{Driver(topic)}/{name}"));
        return Prefer(topics.Where(topic => IsImage(topic) && !IsCopy(topic)), topic => !topic.Mentions("depth", "debug_image"));
    }

    /// <summary>A driver publishes beside its images. Elsewhere, a topic can only be trusted where there is no other camera.</summary>
    private BagTopic[] OfCamera(Func<BagTopic, bool> isOfKind)
    {
        string driver = Driver(Image);
        return Prefer(topics.Where(topic => isOfKind(topic) && (hasOneCamera || topic.Namespace == driver)), topic =>
            topic.Namespace == driver);
    }

    /// <summary>Ground truth and Sparrow's own result are odometry too, and must never steer the estimate.</summary>
    private BagTopic[] WheelCandidates() => Prefer(
        topics.Where(topic => IsOdometry(topic) && !topic.Mentions("truth", "/gt", "_gt", "mocap", "vicon", "sparrow/odom")),
        topic => topic.Mentions("wheel"));

    /// <summary>A RealSense also publishes each half of its IMU alone, and a filter repeats the <c>data_raw</c> that it is fed.</summary>
    private BagTopic[] ImuCandidates()
    {
        BagTopic[] whole = Prefer(topics.Where(IsImu), topic => !topic.Mentions("/accel", "/gyro"));
        return [.. whole.Where(topic => !Array.Exists(whole, other => other.Name == $"{topic.Name}_raw"))];
    }
}
