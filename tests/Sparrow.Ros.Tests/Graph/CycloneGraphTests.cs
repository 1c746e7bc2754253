using Sparrow.Dds;
using Sparrow.Formats;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Tests.Graph;

public sealed class CycloneGraphTests : GraphContract
{
    internal const int Domain = 40;

    private readonly DdsOptions network = DdsOptions.Private(Domain);

    [Theory]
    [InlineData(null, false, 24)]
    [InlineData("humble", false, 24)]
    [InlineData("jazzy", false, 16)]
    [InlineData(null, true, 16)]
    public void TheNodeAnnouncesItsEndpointsInTheFormOfItsNeighbours(string? distribution, bool hasNewNeighbour, int idSize)
    {
        using CycloneGraph graph = new(new("/robot", "sparrow"), network with { Distribution = distribution });
        using CycloneGraph? neighbour = hasNewNeighbour ? new(new("/", "other"), network with { Distribution = "jazzy" }) : null;
        graph.Advertise("/odom", RosTypes.Odometry, new(1));
        graph.Serve("/reset", RosTypes.Trigger, (_, _) => { });
        using Dds.Domain domain = new(network);
        Reader reader =
            new Participant(domain).CreateReader(NodeAnnouncement.Topic, NodeAnnouncement.Type, WireLayout.Opaque, new(8, Latched: true));
        byte[] heard = [];

        Patience.Until(() => heard.AsSpan().IndexOf("/robot"u8) == CdrReader.HeaderSize + idSize + 8, () =>
        {
            neighbour?.Spin(TimeSpan.Zero);
            graph.Spin(TimeSpan.FromMilliseconds(5));
            reader.Take((sample, _) => heard = sample.IndexOf("sparrow"u8) > 0 ? sample.ToArray() : heard);
        });

        CdrReader fields = new(heard);
        fields.Take(idSize);
        Assert.Equal((1, "/robot", "sparrow"), (fields.ReadInt32(), fields.ReadString(), fields.ReadString()));
        Assert.Equal(1, fields.Take(fields.ReadInt32() * idSize).Length / idSize);
        Assert.Equal(2, fields.ReadInt32());
    }

    [Theory]
    [InlineData("", "", false, false)]
    [InlineData("1", "", true, false)]
    [InlineData("0", "SUBNET", false, false)]
    [InlineData("", "localhost", true, false)]
    [InlineData("", "OFF", true, true)]
    public void TheEnvironmentSetsTheRange(string localhostOnly, string range, bool isLoopback, bool isPrivate)
    {
        DdsOptions options = DdsOptions.FromEnvironment(name => name switch
        {
            "ROS_DOMAIN_ID" => " 17",
            "ROS_LOCALHOST_ONLY" => localhostOnly,
            "ROS_AUTOMATIC_DISCOVERY_RANGE" => range,
            _ => null,
        });

        Assert.Equal((17, isLoopback, isPrivate), (options.Domain, options.Loopback, options.Tag is not null));
    }

    [Theory]
    [InlineData("ROS_DOMAIN_ID", "233")]
    [InlineData("ROS_DOMAIN_ID", "-1")]
    [InlineData("ROS_AUTOMATIC_DISCOVERY_RANGE", "everywhere")]
    public void ABadVariableIsNamed(string variable, string value) =>
        Assert.StartsWith(
            variable, Assert.Throws<InputException>(() => DdsOptions.FromEnvironment(name => name == variable ? value : null)).Message);

    [Fact]
    public void APeersAddressStaysText() =>
        Assert.Contains("&quot;/&gt;&lt;Tracing", new DdsOptions { Peers = ["a\"/><Tracing>"] }.Configuration());

    [Fact]
    public void ABadConfigurationIsAnErrorThatNamesTheCause()
    {
        DdsOptions options = network with { CycloneUri = "<General><Nonsense>1</Nonsense></General>" };

        Assert.Contains("Nonsense", Assert.Throws<InputException>(() => new CycloneGraph(new("/", "node"), options)).Message);
    }

    [Fact]
    public void AConfigurationThatNamesLoopbackAgainStillWorks()
    {
        using CycloneGraph graph =
            new(
                new("/", "node"),
                network with { CycloneUri = "<General><Interfaces><NetworkInterface name='lo'/></Interfaces></General>" });

        Assert.Contains("CYCLONEDDS_URI is ignored", graph.Transport.Warning);
    }

    private protected override IGraph Connect(NodeName name) => new CycloneGraph(name, network);
}
