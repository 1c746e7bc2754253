using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Context;

/// <summary>The severities of <c>rcl_interfaces/Log</c>.</summary>
internal enum LogLevel : byte
{
    Debug = 10,
    Info = 20,
    Warn = 30,
    Error = 40,
    Fatal = 50,
}

/// <summary>Logs to the console and to <c>/rosout</c>, as ROS nodes do. Any thread may call.</summary>
internal sealed class NodeLog(IGraph graph, RosArguments arguments, Action<string> print)
{
    private readonly Lock gate = new();
    private readonly string name = LoggerName(arguments.Node);
    private readonly LogLevel threshold = arguments.LogLevel;
    private readonly TopicWriter? rosout = arguments.LogsToRosout
        ? new(graph, arguments.Resolve("/rosout"), RosTypes.Log, new(100, Latched: true))
        : null;

    public static string LoggerName(NodeName node) => node.FullName[1..].Replace('/', '.');

    /// <summary>Frame names and encodings come from the network, and must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public void Info(string text) => Write(LogLevel.Info, text);

    public void Warn(string text) => Write(LogLevel.Warn, text);

    public void Write(LogLevel level, string text)
    {
        if (level < threshold)
        {
            return;
        }

        text = Printable(text);
        long now = NodeClock.SystemTime;
        lock (gate)
        {
            if (arguments.LogsToConsole)
            {
                (long seconds, long nanoseconds) = Math.DivRem(now, CommonFields.Second);
                print($"[{level.ToString().ToUpperInvariant()}] [{seconds}.{nanoseconds:D9}] [{name}]: {text}");
            }

            rosout?.Publish(Serialize(rosout.Cdr, now, level, text));
        }
    }

    private ReadOnlySpan<byte> Serialize(CdrWriter writer, long stamp, LogLevel level, string text)
    {
        writer.Restart().WriteStamp(stamp);
        writer.WriteByte((byte)level);
        writer.WriteString(name);
        writer.WriteString(text);
        writer.WriteString(""); // file
        writer.WriteString(""); // function
        writer.WriteInt32(0); // line
        return writer.Message;
    }
}
