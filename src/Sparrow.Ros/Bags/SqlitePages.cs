using System.Buffers.Binary;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Bags;

/// <summary>
/// Finds the messages of a damaged SQLite file by looking at every page. SQLite itself reaches rows only through its tree,
/// whose inner pages are written later than the rows that they lead to, so one cut can hide any number of whole messages.
/// The layout is that of https://sqlite.org/fileformat2.html.
/// </summary>
internal sealed class SqlitePages : IDisposable
{
    /// <summary>The first byte of a page that holds rows.</summary>
    private const byte TableLeaf = 0x0D;

    // Offsets and sizes in bytes.
    private const int PageSizeOffset = 16;
    private const int ReservedSizeOffset = 20;
    private const int CellCountOffset = 3;
    private const int LeafHeadSize = 8;
    private const int PageNumberSize = 4;

    /// <summary>A blob's serial type is this plus twice its size.</summary>
    private const int EmptyBlobType = 12;

    private readonly FileStream file;
    private readonly int pageSize;
    private readonly int usableSize;
    private readonly long[] leaves;

    /// <param name="path">A file whose header SQLite has accepted.</param>
    public SqlitePages(string path)
    {
        file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        byte[] header = new byte[ReservedSizeOffset + 1];
        file.ReadExactly(header);

        // Big-endian, where 1 stands for 65,536. Every other size has a low byte of zero.
        pageSize = header[PageSizeOffset] << 8 | header[PageSizeOffset + 1] << 16;
        usableSize = pageSize - header[ReservedSizeOffset];
        leaves = [.. FindLeaves().OrderBy(leaf => leaf.FirstId).Select(leaf => leaf.Number)];
    }

    /// <summary>The topic of each row.</summary>
    public IEnumerable<long> Topics() => Rows().Select(row => row.Topic);

    /// <summary>The whole messages of some topics, in the order of recording.</summary>
    public IEnumerable<BagMessage> Read(long[] topics)
    {
        using MemoryStream data = new();
        byte[] page = new byte[pageSize];
        foreach (Row row in Rows().Where(row => topics.Contains(row.Topic)))
        {
            data.SetLength(0);
            data.Write(row.Start);

            // What does not fit into its leaf is in a chain of pages, each of which begins with the number of the next.
            long next = row.Overflow;
            while (data.Length < row.Size && Load(next, page))
            {
                data.Write(page, PageNumberSize, usableSize - PageNumberSize);
                next = BinaryPrimitives.ReadUInt32BigEndian(page);
            }

            if (data.Length >= row.Size)
            {
                yield return new(row.Time, new(data.GetBuffer(), 0, row.Size));
            }
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>Seven bits a byte, the highest first. No number in a bag needs the ninth byte that SQLite allows.</summary>
    private static long Varint(byte[] page, ref int at)
    {
        long value = 0;
        int end = Math.Min(at + 8, page.Length);
        while (at < end)
        {
            value = value << 7 | (page[at] & 0x7FL);
            if (page[at++] < 0x80)
            {
                return value;
            }
        }

        return -1;
    }

    /// <summary>The value of a column of one of the integer types, of which the last two stand for 0 and 1 themselves.</summary>
    private static long Integer(byte[] page, ref int at, long type)
    {
        long value = type == 9 ? 1 : 0;
        long size = type switch { 5 => 6, 6 => 8, 8 or 9 => 0, _ => type };
        long end = Math.Min(at + size, page.Length);
        while (at < end)
        {
            value = value << 8 | page[at++];
        }

        return value;
    }

    private static bool IsInteger(long type) => type is (>= 1 and <= 6) or 8 or 9;

    private bool Load(long number, byte[] page) =>
        number > 1 && RandomAccess.Read(file.SafeFileHandle, page, (number - 1) * pageSize) == pageSize;

    private IEnumerable<(long Number, long FirstId)> FindLeaves()
    {
        byte[] page = new byte[pageSize];
        long pages = file.Length / pageSize;

        // The first page holds the schema.
        for (long number = 2; number <= pages; number++)
        {
            if (Load(number, page) && page[0] == TableLeaf && RowsOf(page).FirstOrDefault() is Row first)
            {
                yield return (number, first.Id);
            }
        }
    }

    private IEnumerable<Row> Rows()
    {
        byte[] page = new byte[pageSize];
        return leaves.Where(number => Load(number, page)).SelectMany(_ => RowsOf(page));
    }

    private IEnumerable<Row> RowsOf(byte[] leaf)
    {
        int UInt16(int at) => BinaryPrimitives.ReadUInt16BigEndian(leaf.AsSpan(at));
        int cells = Math.Min(UInt16(CellCountOffset), (pageSize - LeafHeadSize) / 2);
        return Enumerable.Range(0, cells).Select(cell => Parse(leaf, UInt16(LeafHeadSize + 2 * cell))).OfType<Row>();
    }

    /// <summary>A cell's row, if its columns are those of the table of messages: its id, two integers and a blob.</summary>
    private Row? Parse(byte[] leaf, int at)
    {
        long payload = Varint(leaf, ref at);
        long id = Varint(leaf, ref at);
        int start = at;
        long headSize = Varint(leaf, ref at);
        long keyType = Varint(leaf, ref at);
        long topicType = Varint(leaf, ref at);
        long timeType = Varint(leaf, ref at);
        long blobType = Varint(leaf, ref at);
        bool isBlob = blobType >= EmptyBlobType && blobType % 2 == 0;
        if (at != start + headSize || keyType != 0 || !IsInteger(topicType) || !IsInteger(timeType) || !isBlob)
        {
            return null;
        }

        long topic = Integer(leaf, ref at, topicType);
        long time = Integer(leaf, ref at, timeType);
        long size = (blobType - EmptyBlobType) / 2;
        int end = start + SizeInLeaf(payload);
        bool overflows = end < start + payload;
        bool fitsLeaf = end >= at && end + (overflows ? PageNumberSize : 0) <= leaf.Length;
        if (size > CdrReader.MaxMessageSize || at + size != start + payload || !fitsLeaf)
        {
            return null;
        }

        long overflow = overflows ? BinaryPrimitives.ReadUInt32BigEndian(leaf.AsSpan(end)) : 0;
        return new(id, topic, time, (int)size, new(leaf, at, end - at), overflow);
    }

    /// <summary>
    /// A large row keeps so much in its leaf that the rest fills whole pages, or else a minimum. The bounds are the format's.
    /// </summary>
    private int SizeInLeaf(long payload)
    {
        int most = usableSize - 35;
        int least = (usableSize - 12) * 32 / 255 - 23;
        long remainder = least + (payload - least) % (usableSize - PageNumberSize);
        return (int)(payload <= most ? payload : remainder <= most ? remainder : least);
    }

    /// <summary>A message of a size, with as much of its start as its leaf holds, and the page that continues it.</summary>
    private sealed record Row(long Id, long Topic, long Time, int Size, ArraySegment<byte> Start, long Overflow);
}
