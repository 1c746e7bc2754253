using Sparrow.Ros.Graph;
using static Sparrow.Dds.CycloneLibrary;

namespace Sparrow.Dds;

/// <summary>A ROS 2 node on Cyclone DDS alone: it follows ROS's conventions on the wire, and needs no ROS installation.</summary>
internal sealed unsafe class CycloneGraph : IGraph
{
    /// <summary>More than the node has readers. Any beyond it would be served by the next spin.</summary>
    private const int MaxReadyAtOnce = 64;

    /// <summary>ROS's default for services.</summary>
    private static readonly Qos ServiceQos = new(Depth: 10);

    private readonly Domain domain;
    private readonly Participant participant;
    private readonly Discovery discovery;
    private readonly NodeAnnouncement announcement;
    private readonly int waitset;
    private readonly Dictionary<nint, Action> whenReady = [];
    private readonly Dictionary<string, string> serviceByRequestTopic = [];
    private readonly string? isolation;
    private string? foreignClientWarning;

    public CycloneGraph(NodeName node, DdsOptions options)
    {
        domain = new(options);
        participant = new(domain, node.Enclave);
        isolation = options.Isolation;
        waitset = Check(Native.dds_create_waitset(participant.Entity), "create a wait set");
        discovery = new(participant);
        discovery.ForeignWriterFound += WarnOfForeignClient;
        Watch(discovery.Reader, discovery.Update);
        announcement = new(participant, node, options.Distribution);
        Watch(
            participant.CreateReader(NodeAnnouncement.Topic, NodeAnnouncement.Type, WireLayout.Opaque, new(16, Latched: true)),
            (sample, _) => announcement.Hear(sample));
    }

    public TransportHealth Transport =>
        new(domain.Rejected, domain.ReceiveBuffer, foreignClientWarning ?? domain.LastError) { Isolation = isolation };

    public IPublisher Advertise(string topic, string type, Qos qos)
    {
        Writer writer = participant.CreateWriter(DdsNames.Topic(topic), DdsNames.Type(type), qos);
        announcement.Add(writer);
        return writer;
    }

    public IDisposable Subscribe(string topic, string type, Qos qos, MessageHandler handler)
    {
        Reader reader = participant.CreateReader(DdsNames.Topic(topic), DdsNames.Type(type), WireLayout.Of(type), qos);
        Watch(reader, (sample, _) => handler(sample));
        announcement.Add(reader);
        return new Subscription(this, reader);
    }

    public void Serve(string service, string type, ServiceHandler handler)
    {
        // A client takes the service for ready once it has found a reader and a writer with the same id.
        string id = $"serviceid={Guid.NewGuid():N};";
        Reader requests =
            participant.CreateReader(DdsNames.Requests(service), DdsNames.Type($"{type}_Request"), WireLayout.Opaque, ServiceQos, id);
        Writer replies = participant.CreateWriter(DdsNames.Replies(service), DdsNames.Type($"{type}_Response"), ServiceQos, id);
        Watch(requests, new Service(requests, replies, handler).Answer);
        announcement.Add(requests);
        announcement.Add(replies);
        serviceByRequestTopic[DdsNames.Requests(service)] = service;
    }

    public IReadOnlyList<Endpoint> Publishers(string topic) => discovery.Publishers(topic);

    public IEnumerable<string> TopicsOf(string type) => discovery.TopicsOf(type);

    public void Spin(TimeSpan timeout)
    {
        announcement.PublishChanges();
        nint* ready = stackalloc nint[MaxReadyAtOnce];
        int count = Check(
            Native.dds_waitset_wait(waitset, ready, MaxReadyAtOnce, (long)Math.Max(timeout.TotalNanoseconds, 0)), "wait for messages");
        for (int index = 0; index < Math.Min(count, MaxReadyAtOnce); index++)
        {
            try
            {
                // A service that spins while it waits may have ended a subscription that was ready.
                whenReady.GetValueOrDefault(ready[index])?.Invoke();
            }
            catch (InvalidDataException)
            {
                domain.Reject();
            }
        }
    }

    public void Dispose() => domain.Dispose();

    private void Watch(Reader reader, SampleHandler handler) => Watch(reader.Entity, () => reader.Take(handler));

    private void Watch(int reader, Action take)
    {
        int condition = Check(Native.dds_create_readcondition(reader, Native.AnyState), "watch a reader");
        Check(Native.dds_waitset_attach(waitset, condition, reader), "watch a reader");
        whenReady[reader] = take;
    }

    private void WarnOfForeignClient(string topic)
    {
        if (serviceByRequestTopic.TryGetValue(topic, out string? service))
        {
            foreignClientWarning =
                $"a client of {service} does not use Cyclone DDS, and gets no answer, because services do not cross DDS vendors: "
                + "run it with RMW_IMPLEMENTATION=rmw_cyclonedds_cpp, or run the node on ros2_dotnet";
        }
    }

    private sealed class Subscription(CycloneGraph graph, Reader reader) : IDisposable
    {
        public void Dispose()
        {
            if (graph.whenReady.Remove(reader.Entity))
            {
                graph.announcement.Remove(reader);
                reader.Delete();
            }
        }
    }
}
