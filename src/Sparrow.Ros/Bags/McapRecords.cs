using System.IO.Hashing;

namespace Sparrow.Ros.Bags;

/// <summary>The kinds of MCAP record that matter here.</summary>
internal enum McapOpcode : byte
{
    /// <summary>Not a record: what a file system leaves where data never reached the disk.</summary>
    Invalid = 0,
    Footer = 0x02,
    Schema = 0x03,
    Channel = 0x04,
    Message = 0x05,
    Chunk = 0x06,
    Statistics = 0x0B,
}

/// <summary>A record, valid until the next is read.</summary>
internal readonly record struct McapRecord(McapOpcode Opcode, ArraySegment<byte> Content);

/// <summary>Reads an MCAP stream from the front, with its chunks unpacked. That needs no index, which a file cut short lacks.</summary>
/// <param name="stream">Positioned at a record.</param>
/// <param name="damaged">Told what is wrong, in a few words.</param>
internal sealed class McapRecords(Stream stream, Action<string> damaged)
{
    /// <summary>The largest record, packed or unpacked, in bytes.</summary>
    public const int MaxSize = 512 << 20;

    /// <summary>An opcode and a length.</summary>
    public const int HeadSize = 9;

    private const string CutShort = "is cut short; using the messages that are whole";

    private readonly ReadBuffer record = new();
    private readonly ReadBuffer unpacked = new();

    public IEnumerable<McapRecord> Read()
    {
        while (NextHead() is (McapOpcode opcode, int size) && opcode != McapOpcode.Footer)
        {
            bool whole = record.Fill(stream, size);
            if (record.IsOutOfMemory)
            {
                damaged($"has a record of {size >> 20} MiB, which does not fit into memory; using the messages before it");
                yield break;
            }

            if (opcode == McapOpcode.Chunk)
            {
                McapFields chunk = new(Unpack(whole));
                while (NextIn(ref chunk, whole) is McapRecord inner)
                {
                    yield return inner;
                }
            }
            else if (whole)
            {
                yield return new(opcode, record.Content);
            }

            if (!whole)
            {
                damaged(CutShort);
                yield break;
            }
        }
    }

    private (McapOpcode Opcode, int Size)? NextHead()
    {
        if (!record.Fill(stream, HeadSize) || record.Content[0] == (byte)McapOpcode.Invalid)
        {
            damaged(CutShort);
            return null;
        }

        McapFields head = new(record.Content);
        McapOpcode opcode = (McapOpcode)head.Byte();
        ulong size = head.UInt64();
        if (size > MaxSize)
        {
            damaged($"has a record over the limit of {MaxSize >> 20} MiB; using the messages before it");
            return null;
        }

        return (opcode, (int)size);
    }

    private McapRecord? NextIn(ref McapFields chunk, bool whole)
    {
        try
        {
            return chunk.Rest.Count == 0 ? null : new((McapOpcode)chunk.Byte(), chunk.Take(chunk.UInt64()));
        }
        catch (InvalidDataException)
        {
            damaged(whole ? "has a damaged chunk, whose rest is skipped" : CutShort);
            return null;
        }
    }

    /// <summary>The records of the chunk just read: none if it is damaged, and as many as there are if it is cut short.</summary>
    private ArraySegment<byte> Unpack(bool whole)
    {
        try
        {
            McapFields chunk = new(record.Content);
            chunk.UInt64(); // message_start_time
            chunk.UInt64(); // message_end_time
            ulong size = chunk.UInt64();
            uint crc = chunk.UInt32();
            string compression = chunk.Name();
            ulong packedSize = chunk.UInt64();
            ArraySegment<byte> records = Decompress(whole ? chunk.Take(packedSize) : chunk.Rest, compression, size);
            bool intact = !whole || ((ulong)records.Count == size && (crc == 0 || crc == Crc32.HashToUInt32(records)));
            return intact ? records : throw new InvalidDataException("its size or checksum is wrong");
        }
        catch (InvalidDataException error)
        {
            damaged(whole ? $"a chunk is skipped: {error.Message}" : CutShort);
            return ArraySegment<byte>.Empty;
        }
    }

    private ArraySegment<byte> Decompress(ArraySegment<byte> packed, string compression, ulong size)
    {
        if (compression is not ("zstd" or "lz4"))
        {
            return compression == "" ? packed : throw new InvalidDataException("its compression is neither zstd nor lz4");
        }

        ArraySegment<byte> records = size <= MaxSize
            ? unpacked.Unpack(packed, compression, (int)size)
            : throw new InvalidDataException($"it is over the limit of {MaxSize >> 20} MiB");
        return unpacked.IsOutOfMemory ? throw new InvalidDataException($"its {size >> 20} MiB do not fit into memory") : records;
    }
}
