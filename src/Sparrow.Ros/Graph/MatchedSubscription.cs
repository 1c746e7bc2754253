namespace Sparrow.Ros.Graph;

/// <summary>Takes a serialised message of the named type. A malformed one is an <see cref="InvalidDataException"/>.</summary>
internal delegate void TypedHandler(string type, ReadOnlySpan<byte> message);

/// <summary>
/// A subscription that follows its publishers' type and quality of service, since in ROS 2 a mismatch is silence. It is
/// reliable unless a publisher is not: a large image then survives the loss of a fragment. It counts malformed messages.
/// </summary>
internal sealed class MatchedSubscription(IGraph graph, string topic, IReadOnlyList<string> types, Qos qos, TypedHandler handler)
{
    private IDisposable? subscription;
    private (string? Type, Qos Qos) current;

    public string Topic => topic;

    public IReadOnlyList<string> Types => types;

    /// <summary>Whether to ask a latched publisher for what it sent earlier.</summary>
    public bool FollowsLatching { get; init; }

    public IReadOnlyList<Endpoint> Publishers { get; private set; } = [];

    /// <summary>The type that is subscribed to now, if any.</summary>
    public string? Type => current.Type;

    public long Received { get; private set; }

    public long Malformed { get; private set; }

    /// <summary>What was wrong with the last malformed message.</summary>
    public string? LastError { get; private set; }

    /// <summary>Looks at the publishers, and subscribes anew if they have changed.</summary>
    public void Refresh(bool wanted = true)
    {
        Publishers = graph.Publishers(topic);
        (string? Type, Qos Qos) match = wanted ? Match() : default;
        if (match == current)
        {
            return;
        }

        subscription?.Dispose();
        current = match;
        subscription = match.Type is null ? null : graph.Subscribe(topic, match.Type, match.Qos, Receive);
    }

    private (string?, Qos) Match()
    {
        string? type = null;
        bool reliable = true;
        bool latched = false;
        for (int index = 0; index < Publishers.Count; index++)
        {
            Endpoint publisher = Publishers[index];
            type ??= types.Contains(publisher.Type) ? publisher.Type : null;
            if (publisher.Type == type)
            {
                reliable &= publisher.Reliable;
                latched |= publisher.Latched;
            }
        }

        if (type is not null)
        {
            return (type, qos with { Reliable = reliable, Latched = latched && FollowsLatching });
        }

        // With no publisher it stays as it is, ready for a driver that restarts. Of several types it cannot guess one.
        string? guess = types.Count == 1 ? types[0] : null;
        return current.Type is not null ? current : (guess, qos);
    }

    private void Receive(ReadOnlySpan<byte> message)
    {
        try
        {
            handler(current.Type!, message);
            Received++;
        }
        catch (InvalidDataException error)
        {
            Malformed++;
            LastError = error.Message;
        }
    }
}
