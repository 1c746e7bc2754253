using System.Runtime.InteropServices;
using ROS2;
using Sparrow.Formats;
using Sparrow.Ros.Graph;

namespace Sparrow.Rcl;

/// <summary>A ROS 2 node on ros2_dotnet, and so on whichever RMW <c>RMW_IMPLEMENTATION</c> names.</summary>
internal sealed class RclGraph : IGraph
{
    private const string Name = "ros2_dotnet";

    /// <summary>In bytes: room for several large images, as the Cyclone host asks for.</summary>
    private const int WantedReceiveBuffer = 16 << 20;

    private static readonly Lazy<bool> Started = new(Start);

    private readonly Node node;
    private readonly SafeHandle nodeHandle;
    private readonly List<SafeHandle> handles = [];
    private readonly int receiveBuffer;
    private long rejected;
    private long unsent;
    private string? warning;

    public RclGraph(NodeName name)
    {
        _ = Started.Value;
        node = Checked(name.FullName, () => RCLdotnet.CreateNode(name.Name, name.Namespace));
        nodeHandle = Native.HandleOf(node);
        receiveBuffer = Native.PrepareForImages(WantedReceiveBuffer);
    }

    public TransportHealth Transport => new(rejected, receiveBuffer, warning);

    public IPublisher Advertise(string topic, string type, Qos qos) =>
        new RclPublisher(Own(Checked(topic, () => RosType.Named(type).Advertise(node, topic, Profile(qos)))), () => ReportUnsent(topic));

    public IDisposable Subscribe(string topic, string type, Qos qos, MessageHandler handler)
    {
        try
        {
            Subscription subscription = Checked(topic, () => RosType.Named(type).Subscribe(node, topic, Profile(qos), handler));
            SafeHandle handle = Own(subscription);
            return new Ending(() =>
            {
                node.Subscriptions.Remove(subscription);
                handles.Remove(handle);
                handle.Dispose();
            });
        }
        catch (InputException error)
        {
            // A driver's own messages may be installed only on the driver's computer. The node goes on without them.
            warning = $"{topic} cannot be read: {error.Message}";
            return new Ending(() => { });
        }
    }

    public void Serve(string service, string type, ServiceHandler handler) =>
        Own(Checked(service, () => RosType.Named(type).Serve(node, service, handler)));

    public IReadOnlyList<Endpoint> Publishers(string topic)
    {
        List<Endpoint> found = [];
        int result = Native.ListPublishers(
            nodeHandle, topic, (type, reliable, latched) => found.Add(new(Marshal.PtrToStringUTF8(type)!, reliable != 0, latched != 0)));
        return result == 0 ? found : [];
    }

    public IEnumerable<string> TopicsOf(string type)
    {
        List<(string Name, string? Type)> found = [];
        _ = Native.ListTopics(nodeHandle, (name, itsType) => found.Add((Marshal.PtrToStringUTF8(name)!, Marshal.PtrToStringUTF8(itsType))));
        return found.Where(topic => topic.Type == type && Publishers(topic.Name).Count > 0).Select(topic => topic.Name);
    }

    public void Spin(TimeSpan timeout)
    {
        int milliseconds = (int)Math.Ceiling(Math.Max(timeout.TotalMilliseconds, 0));
        if (node.Subscriptions.Count + node.Services.Count == 0)
        {
            // With nothing to wait for, SpinOnce would return at once.
            Thread.Sleep(milliseconds);
        }

        try
        {
            RCLdotnet.SpinOnce(node, milliseconds);
        }
        catch (Exception error) when (error is InvalidDataException || IsFromRcl(error))
        {
            // A handler or the RMW refused a message, or a client left before its answer.
            rejected++;
        }
    }

    public void Dispose()
    {
        handles.ForEach(handle => handle.Dispose());
        nodeHandle.Dispose();
    }

    private static QosProfile Profile(Qos qos) => QosProfile.KeepLast(qos.Depth)
        .WithReliability(qos.Reliable ? QosReliabilityPolicy.Reliable : QosReliabilityPolicy.BestEffort)
        .WithDurability(qos.Latched ? QosDurabilityPolicy.TransientLocal : QosDurabilityPolicy.Volatile);

    /// <summary>rcldotnet throws the base class itself.</summary>
    private static bool IsFromRcl(Exception error) => error.GetType() == typeof(Exception);

    private static T Checked<T>(string name, Func<T> create)
    {
        try
        {
            return create();
        }
        catch (Exception error) when (IsFromRcl(error))
        {
            throw new InputException(name, error.Message.ReplaceLineEndings(" "), error);
        }
    }

    /// <summary>rcl's context is one for the process.</summary>
    private static unsafe bool Start()
    {
        if (Native.Init(0, 0) == 0)
        {
            return true;
        }

        Native.ErrorText text = Native.LastError();
        throw new InputException(Name, $"cannot start: {Marshal.PtrToStringUTF8((nint)text.Bytes)}");
    }

    private void ReportUnsent(string topic)
    {
        long count = Interlocked.Increment(ref unsent);
        warning = $"{count} messages could not be sent; the last, on {topic}";
    }

    private SafeHandle Own(object entity)
    {
        handles.Add(Native.HandleOf(entity));
        return handles[^1];
    }

    private sealed class Ending(Action end) : IDisposable
    {
        public void Dispose() => end();
    }

    /// <summary>A failure here is a reliable subscriber that is slow or gone, which is reported but must not stop the node.</summary>
    private sealed class RclPublisher(SafeHandle handle, Action failed) : IPublisher
    {
        public int Subscribers => Native.CountSubscribers(handle, out nint count) == 0 ? (int)count : 0;

        public void Publish(ReadOnlySpan<byte> message)
        {
            if (Native.Publish(handle, message, message.Length) != 0)
            {
                failed();
            }
        }

        public void Flush(TimeSpan timeout) => _ = Native.Flush(handle, (long)timeout.TotalNanoseconds);
    }
}
