using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;

namespace Sparrow.Dds;

/// <summary>Tells ROS tools which readers and writers make up the node, on <c>ros_discovery_info</c>.</summary>
internal sealed class NodeAnnouncement
{
    public const string Topic = "ros_discovery_info";
    public const string Type = "rmw_dds_common::msg::dds_::ParticipantEntitiesInfo_";

    /// <summary>An id takes 24 bytes up to Humble, and 16 since.</summary>
    private const int OldIdSize = 24;
    private const int NewIdSize = 16;

    private readonly Participant participant;
    private readonly NodeName node;
    private readonly Writer writer;
    private readonly List<int> readers = [];
    private readonly List<int> writers = [];
    private readonly CdrWriter cdr = new();
    private int idSize;
    private bool changed = true;

    /// <summary>
    /// Where the release is not known, the old form comes first: newer nodes read it as empty, but older ones
    /// choke on the new.
    /// </summary>
    public NodeAnnouncement(Participant participant, NodeName node, string? distribution)
    {
        this.participant = participant;
        this.node = node;
        idSize = distribution is null || DdsOptions.IsHumbleOrOlder(distribution) ? OldIdSize : NewIdSize;
        writer = participant.CreateWriter(Topic, Type, new(1, Latched: true));
    }

    public void Add(Reader reader) => Change(() => readers.Add(reader.Entity));

    public void Add(Writer added) => Change(() => writers.Add(added.Entity));

    public void Remove(Reader reader) => Change(() => readers.Remove(reader.Entity));

    /// <summary>Follows a node that announces itself in the new form, in which a count stands where the old has padding.</summary>
    public void Hear(ReadOnlySpan<byte> announcement)
    {
        const int AfterGuid = CdrReader.HeaderSize + NewIdSize;
        if (idSize == OldIdSize && announcement.Length > AfterGuid + 4 && announcement.Slice(AfterGuid, 4).ContainsAnyExcept((byte)0))
        {
            Change(() => idSize = NewIdSize);
        }
    }

    public void PublishChanges()
    {
        if (!changed)
        {
            return;
        }

        changed = false;
        cdr.Restart();
        WriteId(participant.Entity);
        cdr.WriteInt32(1);
        cdr.WriteString(node.Namespace);
        cdr.WriteString(node.Name);
        cdr.WriteSequence(readers, WriteId);
        cdr.WriteSequence(writers, WriteId);
        writer.Publish(cdr.Message);
    }

    private void Change(Action change)
    {
        change();
        changed = true;
    }

    private void WriteId(int entity)
    {
        CycloneLibrary.Check(Native.dds_get_guid(entity, out Guid guid), "name an endpoint");
        Span<byte> id = cdr.Reserve(idSize);
        id.Clear();
        guid.TryWriteBytes(id);
    }
}
