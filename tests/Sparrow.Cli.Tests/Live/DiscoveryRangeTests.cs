using System.Diagnostics;

namespace Sparrow.Cli.Tests.Live;

/// <summary>On a computer with a second interface: a network namespace whose only cable leads back into itself.</summary>
[Collection(nameof(LocalDomain))]
public sealed class DiscoveryRangeTests
{
    private const string Network =
        "PATH=$PATH:/usr/sbin:/sbin && ip link set lo up && ip link add eth0 type veth peer name end "
        + "&& ip address add 192.0.2.1/24 dev eth0 && ip link set end up && ip link set eth0 up";

    /// <summary>What Jazzy's rmw_cyclonedds sets for the range LOCALHOST, but announcing itself more often than every 30 s.</summary>
    private const string JazzyOnLocalhost =
        "<General><AllowMulticast>false</AllowMulticast></General><Discovery><ParticipantIndex>auto</ParticipantIndex>"
        + "<MaxAutoParticipantIndex>32</MaxAutoParticipantIndex><Peers><Peer address='localhost'/></Peers>"
        + "<SPDPInterval>1s</SPDPInterval></Discovery>";

    [SkippableFact]
    public void APeerThatIsConfiguredAsOnJazzyIsSeenInEveryRangeButOff()
    {
        using Process probe = Process.Start("sh", ["-c", "unshare -rn sh -c \"$0\" 2>/dev/null", Network]);
        probe.WaitForExit();
        Skip.IfNot(probe.ExitCode == 0, "Needs iproute2, and the right to make a network namespace.");
        string sparrow = Path.Join(AppContext.BaseDirectory, "Sparrow.Cli.dll");
        string[] clean = ["env", "ROS_DOMAIN_ID=0", "ROS_LOCALHOST_ONLY=", "ROS_STATIC_PEERS=", "CYCLONEDDS_URI=", "ROS_DISTRO=jazzy"];
        using RunningProcess peer = new(new("unshare", [
            "-rn", "sh", "-c", $"{Network} && exec \"$@\"", "sh", .. clean,
            "ROS_AUTOMATIC_DISCOVERY_RANGE=SYSTEM_DEFAULT", $"CYCLONEDDS_URI={JazzyOnLocalhost}", "dotnet", sparrow, "node"]));
        peer.WaitFor("Waiting for images");

        // The peer's odometry is no image, which check says once it has discovered the publisher.
        RunningProcess Check(string range, string localhostOnly = "") => new(new("nsenter", [
            "-t", $"{peer.Id}", "-U", "-n", "--preserve-credentials", .. clean,
            $"ROS_AUTOMATIC_DISCOVERY_RANGE={range}", $"ROS_LOCALHOST_ONLY={localhostOnly}",
            "dotnet", sparrow, "check", "-r", "image_raw:=/sparrow/odom"]));
        using RunningProcess localhost = Check("LOCALHOST");
        using RunningProcess localhostOnly = Check("SUBNET", "1");
        using RunningProcess subnet = Check("SUBNET");
        using RunningProcess off = Check("OFF");

        Assert.All([localhost, localhostOnly, subnet], check => Assert.Contains("Wrong type on /sparrow/odom", check.Exits(1)));
        Assert.Contains("nobody publishes /sparrow/odom", off.Exits(1));
    }
}
