using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;
using Sparrow.Formats;

namespace Sparrow.Dds;

/// <summary>
/// One instance of Cyclone's network stack, and what it logs. Each graph in a process has its own, so that they talk
/// through sockets as separate processes would.
/// </summary>
internal sealed unsafe class Domain : IDisposable
{
    /// <summary>Cyclone's DDS_LC_FATAL and DDS_LC_ERROR.</summary>
    private const uint ErrorPriorities = 1 | 2;

    /// <summary>Between the local ids of instances in one domain. It is above every id that a user can choose.</summary>
    private const uint InstanceIdStep = 1000;

    // Linux's SOL_SOCKET, SO_TYPE, SO_RCVBUF and SOCK_DGRAM.
    private const int SocketLevel = 1;
    private const int SocketType = 3;
    private const int ReceiveBufferOption = 8;
    private const int Datagram = 2;

    /// <summary>Leaving takes milliseconds. If Cyclone hangs, the process ends anyway, and its peers notice by its silence.</summary>
    private static readonly TimeSpan LeavingDeadline = TimeSpan.FromSeconds(1);

    private static readonly ConcurrentDictionary<uint, Domain> Open = [];

    private readonly int entity;
    private long rejected;
    private long unsent;

    public Domain(DdsOptions options)
    {
        CycloneLibrary.Load();
        Native.dds_set_log_sink(&Log, 0);

        // The first has the true id, which sections of the user's configuration may name. On the wire all have it.
        Id = (uint)options.Domain;
        while (!Open.TryAdd(Id, this))
        {
            Id += InstanceIdStep;
        }

        entity = Native.dds_create_domain(Id, options.Configuration());
        if (entity < 0 && options.IsOnLoopback && LastError?.Contains("selected twice", StringComparison.Ordinal) == true)
        {
            LastError =
                "CYCLONEDDS_URI is ignored: it names the loopback interface, as ROS_LOCALHOST_ONLY or the discovery range does already";
            entity = Native.dds_create_domain(Id, (options with { CycloneUri = null }).Configuration());
        }

        if (entity < 0)
        {
            Open.TryRemove(Id, out _);
            throw new InputException(
                CycloneLibrary.Name, $"cannot join domain {options.Domain}: {LastError ?? "check CYCLONEDDS_URI and the network"}");
        }

        ReceiveBuffer = LargestReceiveBuffer();
    }

    public uint Id { get; }

    /// <summary>The bytes that the system granted for a socket's receive buffer.</summary>
    public int ReceiveBuffer { get; }

    /// <summary>How many samples did not fit their type.</summary>
    public long Rejected => Interlocked.Read(ref rejected);

    public string? LastError { get; private set; }

    public void Reject() => Interlocked.Increment(ref rejected);

    public void ReportUnsent(string topic, string cause)
    {
        long count = Interlocked.Increment(ref unsent);
        LastError = $"{count} messages could not be sent; the last, on {topic}: {cause}";
    }

    /// <summary>Deletes the domain with all that was made in it.</summary>
    public void Dispose()
    {
        Thread leaving = new(() =>
        {
            _ = Native.dds_delete(entity);
            Open.TryRemove(new(Id, this));
        })
        { IsBackground = true };
        leaving.Start();
        leaving.Join(LeavingDeadline);
    }

    [UnmanagedCallersOnly]
    private static void Log(nint argument, Native.LogData* data)
    {
        string message = Marshal.PtrToStringUTF8(data->Message)?.Trim() ?? "";

        // Only the header names the domain: 0.10 leaves the field for it unset.
        string header = Marshal.PtrToStringUTF8(data->Message - data->HeaderSize, data->HeaderSize);
        foreach (Domain domain in Open.Values.Where(domain => header.Contains($"[{domain.Id}]", StringComparison.Ordinal)))
        {
            if (message.Contains("deserialization", StringComparison.Ordinal))
            {
                domain.Reject();
            }
            else if ((data->Priority & ErrorPriorities) != 0)
            {
                domain.LastError = message.ReplaceLineEndings(" ");
            }
        }
    }

    /// <summary>Cyclone does not tell what it got, so its sockets are asked. Linux reports twice the usable size.</summary>
    private static int LargestReceiveBuffer()
    {
        static int Option(int socket, int option)
        {
            int size = sizeof(int);
            return Native.getsockopt(socket, SocketLevel, option, out int value, ref size) == 0 ? value : 0;
        }

        return Directory.GetFileSystemEntries("/proc/self/fd")
            .Select(path => int.Parse(Path.GetFileName(path), CultureInfo.InvariantCulture))
            .Max(file => Option(file, SocketType) == Datagram ? Option(file, ReceiveBufferOption) / 2 : 0);
    }
}
