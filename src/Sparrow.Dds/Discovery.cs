using System.Runtime.InteropServices;
using Sparrow.Ros.Graph;

namespace Sparrow.Dds;

/// <summary>Keeps the list of all writers in the domain.</summary>
internal sealed unsafe class Discovery(Participant participant)
{
    private readonly Dictionary<ulong, (string Topic, Endpoint Endpoint)> writers = [];
    private readonly Dictionary<string, Endpoint[]> byRosTopic = [];

    /// <summary>Tells the DDS topic of a new writer that does not run on Cyclone.</summary>
    public event Action<string>? ForeignWriterFound;

    public int Reader { get; } =
        CycloneLibrary.Check(Native.dds_create_reader(participant.Entity, Native.PublicationsTopic, 0, 0), "follow discovery");

    public Endpoint[] Publishers(string topic)
    {
        if (!byRosTopic.TryGetValue(topic, out Endpoint[]? publishers))
        {
            publishers = Search(DdsNames.Topic(topic));
            byRosTopic[topic] = publishers;
        }

        return publishers;
    }

    public IEnumerable<string> TopicsOf(string type) =>
        writers.Values.Where(writer => writer.Endpoint.Type == type && writer.Topic is ['r', 't', '/', ..])
            .Select(writer => writer.Topic[2..]).Distinct().Order();

    public void Update()
    {
        // A null pointer asks Cyclone to lend the sample.
        void* sample = null;
        while (Native.dds_take(Reader, &sample, out Native.SampleInfo info, 1, 1) > 0)
        {
            if (info.InstanceState != Native.Alive)
            {
                writers.Remove(info.Instance);
            }
            else if (info.HasData != 0)
            {
                Add(info.Instance, (Native.EndpointData*)sample);
            }

            _ = Native.dds_return_loan(Reader, &sample, 1);
            sample = null;
            byRosTopic.Clear();
        }
    }

    private Endpoint[] Search(string ddsTopic) =>
        [.. writers.Values.Where(writer => writer.Topic == ddsTopic).Select(writer => writer.Endpoint)];

    private void Add(ulong instance, Native.EndpointData* writer)
    {
        string topic = Marshal.PtrToStringUTF8(writer->Topic) ?? "";
        string type = Marshal.PtrToStringUTF8(writer->Type) ?? "";
        bool reliable = Native.dds_qget_reliability(writer->Qos, out int reliability, out _) == 0 || reliability == Native.Reliable;
        bool latched = Native.dds_qget_durability(writer->Qos, out int durability) != 0 && durability != Native.Volatile;
        writers[instance] = (topic, new(DdsNames.RosType(type), reliable, latched));
        if (writer->IsForeign)
        {
            ForeignWriterFound?.Invoke(topic);
        }
    }
}
