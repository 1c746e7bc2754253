namespace Sparrow.Ros.Bags;

/// <summary>A bag's file in MCAP, the default storage since ROS 2 Iron.</summary>
internal sealed class McapFile : IBagFile
{
    /// <summary>In bytes: the summary's offset, the offset of its index, and a checksum.</summary>
    private const int FooterSize = 20;

    /// <summary>A message's channel, sequence number, and times of recording and publishing.</summary>
    private const int MessageHeadSize = 22;

    /// <summary>In bytes: the totals and times that come before each channel's count in the statistics.</summary>
    private const int StatisticsHeadSize = 42;

    private readonly Func<Stream> open;
    private readonly Action<string> damaged;
    private readonly Dictionary<ushort, string> schemas = [];
    private readonly Dictionary<ushort, BagTopic> channels = [];

    /// <param name="open">Gives the file's content from its start, anew on each call.</param>
    /// <param name="damaged">Told what is wrong, in a few words.</param>
    public McapFile(Func<Stream> open, Action<string> damaged)
    {
        this.open = open;
        this.damaged = damaged;
        Counts = (CountBySummary() ?? Messages().CountBy(message => message.Channel).Select(pair => (pair.Key, (long)pair.Value)).ToList())
            .Where(count => channels.ContainsKey(count.Channel))
            .GroupBy(count => channels[count.Channel], count => count.Messages)
            .ToDictionary(topic => topic.Key, topic => topic.Sum());
    }

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', (byte)'0', (byte)'\r', (byte)'\n'];

    public IReadOnlyDictionary<BagTopic, long> Counts { get; }

    public IEnumerable<BagMessage> Read(BagTopic topic) =>
        Messages().Where(message => channels.GetValueOrDefault(message.Channel) == topic).Select(message => message.Message);

    /// <summary>Holds nothing: each reading has a stream of its own.</summary>
    public void Dispose()
    {
    }

    private IEnumerable<(ushort Channel, BagMessage Message)> Messages()
    {
        using Stream stream = open();
        stream.ReadExactly(new byte[Magic.Length]);
        foreach (McapRecord record in new McapRecords(stream, damaged).Read())
        {
            if (record is { Opcode: McapOpcode.Message, Content.Count: >= MessageHeadSize })
            {
                McapFields fields = new(record.Content);
                ushort channel = fields.UInt16();
                fields.UInt32(); // sequence
                ulong time = fields.UInt64();
                fields.UInt64(); // publish_time
                yield return (channel, new((long)time, fields.Rest));
            }
            else
            {
                Define(record);
            }
        }
    }

    private void Define(McapRecord record)
    {
        McapFields fields = new(record.Content);
        try
        {
            if (record.Opcode == McapOpcode.Schema)
            {
                schemas[fields.UInt16()] = fields.Name();
            }
            else if (record.Opcode == McapOpcode.Channel)
            {
                ushort id = fields.UInt16();
                ushort schema = fields.UInt16();
                string name = fields.Name();
                string encoding = fields.Name();
                string type = schemas.GetValueOrDefault(schema, "no type");
                channels.TryAdd(id, new(name, encoding == "cdr" ? type : $"{type} as {encoding}"));
            }
        }
        catch (InvalidDataException error)
        {
            damaged($"a topic is skipped: {error.Message}");
        }
    }

    /// <summary>A file that was closed properly ends with its topics and their counts, which saves reading all of it.</summary>
    private List<(ushort Channel, long Messages)>? CountBySummary()
    {
        using Stream stream = open();
        if (!SeekSummary(stream))
        {
            return null;
        }

        List<(ushort Channel, long Messages)> counts = [];
        try
        {
            foreach (McapRecord record in new McapRecords(stream, cause => throw new InvalidDataException(cause)).Read())
            {
                Define(record);
                counts = record.Opcode == McapOpcode.Statistics ? ReadStatistics(new(record.Content)) : counts;
            }
        }
        catch (InvalidDataException)
        {
            counts.Clear();
        }

        if (counts.Count > 0 && schemas.Count > 0 && counts.All(count => channels.ContainsKey(count.Channel)))
        {
            return counts;
        }

        channels.Clear();
        return null;
    }

    private static bool SeekSummary(Stream stream)
    {
        byte[] tail = new byte[FooterSize + Magic.Length];
        if (!stream.CanSeek || stream.Length < tail.Length)
        {
            return false;
        }

        stream.Seek(-tail.Length, SeekOrigin.End);
        stream.ReadExactly(tail);
        ulong start = new McapFields(tail).UInt64();
        stream.Position = tail.AsSpan().EndsWith(Magic) && start < (ulong)stream.Length ? (long)start : 0;
        return stream.Position > 0;
    }

    private static List<(ushort Channel, long Messages)> ReadStatistics(McapFields fields)
    {
        fields.Take(StatisticsHeadSize);
        List<(ushort, long)> counts = [];
        McapFields map = new(fields.Take(fields.UInt32()));
        while (map.Rest.Count > 0)
        {
            counts.Add((map.UInt16(), (long)Math.Min(map.UInt64(), uint.MaxValue)));
        }

        return counts;
    }
}
