using Sparrow.Formats;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Bags;

/// <summary>
/// Which of a bag's topics hold one camera and the wheels: those that the user named, else those that type and name suggest.
/// </summary>
internal sealed class TopicChoice
{
    private const string Compressed = "/compressed";

    /// <summary>How many topics an error names, so that it stays one line.</summary>
    private const int MaxListed = 12;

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
            ?? throw new InputException(source, topics.Length == 0 ? "has no messages" : $"has no images; its topics are {List(topics)}");

        void GoWithout(string cause) => warn($"{source}: {cause}; going on with none");
        Info = Choose("camera_info", IsInfo, OfCamera(IsInfo), GoWithout);
        Exposure = Choose("exposure", IsExposure, OfCamera(topic => IsExposure(topic) && SoundsLikeExposure(topic)), GoWithout);
        Wheels = Choose("odometry", IsOdometry, WheelCandidates(), GoWithout);
    }

    public BagTopic Image { get; }

    public BagTopic? Info { get; }

    public BagTopic? Exposure { get; }

    public BagTopic? Wheels { get; }

    /// <summary>The TF topics, the static ones first.</summary>
    public IEnumerable<BagTopic> Transforms =>
        topics.Where(topic => topic.Type == RosTypes.Transforms).OrderBy(topic => !topic.Mentions("static"));

    private static bool IsImage(BagTopic topic) => topic.Type is RosTypes.Image or RosTypes.CompressedImage;

    private static bool IsInfo(BagTopic topic) => topic.Type == RosTypes.CameraInfo;

    private static bool IsExposure(BagTopic topic) => ExposureMessage.Types.Contains(topic.Type);

    private static bool IsOdometry(BagTopic topic) => topic.Type == RosTypes.Odometry;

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
        BagTopic[] usable = [.. topics.Where(topic => IsImage(topic) || IsInfo(topic) || IsExposure(topic) || IsOdometry(topic))];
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

    /// <summary>The image topics, less compressed copies of others, depth images and Sparrow's own.</summary>
    private BagTopic[] Cameras()
    {
        HashSet<string> copies = [.. topics.Where(IsImage).Select(topic => topic.Name + Compressed)];
        return Prefer(topics.Where(topic => IsImage(topic) && !copies.Contains(topic.Name)), topic =>
            !topic.Mentions("depth", "debug_image"));
    }

    /// <summary>A driver publishes beside its images. Elsewhere, a topic can only be trusted where there is no other camera.</summary>
    private BagTopic[] OfCamera(Func<BagTopic, bool> isOfKind)
    {
        string driver =
            (Image.Name.EndsWith(Compressed, StringComparison.Ordinal) ? Image with { Name = Image.Namespace } : Image).Namespace;
        return Prefer(topics.Where(topic => isOfKind(topic) && (hasOneCamera || topic.Namespace == driver)), topic =>
            topic.Namespace == driver);
    }

    /// <summary>Ground truth and Sparrow's own result are odometry too, and must never steer the estimate.</summary>
    private BagTopic[] WheelCandidates() => Prefer(
        topics.Where(topic => IsOdometry(topic) && !topic.Mentions("truth", "/gt", "_gt", "mocap", "vicon", "sparrow/odom")),
        topic => topic.Mentions("wheel"));
}
