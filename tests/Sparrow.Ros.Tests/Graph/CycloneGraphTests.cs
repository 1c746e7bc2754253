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
    [InlineData("", "", "", "Subnet")]
    [InlineData("0", "SUBNET", "jazzy", "Subnet")]
    [InlineData("", "SYSTEM_DEFAULT", "jazzy", "SystemDefault")]
    [InlineData("1", "", "", "Loopback")]
    [InlineData("1", "", "humble", "Loopback")]
    [InlineData("1", "SUBNET", "jazzy", "Localhost")]
    [InlineData("", "localhost", "", "Localhost")]
    [InlineData("", "LOCALHOST", "humble", "Loopback")]
    [InlineData("", "OFF", "jazzy", "Loopback")]
    public void TheEnvironmentSetsTheRange(string localhostOnly, string range, string distribution, string expected)
    {
        DdsOptions options = DdsOptions.FromEnvironment(name => name switch
        {
            "ROS_DOMAIN_ID" => " 17",
            "ROS_LOCALHOST_ONLY" => localhostOnly,
            "ROS_AUTOMATIC_DISCOVERY_RANGE" => range,
            "ROS_DISTRO" => distribution,
            _ => null,
        });

        Assert.Equal((17, expected, range == "OFF"), (options.Domain, $"{options.Range}", options.Tag is not null));
    }

    [Theory]
    [InlineData("SUBNET", true)]
    [InlineData("LOCALHOST", true)]
    [InlineData("SYSTEM_DEFAULT", false)]
    [InlineData("OFF", false)]
    public void StaticPeersCountInTheRangesWhereRosUsesThem(string range, bool isCalled)
    {
        DdsOptions options = DdsOptions.FromEnvironment(name => name switch
        {
            "ROS_AUTOMATIC_DISCOVERY_RANGE" => range,
            "ROS_STATIC_PEERS" => "first.test; second.test",
            _ => null,
        });

        Assert.Equal(isCalled, options.Configuration().Contains("<Peer address=\"second.test\" />", StringComparison.Ordinal));
    }

    [Fact]
    public void TheLastDomainHasPortsToo()
    {
        using CycloneGraph graph = new(new("/", "node"), DdsOptions.Private(232));

        Assert.Null(graph.Transport.Warning);
    }

    [Theory]
    [InlineData(RosTypes.Odometry, "typehash=RIHS01_3cc97dc7fb7502f8714462c526d369e35b603cfc34d946e3f2eda2766dfec6e0;")]
    [InlineData(RosTypes.FlirMetadata, "node=sparrow;")]
    public void APeerReadsAnEndpointsTypeHashOrAtLeastSomeUserData(string type, string expected)
    {
        using CycloneGraph graph = new(new("/", "node"), network);
        using IDisposable subscription = graph.Subscribe("/topic", type, new(1), _ => { });
        using Dds.Domain domain = new(network);
        Writer peer = new Participant(domain).CreateWriter("rt/topic", DdsNames.Type(type), new(1));
        Patience.Until(() => peer.Subscribers > 0);

        Assert.Equal(expected, Assert.Single(peer.SubscribersUserData()));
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
