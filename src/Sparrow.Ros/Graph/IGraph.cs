using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Graph;

/// <summary>Takes a serialised message, CDR header included. The bytes are valid only during the call.</summary>
internal delegate void MessageHandler(ReadOnlySpan<byte> message);

/// <summary>Reads a serialised request and writes the response. A malformed request is an <see cref="InvalidDataException"/>.</summary>
internal delegate void ServiceHandler(ReadOnlySpan<byte> request, CdrWriter response);

/// <summary>The part of quality of service that decides who hears what. History always keeps the last <paramref name="Depth"/>.</summary>
/// <param name="Depth">How many messages are kept.</param>
/// <param name="Reliable">False for best effort.</param>
/// <param name="Latched">Transient local: those who join late get what is kept.</param>
internal readonly record struct Qos(int Depth, bool Reliable = true, bool Latched = false);

/// <summary>Somebody's publisher or subscription.</summary>
internal readonly record struct Endpoint(string Type, bool Reliable, bool Latched);

/// <summary>
/// One node's place on a ROS 2 graph, and all that Sparrow needs of it. Names are absolute and already remapped, types are
/// written as <c>sensor_msgs/msg/Image</c>, and messages cross as CDR, so a host needs to know no message.
/// One thread uses the graph and runs its handlers; only <see cref="IPublisher"/> is used from others.
/// </summary>
internal interface IGraph : IDisposable
{
    IPublisher Advertise(string topic, string type, Qos qos);

    /// <summary>Subscribes until the result is disposed, which never happens inside a message's handler.</summary>
    IDisposable Subscribe(string topic, string type, Qos qos, MessageHandler handler);

    /// <summary>A handler that has to wait for something may call <see cref="Spin"/> meanwhile, and so be called again itself.</summary>
    void Serve(string service, string type, ServiceHandler handler);

    /// <summary>Who publishes on a topic now, this node included.</summary>
    IReadOnlyList<Endpoint> Publishers(string topic);

    /// <summary>The topics on which this type is published, to suggest to the user. A host need not know.</summary>
    IEnumerable<string> TopicsOf(string type) => [];

    /// <summary>Runs the handlers of what has arrived, after waiting at most so long for anything to arrive.</summary>
    void Spin(TimeSpan timeout);

    /// <summary>What the host knows about the transport below it.</summary>
    TransportHealth Transport => default;
}

internal interface IPublisher
{
    /// <summary>How many subscriptions listen now.</summary>
    int Subscribers { get; }

    /// <summary>Sends a serialised message, CDR header included. Any thread may call.</summary>
    void Publish(ReadOnlySpan<byte> message);

    /// <summary>Waits at most so long until all reliable subscribers have what was sent.</summary>
    void Flush(TimeSpan timeout)
    {
    }
}

/// <param name="Rejected">Messages that were malformed, and so never reached a handler.</param>
/// <param name="ReceiveBuffer">The bytes that the system granted for a socket's receive buffer, or 0 if that is not known.</param>
/// <param name="Warning">What keeps some peers from using the node, with the cure.</param>
internal readonly record struct TransportHealth(long Rejected, int ReceiveBuffer, string? Warning)
{
    /// <summary>Why the user's other nodes cannot be seen at all, with the cure.</summary>
    public string? Isolation { get; init; }
}
