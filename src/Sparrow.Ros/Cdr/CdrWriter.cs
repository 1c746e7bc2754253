using System.Buffers.Binary;
using System.Text;

namespace Sparrow.Ros.Cdr;

/// <summary>Serialises ROS 2 messages as little-endian CDR, into a buffer that is kept from one message to the next.</summary>
internal sealed class CdrWriter
{
    private byte[] buffer = new byte[1024];
    private int length;

    public CdrWriter() => Restart();

    /// <summary>The message so far, with its header. Valid until the next write.</summary>
    public ReadOnlySpan<byte> Message => buffer.AsSpan(0, length);

    /// <summary>Begins a new message.</summary>
    public CdrWriter Restart()
    {
        length = 0;
        WriteRaw([0, 1, 0, 0]);
        return this;
    }

    public void WriteByte(byte value) => Reserve(1)[0] = value;

    public void WriteBool(bool value) => WriteByte(value ? (byte)1 : (byte)0);

    public void WriteInt32(int value) => BinaryPrimitives.WriteInt32LittleEndian(Aligned(4), value);

    public void WriteInt64(long value) => BinaryPrimitives.WriteInt64LittleEndian(Aligned(8), value);

    public void WriteDouble(double value) => BinaryPrimitives.WriteDoubleLittleEndian(Aligned(8), value);

    /// <summary>An array of fixed size, which has no length in front.</summary>
    public void WriteDoubles(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            WriteDouble(value);
        }
    }

    public void WriteBytes(ReadOnlySpan<byte> bytes)
    {
        WriteInt32(bytes.Length);
        WriteRaw(bytes);
    }

    public void WriteRaw(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Reserve(bytes.Length));

    public void WriteString(ReadOnlySpan<char> text)
    {
        int size = Encoding.UTF8.GetByteCount(text);
        WriteInt32(size + 1);
        Encoding.UTF8.GetBytes(text, Reserve(size));
        WriteByte(0);
    }

    public void WriteSequence<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        WriteInt32(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    /// <summary>Makes room for bytes that the caller fills in.</summary>
    public Span<byte> Reserve(int size)
    {
        if (length + size > buffer.Length)
        {
            Array.Resize(ref buffer, (length + size) / 4 * 5 + 1024);
        }

        length += size;
        return buffer.AsSpan(length - size, size);
    }

    private Span<byte> Aligned(int size)
    {
        Reserve((CdrReader.HeaderSize - length) & (size - 1)).Clear();
        return Reserve(size);
    }
}
