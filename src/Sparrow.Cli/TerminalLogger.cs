using Microsoft.Extensions.Logging;

namespace Sparrow.Cli;

/// <summary>The log of the commands: a line on the terminal for each warning, once, since a recording may be read twice.</summary>
internal sealed class TerminalLogger : ILogger
{
    /// <summary>About a screenful. A recording with a fault in every frame would otherwise bury the result.</summary>
    private const int MostWarnings = 50;

    private readonly HashSet<string> shown = [];

    public bool IsEnabled(LogLevel logLevel) => logLevel is >= LogLevel.Warning and < LogLevel.None;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (!IsEnabled(logLevel))
        {
            return;
        }

        string message = formatter(state, exception);
        lock (shown)
        {
            if (shown.Count <= MostWarnings && shown.Add(message))
            {
                Terminal.WriteLine($"warning: {(shown.Count > MostWarnings ? "further warnings are not shown" : message)}");
            }
        }
    }
}
