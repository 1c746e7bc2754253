using System.Collections.Concurrent;
using Sparrow.Dds;
using Sparrow.Formats.Outputs;
using Sparrow.Images;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Context;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Node;
using Sparrow.Ros.Outputs;
using Sparrow.Ros.Tests.Messages;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Node;

/// <summary>The real node on real DDS, fed one frame at a time, so that a slow machine drops none and starts no later.</summary>
internal sealed class NodeRig : IDisposable
{
    private readonly OdometryNode node;
    private readonly CancellationTokenSource stop = new();
    private readonly Task<RunSummary?> running;
    private readonly ConcurrentQueue<string> log = [];
    private readonly List<byte[]> odometry;
    private readonly List<byte[]> diagnostics;
    private readonly string name;
    private long calls;

    public NodeRig(params string[] arguments)
        : this(new TestRobot(), arguments)
    {
    }

    public NodeRig(TestRobot robot, params string[] arguments)
    {
        RosArguments parsed = new(arguments);
        Robot = robot;
        name = parsed.Node.FullName;
        odometry = robot.Listen(parsed.Resolve("~/odom"), RosTypes.Odometry);
        diagnostics = robot.Listen("/diagnostics", RosTypes.Diagnostics);
        Graph = new(new CycloneGraph(parsed.Node, robot.Network));
        node = new(Graph, parsed, log.Enqueue);
        running = OwnThread.Run(() => node.Run(stop.Token));
    }

    public TestRobot Robot { get; }

    public WatchedGraph Graph { get; }

    public NodeOutputs Outputs => node.Outputs;

    public string Log => string.Join('\n', log);

    public long Handled => node.Handled;

    public OdometryMessage[] Odometry => [.. odometry.Select(message => OdometryMessage.Read(message, new()))];

    public void Feed(long stamp, GreyImage image, string topic = "/image_raw")
    {
        long before = Handled;
        Robot.SendImage(stamp, image, topic);
        Robot.Until(() => Handled > before && node.IsStartIdle);
    }

    /// <summary>Feeds frames of the robot's drive, and returns the pose of the last, which must have one.</summary>
    public OdometryMessage Drive(IEnumerable<SimulatedFrame> frames, Action<SimulatedFrame>? before = null)
    {
        long last = 0;
        int heard = 0;
        foreach (SimulatedFrame frame in frames)
        {
            before?.Invoke(frame);
            heard = odometry.Count;
            last = frame.Stamp;
            Feed(frame.Stamp, frame.Image);
        }

        Until(() => odometry.Count > heard && OdometryMessage.Read(odometry[^1], new()).Stamp == last, $"a pose at {last}");
        return Odometry[^1];
    }

    /// <summary>Waits for a fresh report on /diagnostics whose value contains the text, and returns all its values.</summary>
    public Dictionary<string, string> Reports(string key, string text)
    {
        diagnostics.Clear();
        Dictionary<string, string> values = [];
        bool Says(byte[] message) => (values = Values(message)).GetValueOrDefault(key)?.Contains(text, StringComparison.Ordinal) == true;
        Until(() => diagnostics.Exists(Says), $"{key}: {text}");
        return values;
    }

    public void Logs(string text) => Until(() => Log.Contains(text, StringComparison.Ordinal), text);

    public CdrReader Call(string service, string type, params object[] request) => Call(service, type, request, meanwhile: null);

    /// <summary>Calls a service as <c>rmw_cyclonedds</c> does, from a new client each time, and returns the response.</summary>
    public CdrReader Call(string service, string type, object[] request, Action? meanwhile)
    {
        const long ClientId = 0x1122334455667788;
        long sequence = ++calls;
        bool IsMine(ReadOnlySpan<byte> sample) => BitConverter.ToInt64(sample[(CdrReader.HeaderSize + sizeof(long))..]) == sequence;
        using Domain domain = new(Robot.Network);
        Participant client = new(domain);
        string identity = $"clientid=1.{sequence};";
        Writer requests = client.CreateWriter($"rq{name}/{service}Request", DdsNames.Type($"{type}_Request"), new(1), identity);
        Reader replies =
            client.CreateReader($"rr{name}/{service}Reply", DdsNames.Type($"{type}_Response"), WireLayout.Opaque, new(1), identity);
        Robot.Until(() => requests.Subscribers > 0);
        requests.Publish(HandWritten.Message(false, [ClientId, sequence, .. request]));
        meanwhile?.Invoke();

        byte[] reply = [];
        Patience.Until(() => reply.Length > 0, () =>
        {
            Robot.Graph.Spin(TimeSpan.FromMilliseconds(2));
            replies.Take((sample, _) => reply = IsMine(sample) ? sample.ToArray() : reply);
        });
        CdrReader response = new(reply);
        Assert.Equal((ClientId, sequence), (response.ReadInt64(), response.ReadInt64()));
        return response;
    }

    public (bool Success, string Message) Trigger(string service, Action? meanwhile = null)
    {
        CdrReader response = Call(service, RosTypes.Trigger, [(byte)0], meanwhile);
        return (response.ReadBool(), response.ReadString());
    }

    public (bool Success, string Reason) Set(string parameter, object value)
    {
        object[] fields =
            [(byte)ParameterValue.TypeOf(value), value is true, value as long? ?? 0L, value as double? ?? 0.0, value as string
                ?? "", 0, 0, 0, 0, 0];
        CdrReader response = Call("set_parameters", RosTypes.SetParameters, [1, parameter, .. fields]);
        Assert.Equal(1, response.ReadInt32());
        return (response.ReadBool(), response.ReadString());
    }

    public RunSummary? Stop()
    {
        stop.Cancel();
        return running.GetAwaiter().GetResult();
    }

    public void Dispose()
    {
        Stop();
        node.Dispose();
        Graph.Dispose();
        stop.Dispose();
        Robot.Dispose();
    }

    /// <summary>A failure shows the node's log, which mostly says why.</summary>
    private void Until(Func<bool> condition, string what)
    {
        if (Record.Exception(() => Robot.Until(condition, what)) is Exception failure)
        {
            Assert.Fail($"{failure.Message}\n{Log}\n{running.Exception}");
        }
    }

    public static Dictionary<string, string> Values(byte[] message)
    {
        CdrReader reader = new(message);
        reader.ReadHeaderStamp();
        Assert.Equal(1, reader.ReadInt32());
        Dictionary<string, string> values = new()
        {
            ["level"] = $"{(DiagnosticLevel)reader.ReadByte()}",
            ["name"] = reader.ReadString(),
            ["message"] = reader.ReadString(),
            ["hardware"] = reader.ReadString(),
        };
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            values[reader.ReadString()] = reader.ReadString();
        }

        return values;
    }
}
