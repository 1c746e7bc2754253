using Microsoft.Extensions.Logging;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Context;

/// <summary>Takes the log to the console and to <c>/rosout</c>, in the form that all ROS nodes use. Any thread may call.</summary>
internal sealed class NodeLog(IGraph graph, RosArguments arguments, Action<string> print) : ILogger
{
    private readonly Lock gate = new();
    private readonly string name = arguments.Node.LoggerName;
    private readonly LogLevel threshold = arguments.LogLevel;
    private readonly TopicWriter? rosout = arguments.LogsToRosout
        ? new(graph, arguments.Resolve("/rosout"), RosTypes.Log, new(Depth: 100, Latched: true))
        : null;

    /// <summary>Frame names and encodings come from the network, and must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public bool IsEnabled(LogLevel logLevel) => logLevel >= threshold && logLevel != LogLevel.None;

    /// <summary>ROS's log has no scopes.</summary>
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
        string text = Printable(exception is null ? message : $"{message}: {exception}");
        RosSeverity severity = RosSeverity.Of(logLevel);
        long now = NodeClock.SystemTime;
        lock (gate)
        {
            if (arguments.LogsToConsole)
            {
                print($"[{severity.Name}] [{now / CommonFields.Second}.{now % CommonFields.Second:D9}] [{name}]: {text}");
            }

            rosout?.Publish(Serialize(rosout.Cdr, now, severity, text));
        }
    }

    private ReadOnlySpan<byte> Serialize(CdrWriter writer, long stamp, RosSeverity severity, string text)
    {
        writer.Restart().WriteStamp(stamp);
        writer.WriteByte(severity.Code);
        writer.WriteString(name);
        writer.WriteString(text);
        writer.WriteString(""); // file
        writer.WriteString(""); // function
        writer.WriteInt32(0); // line
        return writer.Message;
    }
}
