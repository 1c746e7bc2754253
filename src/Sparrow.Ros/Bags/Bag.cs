using Sparrow.Formats;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Bags;

/// <summary>A rosbag2 recording in either storage: split or not, compressed or not, whole or not.</summary>
internal sealed class Bag : IDisposable
{
    /// <summary>In the year 2116. A damaged time is held to this, so that the difference of two cannot overflow.</summary>
    private const long LatestTime = long.MaxValue / 2;

    private readonly List<IBagFile> files = [];

    /// <param name="path">The bag's folder, or one file.</param>
    /// <param name="warn">Told once of each damage.</param>
    public Bag(string path, Action<string> warn)
    {
        HashSet<string> said = [];
        void WarnOnce(string warning)
        {
            if (said.Add(warning))
            {
                warn(warning);
            }
        }

        string[] paths = BagFiles.List(path, warn);
        foreach (string file in paths)
        {
            try
            {
                files.Add(BagFiles.Open(file, WarnOnce));
            }
            catch (InputException error) when (files.Count > 0 || file != paths[^1])
            {
                warn($"{error.Message}; skipped");
            }
        }

        Counts = files.SelectMany(file => file.Counts).Where(count => count.Value > 0)
            .GroupBy(count => count.Key, count => count.Value).ToDictionary(topic => topic.Key, topic => topic.Sum());
    }

    /// <summary>The topics that have messages, and how many.</summary>
    public IReadOnlyDictionary<BagTopic, long> Counts { get; }

    /// <summary>Streams a topic in the order of recording; nothing for null. Several readings may be under way at once.</summary>
    public IEnumerable<BagMessage> Read(BagTopic? topic)
    {
        ReadBuffer unpacked = new();
        IEnumerable<IBagFile> withTopic = files.Where(file => topic is not null && file.Counts.GetValueOrDefault(topic) > 0);
        foreach (BagMessage message in withTopic.SelectMany(file => file.Read(topic!)))
        {
            // CDR begins with a zero, so a message that was compressed by itself cannot be mistaken.
            // One that is damaged comes out so that its reader refuses it.
            ArraySegment<byte> data = message.Data.AsSpan().StartsWith(ReadBuffer.ZstdMagic)
                ? unpacked.Unpack(message.Data, "zstd", CdrReader.MaxMessageSize + 1)
                : message.Data;
            bool isTooLarge = message.IsTooLarge || data.Count > CdrReader.MaxMessageSize;
            yield return new(Math.Clamp(message.Time, 0, LatestTime), isTooLarge ? ArraySegment<byte>.Empty : data)
            {
                IsTooLarge = isTooLarge,
            };
        }
    }

    public void Dispose() => files.ForEach(file => file.Dispose());
}
