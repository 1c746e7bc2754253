using System.Buffers.Binary;
using System.Text;

namespace Sparrow.Ros.Bags;

/// <summary>The fields of an MCAP record, in turn. Running past its end is an <see cref="InvalidDataException"/>.</summary>
internal struct McapFields(ArraySegment<byte> record)
{
    /// <summary>In bytes: far more than the name of any topic or type.</summary>
    private const int MaxNameSize = 4096;

    public ArraySegment<byte> Rest { get; private set; } = record;

    public byte Byte() => Take(1)[0];

    public ushort UInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public uint UInt32() => BinaryPrimitives.ReadUInt32LittleEndian(Take(4));

    public ulong UInt64() => BinaryPrimitives.ReadUInt64LittleEndian(Take(8));

    public string Name() => UInt32() is <= MaxNameSize and uint size
        ? Encoding.UTF8.GetString(Take(size))
        : throw new InvalidDataException($"a name is over the limit of {MaxNameSize} bytes");

    public ArraySegment<byte> Take(ulong size)
    {
        if (size > (ulong)Rest.Count)
        {
            throw new InvalidDataException("a record is shorter than its fields");
        }

        ArraySegment<byte> taken = Rest[..(int)size];
        Rest = Rest[(int)size..];
        return taken;
    }
}
