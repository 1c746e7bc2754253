using System.Collections.Concurrent;
using Sparrow.Ros.Graph;

namespace Sparrow.Ros.Tests.Node;

/// <summary>A real graph that notes on which topics anything is published.</summary>
internal sealed class WatchedGraph(IGraph graph) : IGraph
{
    private readonly ConcurrentDictionary<string, bool> used = [];

    public IEnumerable<string> UsedTopics => used.Keys.Order();

    /// <summary>What to say that the system granted. The real limit is the whole machine's, so a test cannot lower it.</summary>
    public int ReceiveBuffer { get; init; } = 4 << 20;

    /// <summary>Called with the topic before each message is sent, on the sender's thread.</summary>
    public Action<string>? Publishing { get; set; }

    public TransportHealth Transport => graph.Transport with { ReceiveBuffer = ReceiveBuffer };

    public IPublisher Advertise(string topic, string type, Qos qos) =>
        new Publisher(graph.Advertise(topic, type, qos), () =>
        {
            used[topic] = true;
            Publishing?.Invoke(topic);
        });

    public IDisposable Subscribe(string topic, string type, Qos qos, MessageHandler handler) => graph.Subscribe(topic, type, qos, handler);

    public void Serve(string service, string type, ServiceHandler handler) => graph.Serve(service, type, handler);

    public IReadOnlyList<Endpoint> Publishers(string topic) => graph.Publishers(topic);

    public IEnumerable<string> TopicsOf(string type) => graph.TopicsOf(type);

    public void Spin(TimeSpan timeout) => graph.Spin(timeout);

    public void Dispose() => graph.Dispose();

    private sealed class Publisher(IPublisher publisher, Action published) : IPublisher
    {
        public int Subscribers => publisher.Subscribers;

        public void Publish(ReadOnlySpan<byte> message)
        {
            published();
            publisher.Publish(message);
        }
    }
}
