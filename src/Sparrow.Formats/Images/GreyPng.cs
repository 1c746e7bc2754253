using System.Buffers.Binary;
using System.IO.Hashing;
using Sparrow.Images;

namespace Sparrow.Formats.Images;

/// <summary>
/// Decodes the PNG files that recordings are made of: 8-bit grey, not interlaced. OpenCV takes as long for one as the odometry does.
/// Each image is valid until the next.
/// </summary>
internal sealed class GreyPng
{
    private const int SignatureBytes = 8;

    /// <summary>A chunk's length, type and checksum have four bytes each.</summary>
    private const int FieldBytes = 4;

    private readonly LibDeflate? inflater = LibDeflate.TryCreate();
    private readonly PngFilters filters = new();
    private byte[] compressed = [];
    private byte[] filtered = [];
    private byte[] pixels = [];

    /// <summary>
    /// The end of the header chunk: a depth of 8, grey, and the only methods of compression and filtering, with no interlace.
    /// </summary>
    private static ReadOnlySpan<byte> PlainGrey => [8, 0, 0, 0, 0];

    /// <param name="file">Its size has been checked against the limits.</param>
    /// <param name="width">As its header gives it.</param>
    /// <param name="height">Likewise.</param>
    /// <returns>Null for any other file, for a damaged one, and without libdeflate. A general decoder then has the last word.</returns>
    public GreyImage? TryDecode(ReadOnlySpan<byte> file, int width, int height)
    {
        bool isPng = file is [0x89, (byte)'P', (byte)'N', (byte)'G', _, _, _, _, ..];
        if (!isPng || inflater is null || Gather(file[SignatureBytes..]) is not int length)
        {
            return null;
        }

        // Each row begins with the number of its filter.
        Array.Resize(ref filtered, (width + 1) * height);
        Array.Resize(ref pixels, width * height);
        bool isSound = inflater.TryUnpack(compressed.AsSpan(0, length), filtered) && filters.TryUndo(filtered, pixels, width);
        return isSound ? new(width, height, pixels) : null;
    }

    /// <summary>Joins the data chunks.</summary>
    /// <returns>Their length.</returns>
    private int? Gather(ReadOnlySpan<byte> chunks)
    {
        compressed = compressed.Length < chunks.Length ? new byte[chunks.Length + chunks.Length / 2] : compressed;
        int length = 0;
        for (bool isFirst = true; TakeChunk(ref chunks) is { IsEmpty: false } chunk; isFirst = false)
        {
            ReadOnlySpan<byte> type = chunk[..FieldBytes];
            ReadOnlySpan<byte> content = chunk[FieldBytes..];
            if (isFirst ? !type.SequenceEqual("IHDR"u8) || !content.EndsWith(PlainGrey) : type.SequenceEqual("acTL"u8))
            {
                return null;
            }

            if (type.SequenceEqual("IEND"u8))
            {
                return length;
            }

            if (type.SequenceEqual("IDAT"u8))
            {
                content.CopyTo(compressed.AsSpan(length));
                length += content.Length;
            }
        }

        return null;
    }

    /// <returns>The next chunk's type and content; nothing if it is cut short or its checksum is wrong.</returns>
    private static ReadOnlySpan<byte> TakeChunk(scoped ref ReadOnlySpan<byte> chunks)
    {
        if (!BinaryPrimitives.TryReadUInt32BigEndian(chunks, out uint length) || 3L * FieldBytes + length > chunks.Length)
        {
            return [];
        }

        ReadOnlySpan<byte> chunk = chunks.Slice(FieldBytes, FieldBytes + (int)length);
        uint checksum = BinaryPrimitives.ReadUInt32BigEndian(chunks[(FieldBytes + chunk.Length)..]);
        chunks = chunks[(2 * FieldBytes + chunk.Length)..];
        return Crc32.HashToUInt32(chunk) == checksum ? chunk : [];
    }
}
