using System.Diagnostics;
using System.Net.Sockets;

namespace Sparrow.Cli.Tests.Live;

/// <summary>A ROS domain on loopback that no other test on this computer is using, and the processes started in it.</summary>
internal sealed class LocalDomain : IDisposable
{
    private const int First = 44, Count = 16;

    /// <summary>
    /// The claim is an abstract socket, which vanishes with its process and belongs to the network namespace,
    /// as ports do.
    /// </summary>
    private readonly Socket claim = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
    private readonly List<RunningProcess> processes = [];

    public LocalDomain() => Id = Enumerable.Range(First, Count).First(TryClaim);

    public int Id { get; }

    public RunningProcess Sparrow(params string[] arguments) =>
        Start("dotnet", [Path.Join(AppContext.BaseDirectory, "Sparrow.Cli.dll"), .. arguments]);

    public RunningProcess Start(string program, params string[] arguments)
    {
        ProcessStartInfo start = new(program, arguments);
        start.Environment["ROS_DOMAIN_ID"] = $"{Id}";
        start.Environment["CYCLONEDDS_URI"] = "";

        // Only up to Humble does staying on this computer mean loopback.
        start.Environment["ROS_LOCALHOST_ONLY"] = "1";
        start.Environment["ROS_DISTRO"] = "humble";
        processes.Add(new(start));
        return processes[^1];
    }

    public void Dispose()
    {
        processes.ForEach(process => process.Dispose());
        claim.Dispose();
    }

    private bool TryClaim(int id)
    {
        try
        {
            claim.Bind(new UnixDomainSocketEndPoint($"\0sparrow-test-domain-{id}"));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
