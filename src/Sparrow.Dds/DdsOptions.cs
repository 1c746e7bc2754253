using System.Globalization;
using System.Xml.Linq;
using Sparrow.Formats;

namespace Sparrow.Dds;

/// <summary>Whom a participant can reach.</summary>
internal sealed record DdsOptions
{
    /// <summary>The last domain whose ports fit into 16 bits.</summary>
    private const int MaxDomain = 232;

    // In RTPS each domain has 250 ports, and each participant two. This is the higher of the first participant's.
    private const int FirstPort = 7411;
    private const int DomainPorts = 250;

    /// <summary>The last participant on a computer whose ports are its domain's.</summary>
    private const int LastIndex = 119;

    /// <summary>Each announcement goes to every index of every peer, so with peers there are fewer.</summary>
    private const int LastCalledIndex = 63;

    public int Domain { get; init; }

    public DiscoveryRange Range { get; init; }

    /// <summary>Whether all traffic stays on the loopback interface.</summary>
    public bool IsOnLoopback => Range == DiscoveryRange.Loopback;

    /// <summary>Only participants with the same tag see each other.</summary>
    public string? Tag { get; init; }

    /// <summary>Hosts to announce the participant to, beside those that multicast reaches.</summary>
    public IReadOnlyList<string> Peers { get; init; } = [];

    /// <summary>The user's own configuration, which overrides ours.</summary>
    public string? CycloneUri { get; init; }

    /// <summary>The ROS release of the other nodes, if it is known.</summary>
    public string? Distribution { get; init; }

    /// <summary>The RMW of the other nodes, if it is known.</summary>
    public string? Middleware { get; init; }

    /// <summary>Why the other nodes cannot be seen, with the cure; or null.</summary>
    public string? Isolation => Middleware?.Contains("zenoh", StringComparison.Ordinal) == true
        ? $"RMW_IMPLEMENTATION is {Middleware}, but Sparrow speaks DDS, not Zenoh: "
            + "start the other nodes with RMW_IMPLEMENTATION=rmw_cyclonedds_cpp"
        : null;

    /// <summary>Iron changed how nodes stay on one computer, and how they announce themselves.</summary>
    public static bool IsHumbleOrOlder(string distribution) => distribution is "foxy" or "galactic" or "humble";

    /// <summary>Options for participants that find each other over loopback, and nobody else.</summary>
    public static DdsOptions Private(int domain) =>
        new() { Domain = domain, Range = DiscoveryRange.Loopback, Tag = $"sparrow_{Guid.NewGuid():N}" };

    /// <summary>In a shell that has not sourced ROS, the other nodes are taken to run on the only release that is installed.</summary>
    public static DdsOptions FromEnvironment() => FromEnvironment(name => Environment.GetEnvironmentVariable(name)
        ?? (name == "ROS_DISTRO" && LibrarySearch.RosInstallations is [string only] ? Path.GetFileName(only) : null));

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
        DdsOptions options = new()
        {
            Domain = domain,
            Peers = peers,
            CycloneUri = Get("CYCLONEDDS_URI") is { Length: > 0 } uri ? uri : null,
            Distribution = Get("ROS_DISTRO") is { Length: > 0 } distribution ? distribution : null,
            Middleware = Get("RMW_IMPLEMENTATION") is { Length: > 0 } middleware ? middleware : null,
        };
        return range switch
        {
            "OFF" => options with { Range = DiscoveryRange.Loopback, Tag = Private(domain).Tag },
            _ when localhostOnly || range == "LOCALHOST" => options with { Range = options.LocalRange(localhostOnly) },
            "SYSTEM_DEFAULT" => options with { Range = DiscoveryRange.SystemDefault },
            _ => options,
        };
    }

    /// <summary>Cyclone's configuration: a list of XML fragments and files, of which the later win.</summary>
    public string Configuration()
    {
        XElement domain = new(
            "Domain",
            General(),
            Discovery(),
            new XElement(
                "Internal",
                new XElement("SocketReceiveBufferSize", new XAttribute("max", "16MiB")),

                // A lost fragment is asked for again while its image is still of use.
                new XElement("NackDelay", "5ms"),

                // On leaving, writer after writer waits this long for a subscriber that has died. The default is a second.
                new XElement("WriterLingerDuration", "30ms"),

                // Histories are short, so a writer never has to block the odometry for a slow subscriber.
                new XElement(
                    "Watermarks",
                    new XElement("WhcAdaptive", false),
                    new XElement("WhcHigh", "256MiB"),
                    new XElement("WhcHighInit", "256MiB"))));
        string own = new XElement("CycloneDDS", domain).ToString(SaveOptions.DisableFormatting);
        return CycloneUri is null ? own : $"{own},{CycloneUri}";
    }

    /// <summary>Which of ROS's two ways of staying on this computer the other nodes take. Static peers are beyond loopback.</summary>
    private DiscoveryRange LocalRange(bool localhostOnly) =>
        Peers.Count == 0 && (Distribution is null ? localhostOnly : IsHumbleOrOlder(Distribution))
            ? DiscoveryRange.Loopback
            : DiscoveryRange.Localhost;

    /// <summary>Up to Humble, Fast DDS announces itself by multicast even on loopback.</summary>
    private XElement? General() => Range switch
    {
        DiscoveryRange.Localhost => new("General", new XElement("AllowMulticast", "false")),
        DiscoveryRange.Loopback => new(
            "General",
            new XElement(
                "Interfaces",
                new XElement("NetworkInterface", new XAttribute("address", "127.0.0.1"), new XAttribute("multicast", "true"))),
            new XElement("AllowMulticast", Tag is null ? "spdp" : "false")),
        _ => null,
    };

    private XElement Discovery()
    {
        string[] peers = Range is DiscoveryRange.Localhost or DiscoveryRange.Loopback ? ["127.0.0.1", .. Peers] : [.. Peers];

        // An index gives well-known ports, on which those find the participant that use no multicast.
        int lastIndex = Math.Min(peers.Length > 0 ? LastCalledIndex : LastIndex, (ushort.MaxValue - FirstPort - DomainPorts * Domain) / 2);
        XElement[] index = [new("ParticipantIndex", "auto"), new("MaxAutoParticipantIndex", lastIndex)];
        XElement[] unicast =
        [
            new("SPDPInterval", "2s"),
            new("Peers", peers.Select(peer => new XElement("Peer", new XAttribute("address", peer)))),
        ];
        return new(
            "Discovery",
            new XElement("ExternalDomainId", Domain),
            Tag is null ? null : new XElement("Tag", Tag),
            Range == DiscoveryRange.SystemDefault ? null : index,
            peers.Length > 0 ? unicast : null);
    }
}
