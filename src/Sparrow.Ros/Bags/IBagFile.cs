namespace Sparrow.Ros.Bags;

/// <summary>A recorded topic. Its type is written as <c>sensor_msgs/msg/Image</c>.</summary>
internal sealed record BagTopic(string Name, string Type)
{
    /// <summary>All of the name before its last part.</summary>
    public string Namespace => Name[..Math.Max(Name.LastIndexOf('/'), 0)];

    public bool Mentions(params string[] words) => words.Any(word => Name.Contains(word, StringComparison.OrdinalIgnoreCase));
}

/// <summary>A serialised message, valid until the next is read, and the time in nanoseconds at which it was recorded.</summary>
internal readonly record struct BagMessage(long Time, ArraySegment<byte> Data)
{
    /// <summary>Whether it is over the limit. Its data has then not been read.</summary>
    public bool IsTooLarge { get; init; }
}

/// <summary>One storage file of a bag. Damage ends or interrupts a reading with a warning; it never throws.</summary>
internal interface IBagFile : IDisposable
{
    /// <summary>How many messages each topic has.</summary>
    IReadOnlyDictionary<BagTopic, long> Counts { get; }

    /// <summary>Streams a topic in the order of recording. Several readings may be under way at once.</summary>
    IEnumerable<BagMessage> Read(BagTopic topic);
}
