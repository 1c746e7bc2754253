using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Dds;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;
using Sparrow.Ros.Tests.Graph;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>The other side of the graph: a simulated robot's drivers, and whoever listens to the node.</summary>
internal sealed class TestRobot : IDisposable
{
    public const string CameraFrame = "camera";

    private readonly Dictionary<string, TopicWriter> writers = [];

    public TestRobot() => Graph = new(new("/", "robot"), Network);

    public static Scenario Scenario { get; } = new(RobotPath.Drive(new Leg(4, 0.8, 0.25))) { Rate = 20 };

    public static SimulatedFrame[] Frames { get; } = [.. new SimulatedRobot(Scenario).Record()];

    public DdsOptions Network { get; } = DdsOptions.Private(CycloneGraphTests.Domain);

    public CycloneGraph Graph { get; }

    /// <summary>Advertises a topic unless it has been already, and waits for a subscriber.</summary>
    public TopicWriter Writer(string topic, string type, Qos? qos = null)
    {
        TopicWriter writer = writers.GetValueOrDefault(topic) ?? (writers[topic] = new(Graph, topic, type, qos ?? new(100)));
        Until(() => writer.Subscribers > 0);
        return writer;
    }

    /// <summary>Publishes reliably, and waits until the message has arrived.</summary>
    public void Send(string topic, string type, ReadOnlySpan<byte> message, bool latched = false)
    {
        TopicWriter writer = Writer(topic, type, new(100, Latched: latched));
        writer.Publish(message);
        writer.Flush(Patience.Limit);
    }

    public void Latch(string topic, string type, ReadOnlySpan<byte> message) => Send(topic, type, message, latched: true);

    public void SendInfo(CameraCalibration? camera = null, string topic = "/camera_info") =>
        Latch(
            topic, RosTypes.CameraInfo, CameraInfoConversion.ToMessage(camera ?? Scenario.Calibration, CameraFrame, out _).Write(new(), 0));

    public void SendMount(Pose? mount = null) =>
        Latch(
            "/tf_static",
            RosTypes.Transforms,
            new TransformMessage(0, "base_link", CameraFrame, mount ?? Scenario.BaseFromCamera).Write(new()));

    public void SendImage(long stamp, GreyImage image, string topic = "/image_raw")
    {
        TopicWriter writer = Writer(topic, RosTypes.Image);
        writer.Publish(ImageMessage.From(stamp, CameraFrame, image).Write(writer.Cdr));
    }

    /// <summary>The list grows while the robot waits for something.</summary>
    public List<byte[]> Listen(string topic, string type, bool latched = false)
    {
        List<byte[]> messages = [];
        Graph.Subscribe(topic, type, new(100, Latched: latched), message => messages.Add(message.ToArray()));
        return messages;
    }

    public void Until(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        Patience.Until(condition, () => Graph.Spin(TimeSpan.FromMilliseconds(2)), what);

    public void Dispose() => Graph.Dispose();
}
