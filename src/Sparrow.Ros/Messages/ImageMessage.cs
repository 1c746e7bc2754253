using System.Runtime.InteropServices;
using Sparrow.Images;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary>A <c>sensor_msgs/Image</c>, whose pixels stay where they are.</summary>
internal readonly ref struct ImageMessage
{
    public required long Stamp { get; init; }

    public required string Frame { get; init; }

    public required int Height { get; init; }

    public required int Width { get; init; }

    public required string Encoding { get; init; }

    public bool IsBigEndian { get; init; }

    /// <summary>The bytes from one row to the next.</summary>
    public required int Step { get; init; }

    public required ReadOnlySpan<byte> Data { get; init; }

    public static ImageMessage Read(ReadOnlySpan<byte> message, NamePool names)
    {
        CdrReader reader = new(message);
        return new()
        {
            Stamp = reader.ReadStamp(),
            Frame = names.Get(reader.ReadUtf8()),
            Height = reader.ReadSize(),
            Width = reader.ReadSize(),
            Encoding = names.Get(reader.ReadUtf8()),
            IsBigEndian = reader.ReadBool(),
            Step = reader.ReadSize(),
            Data = reader.ReadBytes(),
        };
    }

    public static ImageMessage From(long stamp, string frame, GreyImage image) => new()
    {
        Stamp = stamp,
        Frame = frame,
        Height = image.Height,
        Width = image.Width,
        Encoding = image.IsWide ? "mono16" : "mono8",
        Step = image.IsWide ? 2 * image.Width : image.Width,
        Data = image.IsWide ? MemoryMarshal.AsBytes(image.Words.Span) : image.Bytes.Span,
    };

    public ReadOnlySpan<byte> Write(CdrWriter writer)
    {
        writer.Restart().WriteHeader(Stamp, Frame);
        writer.WriteInt32(Height);
        writer.WriteInt32(Width);
        writer.WriteString(Encoding);
        writer.WriteBool(IsBigEndian);
        writer.WriteInt32(Step);
        writer.WriteBytes(Data);
        return writer.Message;
    }
}
