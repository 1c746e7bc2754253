namespace Sparrow.Dds;

/// <summary>Where a participant looks for others.</summary>
internal enum DiscoveryRange
{
    /// <summary>By multicast, on the usual interface.</summary>
    Subnet,

    /// <summary>As Cyclone and <c>CYCLONEDDS_URI</c> have it.</summary>
    SystemDefault,

    /// <summary>On this computer, as ROS does since Iron: without multicast, but under the usual interface's address.</summary>
    Localhost,

    /// <summary>On the loopback interface alone, as ROS does up to Humble. It does not see <see cref="Localhost"/>.</summary>
    Loopback,
}
