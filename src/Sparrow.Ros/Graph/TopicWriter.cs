using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Graph;

/// <summary>A publisher with a buffer of its own to serialise into, for one thread at a time.</summary>
internal sealed class TopicWriter(IGraph graph, string topic, string type, Qos qos)
{
    private readonly IPublisher publisher = graph.Advertise(topic, type, qos);

    public string Topic => topic;

    public CdrWriter Cdr { get; } = new();

    public int Subscribers => publisher.Subscribers;

    public void Publish(ReadOnlySpan<byte> message) => publisher.Publish(message);

    public void Flush(TimeSpan timeout) => publisher.Flush(timeout);
}
