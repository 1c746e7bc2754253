using System.Buffers.Binary;
using System.Text;

namespace Sparrow.Ros.Cdr;

/// <summary>
/// Reads a serialised ROS 2 message: plain CDR of either byte order, after its four-byte header. Every length is checked
/// against what is left before it is used, and anything wrong is an <see cref="InvalidDataException"/>.
/// </summary>
internal ref struct CdrReader
{
    /// <summary>The largest message in bytes.</summary>
    public const int MaxMessageSize = 64 << 20;

    /// <summary>The longest string in bytes.</summary>
    public const int MaxStringSize = 64 << 10;

    public const int HeaderSize = 4;

    private readonly ReadOnlySpan<byte> body;
    private readonly bool bigEndian;
    private int position;

    public CdrReader(ReadOnlySpan<byte> message)
    {
        if (message.Length > MaxMessageSize)
        {
            throw TooLarge();
        }

        if (message is not [0, 0 or 1, _, _, ..])
        {
            throw new InvalidDataException("the message is not plain CDR");
        }

        bigEndian = message[1] == 0;
        body = message[HeaderSize..];
    }

    /// <summary>What has not been read yet.</summary>
    public readonly ReadOnlySpan<byte> Rest => body[position..];

    public static InvalidDataException TooLarge() =>
        new($"the message is over the limit of {MaxMessageSize >> 20} MiB; make the images smaller, grey or compressed");

    public byte ReadByte() => Take(1)[0];

    public bool ReadBool() => ReadByte() != 0;

    public short ReadInt16() =>
        bigEndian ? BinaryPrimitives.ReadInt16BigEndian(Aligned(2)) : BinaryPrimitives.ReadInt16LittleEndian(Aligned(2));

    public int ReadInt32() =>
        bigEndian ? BinaryPrimitives.ReadInt32BigEndian(Aligned(4)) : BinaryPrimitives.ReadInt32LittleEndian(Aligned(4));

    public long ReadInt64() =>
        bigEndian ? BinaryPrimitives.ReadInt64BigEndian(Aligned(8)) : BinaryPrimitives.ReadInt64LittleEndian(Aligned(8));

    public uint ReadUInt32() => (uint)ReadInt32();

    public float ReadSingle() => BitConverter.Int32BitsToSingle(ReadInt32());

    public double ReadDouble() => BitConverter.Int64BitsToDouble(ReadInt64());

    /// <summary>A <c>uint32</c> that counts pixels or bytes.</summary>
    public int ReadSize() => ReadInt32() is >= 0 and int size ? size : throw new InvalidDataException("a size is out of range");

    /// <summary>The length of a sequence whose elements take at least so many bytes each.</summary>
    public int ReadCount(int elementSize, int limit = int.MaxValue)
    {
        long count = ReadUInt32();
        if (count * elementSize > Rest.Length)
        {
            throw CutShort();
        }

        return count <= limit ? (int)count : throw new InvalidDataException($"a field has {count} elements; the limit is {limit}");
    }

    public ReadOnlySpan<byte> ReadBytes() => Take(ReadCount(1));

    /// <summary>A string's bytes without the closing zero: for comparing it with no allocation.</summary>
    public ReadOnlySpan<byte> ReadUtf8() => Take(ReadCount(1, MaxStringSize)).TrimEnd((byte)0);

    public string ReadString() => Encoding.UTF8.GetString(ReadUtf8());

    public string[] ReadStrings(int limit)
    {
        string[] strings = new string[ReadCount(4, limit)];
        for (int index = 0; index < strings.Length; index++)
        {
            strings[index] = ReadString();
        }

        return strings;
    }

    public double[] ReadDoubles(int count)
    {
        double[] values = new double[count];
        for (int index = 0; index < count; index++)
        {
            values[index] = ReadDouble();
        }

        return values;
    }

    public ReadOnlySpan<byte> Take(int size)
    {
        if (size > body.Length - position)
        {
            throw CutShort();
        }

        position += size;
        return body.Slice(position - size, size);
    }

    /// <summary>Skips padding, and takes the bytes of <paramref name="count"/> numbers of this size.</summary>
    public ReadOnlySpan<byte> Aligned(int size, int count = 1)
    {
        Take(count == 0 ? 0 : -position & (size - 1));
        return Take(size * count);
    }

    private static InvalidDataException CutShort() => new("the message is cut short");
}
