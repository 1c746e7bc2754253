using System.Globalization;
using System.Xml.Linq;
using Sparrow.Formats;

namespace Sparrow.Dds;

/// <summary>Whom a participant can reach.</summary>
internal sealed record DdsOptions
{
    /// <summary>The last domain whose ports fit into 16 bits.</summary>
    private const int MaxDomain = 232;

    public int Domain { get; init; }

    /// <summary>Whether all traffic stays on the loopback interface.</summary>
    public bool Loopback { get; init; }

    /// <summary>Only participants with the same tag see each other.</summary>
    public string? Tag { get; init; }

    /// <summary>Hosts to announce the participant to, beside those that multicast reaches.</summary>
    public IReadOnlyList<string> Peers { get; init; } = [];

    /// <summary>The user's own configuration, which overrides ours.</summary>
    public string? CycloneUri { get; init; }

    /// <summary>The ROS release of the other nodes, if it is known.</summary>
    public string? Distribution { get; init; }

    /// <summary>Options for participants that find each other over loopback, and nobody else.</summary>
    public static DdsOptions Private(int domain) => new() { Domain = domain, Loopback = true, Tag = $"sparrow_{Guid.NewGuid():N}" };

    public static DdsOptions FromEnvironment() => FromEnvironment(Environment.GetEnvironmentVariable);

    public static DdsOptions FromEnvironment(Func<string, string?> environment)
    {
        string Get(string name) => environment(name)?.Trim() ?? "";

        int domain = 0;
        if (Get("ROS_DOMAIN_ID") is { Length: > 0 } id
            && !(int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out domain) && domain <= MaxDomain))
        {
            throw new InputException("ROS_DOMAIN_ID", $"'{id}' is not a number from 0 to {MaxDomain}");
        }

        string range = Get("ROS_AUTOMATIC_DISCOVERY_RANGE").ToUpperInvariant();
        if (range is not ("" or "SUBNET" or "SYSTEM_DEFAULT" or "LOCALHOST" or "OFF"))
        {
            throw new InputException("ROS_AUTOMATIC_DISCOVERY_RANGE", $"'{range}' is none of SUBNET, LOCALHOST, OFF and SYSTEM_DEFAULT");
        }

        bool localhostOnly = Get("ROS_LOCALHOST_ONLY") == "1";
        string[] peers = localhostOnly || range is "OFF" or "SYSTEM_DEFAULT"
            ? []
            : Get("ROS_STATIC_PEERS").Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        bool loopback = localhostOnly || range == "LOCALHOST";
        return (range == "OFF" ? Private(domain) : new DdsOptions { Domain = domain, Loopback = loopback }) with
        {
            Peers = peers,
            CycloneUri = Get("CYCLONEDDS_URI") is { Length: > 0 } uri ? uri : null,
            Distribution = Get("ROS_DISTRO") is { Length: > 0 } distribution ? distribution : null,
        };
    }

    /// <summary>Cyclone's configuration: a list of XML fragments and files, of which the later win.</summary>
    public string Configuration()
    {
        XElement domain = new(
            "Domain",
            Loopback ? LoopbackOnly() : null,
            Discovery(),
            new XElement(
                "Internal",
                new XElement("SocketReceiveBufferSize", new XAttribute("max", "16MiB")),

                // A lost fragment is asked for again while its image is still of use.
                new XElement("NackDelay", "5ms"),

                // Histories are short, so a writer never has to block the odometry for a slow subscriber.
                new XElement(
                    "Watermarks",
                    new XElement("WhcAdaptive", false),
                    new XElement("WhcHigh", "256MiB"),
                    new XElement("WhcHighInit", "256MiB"))));
        string own = new XElement("CycloneDDS", domain).ToString(SaveOptions.DisableFormatting);
        return CycloneUri is null ? own : $"{own},{CycloneUri}";
    }

    /// <summary>
    /// Fast DDS announces itself by multicast even on loopback. Static peers are beyond loopback, so they need the usual
    /// interface.
    /// </summary>
    private XElement LoopbackOnly() => Peers.Count > 0
        ? new("General", new XElement("AllowMulticast", "false"))
        : new(
            "General",
            new XElement(
                "Interfaces",
                new XElement("NetworkInterface", new XAttribute("address", "127.0.0.1"), new XAttribute("multicast", "true"))),
            new XElement("AllowMulticast", Tag is null ? "spdp" : "false"));

    private XElement Discovery()
    {
        string[] peers = Loopback ? ["127.0.0.1", .. Peers] : [.. Peers];
        XElement[] unicast =
        [
            new("ParticipantIndex", "auto"),
            new("MaxAutoParticipantIndex", 63),
            new("SPDPInterval", "2s"),
            new("Peers", peers.Select(peer => new XElement("Peer", new XAttribute("address", peer)))),
        ];
        return new(
            "Discovery",
            new XElement("ExternalDomainId", Domain),
            Tag is null ? null : new XElement("Tag", Tag),
            peers.Length > 0 ? unicast : null);
    }
}
