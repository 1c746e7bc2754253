using System.Runtime.InteropServices;

namespace Sparrow.Cli;

/// <summary>While it lives, the first Ctrl-C or SIGTERM asks the command to stop instead of ending the process.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>What shells report for a command that Ctrl-C ended.</summary>
    public const int ExitCode = 130;

    private readonly PosixSignalRegistration[] registrations;
    private volatile bool isRequested;

    public Interruption() => registrations =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Request), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Request)];

    public bool IsRequested => isRequested;

    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Request(PosixSignalContext signal)
    {
        signal.Cancel = !isRequested;
        isRequested = true;
    }
}
