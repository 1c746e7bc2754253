using System.Text;
using System.Text.RegularExpressions;

namespace Sparrow.Formats.Images;

/// <summary>
/// What an encoded image says of itself. OpenCV would allocate gigabytes for a small file that claims them, and fills the
/// rest of a truncated JPEG with grey, so both are checked before it sees the bytes.
/// </summary>
internal readonly partial record struct ImageHeader(long Width, long Height, bool IsWhole = true)
{
    /// <summary>The fields of every fixed header lie within this many bytes.</summary>
    private const int ShortestFile = 26;

    /// <summary>How far into a PNM file its size is looked for, past any comments.</summary>
    private const int PnmHeaderBytes = 1024;

    /// <summary>Null unless the bytes start as a PNG, JPEG, BMP, PNM or TIFF file does. A size that is not found is 0×0.</summary>
    public static ImageHeader? Of(ReadOnlySpan<byte> file) => file.Length < ShortestFile ? null : file switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => OfPng(file),
        [0xFF, 0xD8, ..] => OfJpeg(file),
        [(byte)'B', (byte)'M', ..] => OfBmp(file),
        [(byte)'P', >= (byte)'1' and <= (byte)'6', ..] => OfPnm(file),
        [(byte)'I', (byte)'I', 42, 0, ..] => OfTiff(file, bigEndian: false),
        [(byte)'M', (byte)'M', 0, 42, ..] => OfTiff(file, bigEndian: true),
        _ => null,
    };

    private static ImageHeader OfPng(ReadOnlySpan<byte> file) => new(
        Width: Read(file, at: 16, bytes: 4),
        Height: Read(file, at: 20, bytes: 4),
        IsWhole: file.LastIndexOf("\0\0\0\0IEND"u8) > 0);

    /// <summary>A negative height means that the rows run from the top.</summary>
    private static ImageHeader OfBmp(ReadOnlySpan<byte> file) => new(
        Width: Read(file, at: 18, bytes: 4, bigEndian: false),
        Height: Math.Abs((long)(int)Read(file, at: 22, bytes: 4, bigEndian: false)));

    /// <summary>Walks the segments, each 0xFF, a marker and a length, to the start of the frame.</summary>
    private static ImageHeader OfJpeg(ReadOnlySpan<byte> file)
    {
        const byte Fill = 0xFF;
        const byte EndOfImage = 0xD9;
        const int FrameHeaderBytes = 9;
        int at = 2;
        while (at + FrameHeaderBytes < file.Length && file[at] == Fill)
        {
            byte marker = file[at + 1];
            bool isStartOfFrame = marker is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC);
            if (isStartOfFrame)
            {
                return new(
                    Width: Read(file, at + 7, bytes: 2),
                    Height: Read(file, at + 5, bytes: 2),
                    IsWhole: file[at..].LastIndexOf([Fill, EndOfImage]) > 0);
            }

            at += marker == Fill ? 1 : 2 + (int)Read(file, at + 2, bytes: 2);
        }

        return default;
    }

    private static ImageHeader OfPnm(ReadOnlySpan<byte> file) =>
        PnmSize().Match(Encoding.Latin1.GetString(file[..Math.Min(file.Length, PnmHeaderBytes)])) is { Success: true } size
            ? new(long.Parse(size.Groups[1].ValueSpan, provider: null), long.Parse(size.Groups[2].ValueSpan, provider: null))
            : default;

    private static ImageHeader OfTiff(ReadOnlySpan<byte> file, bool bigEndian)
    {
        const int WidthTag = 256;
        const int HeightTag = 257;
        const int ShortType = 3;
        const int EntryBytes = 12;
        long directory = Read(file, at: 4, bytes: 4, bigEndian);
        long entries = Read(file, directory, bytes: 2, bigEndian);
        long width = 0;
        long height = 0;
        for (long entry = 0; entry < entries; entry++)
        {
            long at = directory + 2 + entry * EntryBytes;
            long tag = Read(file, at, bytes: 2, bigEndian);
            long type = Read(file, at + 2, bytes: 2, bigEndian);
            long value = Read(file, at + 8, bytes: type == ShortType ? 2 : 4, bigEndian);
            if (tag == WidthTag)
            {
                width = Math.Max(width, value);
            }
            else if (tag == HeightTag)
            {
                height = Math.Max(height, value);
            }
        }

        return new(width, height, width > 0 && height > 0);
    }

    /// <summary>An unsigned number, or 0 beyond the end of the file.</summary>
    private static long Read(ReadOnlySpan<byte> file, long at, int bytes, bool bigEndian = true)
    {
        if (at + bytes > file.Length)
        {
            return 0;
        }

        long value = 0;
        for (int index = 0; index < bytes; index++)
        {
            value = (value << 8) | file[(int)at + (bigEndian ? index : bytes - 1 - index)];
        }

        return value;
    }

    [GeneratedRegex(@"^P.(?>\s|#[^\n]*)+([0-9]{1,10})(?>\s|#[^\n]*)+([0-9]{1,10})\s")]
    private static partial Regex PnmSize();
}
