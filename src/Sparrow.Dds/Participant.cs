using System.Text;
using Sparrow.Ros.Graph;
using static Sparrow.Dds.CycloneLibrary;

namespace Sparrow.Dds;

/// <summary>A DDS participant, whose readers and writers carry serialised samples.</summary>
internal sealed unsafe class Participant
{
    /// <summary>How long a reliable writer with no room may wait: the default of DDS.</summary>
    private const long MaxBlockingNanoseconds = 100_000_000;

    private readonly Domain domain;
    private readonly nint opaqueType;

    public Participant(Domain domain, string enclave = "/")
    {
        this.domain = domain;
        string userData = UserData.OfParticipant(enclave);
        Entity = Create(null, userData, qos => Native.dds_create_participant(domain.Id, qos, 0), "create a participant");
        opaqueType = FindOpaqueType();
    }

    public int Entity { get; }

    public Writer CreateWriter(string topic, string type, Qos qos, string userData = "")
    {
        int topicEntity = CreateTopic(topic, type, WireLayout.Opaque);
        userData += UserData.OfEndpoint(type);
        int writer = Create(qos, userData, policies => Native.dds_create_writer(Entity, topicEntity, policies, 0), $"publish {topic}");
        return new(writer, opaqueType, topic, domain);
    }

    public Reader CreateReader(string topic, string type, uint[] layout, Qos qos, string userData = "")
    {
        int topicEntity = CreateTopic(topic, type, layout);
        userData += UserData.OfEndpoint(type);
        int reader = Create(qos, userData, policies => Native.dds_create_reader(Entity, topicEntity, policies, 0), $"subscribe to {topic}");
        return new(reader, topicEntity);
    }

    private static int Create(Qos? wanted, string userData, Func<nint, int> create, string action)
    {
        nint policies = Native.dds_create_qos();
        if (wanted is Qos qos)
        {
            Native.dds_qset_reliability(policies, qos.Reliable ? Native.Reliable : Native.BestEffort, MaxBlockingNanoseconds);
            Native.dds_qset_durability(policies, qos.Latched ? Native.TransientLocal : Native.Volatile);
            Native.dds_qset_history(policies, Native.KeepLast, qos.Depth);
            Native.dds_qset_writer_data_lifecycle(policies, false);

            // Cyclone takes how much a latched writer keeps for late readers from this policy, not from its history.
            Native.dds_qset_durability_service(policies, 0, Native.KeepLast, qos.Depth, -1, -1, -1);
        }

        Native.dds_qset_userdata(policies, Encoding.ASCII.GetBytes(userData), (nuint)userData.Length);
        int entity = create(policies);
        Native.dds_delete_qos(policies);
        return Check(entity, action);
    }

    private int CreateTopic(string name, string type, uint[] layout)
    {
        fixed (byte* typeName = Encoding.UTF8.GetBytes(type + '\0'))
        fixed (uint* operations = layout)
        {
            Native.TopicDescriptor descriptor =
                new() { Size = 1, Alignment = 1, TypeName = typeName, OperationCount = (uint)layout.Length, Operations = operations };
            return Check(Native.dds_create_topic(Entity, &descriptor, name, 0, 0), $"create the topic {name}");
        }
    }

    /// <summary>
    /// Making a sample from bytes takes Cyclone's own object for a type, and 0.10 gives that out only with a sample.
    /// So one byte is sent from a writer to a reader here, on a topic that ROS does not list.
    /// </summary>
    private nint FindOpaqueType()
    {
        const string Action = "send a sample to itself";
        const string Type = "sparrow::Opaque";
        int topic = CreateTopic($"sparrow_{Guid.NewGuid():N}", Type, WireLayout.Opaque);
        int reader = Create(null, UserData.OfEndpoint(Type), policies => Native.dds_create_reader(Entity, topic, policies, 0), Action);
        int writer = Create(null, UserData.OfEndpoint(Type), policies => Native.dds_create_writer(Entity, topic, policies, 0), Action);
        byte content = 0;
        Check(Native.dds_write(writer, &content), Action);
        Check(Native.dds_takecdr(reader, out Native.SerializedSample* sample, 1, out _, Native.AnyState) - 1, Action);
        nint type = sample->Type;
        Native.ddsi_serdata_unref(sample);
        _ = Native.dds_delete(reader);
        _ = Native.dds_delete(writer);
        return type;
    }
}
