using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

internal enum DiagnosticLevel : byte
{
    Ok,
    Warning,
    Error,
}

/// <summary>A <c>diagnostic_msgs/DiagnosticStatus</c>.</summary>
internal sealed record DiagnosticStatus(
    DiagnosticLevel Level, string Name, string Message, string Hardware, IReadOnlyList<(string Key, string Value)> Values)
{
    /// <summary>Writes a <c>DiagnosticArray</c> that holds this status alone.</summary>
    public ReadOnlySpan<byte> Write(CdrWriter writer, long stamp, string frame = "")
    {
        writer.Restart().WriteHeader(stamp, frame);
        writer.WriteInt32(1);
        writer.WriteByte((byte)Level);
        writer.WriteString(Name);
        writer.WriteString(Message);
        writer.WriteString(Hardware);
        writer.WriteSequence(Values, pair =>
        {
            writer.WriteString(pair.Key);
            writer.WriteString(pair.Value);
        });
        return writer.Message;
    }
}
