using System.Globalization;
using System.Runtime.InteropServices;

namespace Sparrow.Ros.Node;

/// <summary>
/// Turns Ctrl-C and the other polite signals into a token, so that outputs are saved. <c>ros2 launch</c> may
/// send several.
/// </summary>
internal sealed class StopSignal : IDisposable
{
    // Linux's SIGINT and SIG_DFL.
    private const int Interrupt = 2;
    private const nint DefaultAction = 0;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public StopSignal()
    {
        // A script starts its background jobs with SIGINT ignored. .NET keeps that, but `kill -INT` stops any other node.
        if (IsIgnored(Interrupt))
        {
            _ = signal(Interrupt, DefaultAction);
        }

        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        registrations = [.. signals.Select(kind => PosixSignalRegistration.Create(kind, Handle))];
    }

    public CancellationToken Token => source.Token;

    /// <summary>The source stays, since a handler may be running.</summary>
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private static bool IsIgnored(int number) =>
        File.ReadLines("/proc/self/status").FirstOrDefault(line => line.StartsWith("SigIgn:", StringComparison.Ordinal)) is string mask
        && (ulong.Parse(mask.AsSpan("SigIgn:".Length), NumberStyles.HexNumber, CultureInfo.InvariantCulture) >> (number - 1) & 1) != 0;

    [DllImport("libc")]
    private static extern nint signal(int number, nint handler);

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        source.Cancel();
    }
}
