using K4os.Compression.LZ4.Streams;
using ZstdSharp;

namespace Sparrow.Ros.Bags;

/// <summary>Reusable memory that grows with what a stream really delivers, never with a length that a damaged file states.</summary>
internal sealed class ReadBuffer
{
    private const int FirstSize = 1 << 16;

    private byte[] bytes = new byte[FirstSize];
    private int length;

    public static ReadOnlySpan<byte> ZstdMagic => [0x28, 0xB5, 0x2F, 0xFD];

    /// <summary>What the last call read, valid until the next.</summary>
    public ArraySegment<byte> Content => new(bytes, 0, length);

    /// <summary>Whether the last call failed for lack of memory. Nothing of it is kept then.</summary>
    public bool IsOutOfMemory { get; private set; }

    /// <summary>Reads so many bytes. False if the stream ends or is damaged first; what came before is kept.</summary>
    public bool Fill(Stream stream, int count)
    {
        try
        {
            length = 0;
            IsOutOfMemory = false;
            while (length < count)
            {
                if (length == bytes.Length)
                {
                    Array.Resize(ref bytes, (int)Math.Min(2L * length, count));
                }

                int read = stream.Read(bytes, length, Math.Min(count, bytes.Length) - length);
                if (read <= 0)
                {
                    return false;
                }

                length += read;
            }

            return true;
        }
        catch (Exception error) when (error is IOException or InvalidDataException or ZstdException)
        {
            return false;
        }
        catch (OutOfMemoryException)
        {
            // A container may allow less than the format's limits do, and a few kilobytes can unpack to those.
            bytes = new byte[FirstSize];
            length = 0;
            IsOutOfMemory = true;
            return false;
        }
    }

    /// <summary>Reads at most so many bytes of what was compressed with <c>zstd</c> or <c>lz4</c>, up to the first damage.</summary>
    public ArraySegment<byte> Unpack(ArraySegment<byte> packed, string compression, int count)
    {
        using MemoryStream source = new(packed.Array!, packed.Offset, packed.Count, writable: false);
        using Stream unpacked = compression == "lz4" ? LZ4Stream.Decode(source, interactive: true) : new DecompressionStream(source);
        try
        {
            Fill(unpacked, count);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or NotImplementedException)
        {
            // The LZ4 library's ways of saying that the data is bad.
        }

        return Content;
    }
}
