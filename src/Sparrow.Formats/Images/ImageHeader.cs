using System.Text;
using System.Text.RegularExpressions;

namespace Sparrow.Formats.Images;

/// <summary>
/// What an encoded image says of itself. OpenCV would allocate gigabytes for a small file that claims them, and fills the
/// rest of a truncated JPEG with grey, so both are checked before it sees the bytes.
/// </summary>
internal readonly partial record struct ImageHeader(long Width, long Height, bool IsWhole = true)
{
    /// <summary>Null unless the bytes start as a PNG, JPEG, BMP, PNM or TIFF file does.</summary>
    public static ImageHeader? Of(ReadOnlySpan<byte> file) => file.Length < 26 ? null : file switch
    {
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => new(Read(file, 16, 4), Read(file, 20, 4), file.LastIndexOf("\0\0\0\0IEND"u8) > 0),
        [0xFF, 0xD8, ..] => OfJpeg(file),
        [(byte)'B', (byte)'M', ..] => new(Read(file, 18, 4, bigEndian: false), Math.Abs((long)(int)Read(file, 22, 4, bigEndian: false))),
        [(byte)'P', >= (byte)'1' and <= (byte)'6', ..] => OfPnm(file),
        [(byte)'I', (byte)'I', 42, 0, ..] or [(byte)'M', (byte)'M', 0, 42, ..] => OfTiff(file, bigEndian: file[0] == 'M'),
        _ => null,
    };

    private static ImageHeader OfJpeg(ReadOnlySpan<byte> file)
    {
        for (int at = 2; at + 9 < file.Length && file[at] == 0xFF; at += file[at + 1] == 0xFF ? 1 : 2 + (int)Read(file, at + 2, 2))
        {
            bool isStartOfFrame = file[at + 1] is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC);
            if (isStartOfFrame)
            {
                return new(Read(file, at + 7, 2), Read(file, at + 5, 2), file[at..].LastIndexOf([(byte)0xFF, (byte)0xD9]) > 0);
            }
        }

        return default;
    }

    private static ImageHeader OfPnm(ReadOnlySpan<byte> file) =>
        PnmSize().Match(Encoding.Latin1.GetString(file[..Math.Min(file.Length, 1024)])) is { Success: true } size
            ? new(long.Parse(size.Groups[1].ValueSpan, provider: null), long.Parse(size.Groups[2].ValueSpan, provider: null))
            : default;

    private static ImageHeader OfTiff(ReadOnlySpan<byte> file, bool bigEndian)
    {
        const int WidthTag = 256, HeightTag = 257, ShortType = 3, EntryBytes = 12;
        long directory = Read(file, 4, 4, bigEndian), width = 0, height = 0;
        for (long entry = 0; entry < Read(file, directory, 2, bigEndian); entry++)
        {
            long at = directory + 2 + entry * EntryBytes, tag = Read(file, at, 2, bigEndian);
            long value = Read(file, at + 8, Read(file, at + 2, 2, bigEndian) == ShortType ? 2 : 4, bigEndian);
            (width, height) = (tag == WidthTag ? Math.Max(width, value) : width, tag == HeightTag ? Math.Max(height, value) : height);
        }

        return new(width, height, width > 0 && height > 0);
    }

    /// <summary>An unsigned number, or 0 beyond the end of the file.</summary>
    private static long Read(ReadOnlySpan<byte> file, long at, int bytes, bool bigEndian = true)
    {
        long value = 0;
        for (int index = 0; index < bytes && at + bytes <= file.Length; index++)
        {
            value = (value << 8) | file[(int)at + (bigEndian ? index : bytes - 1 - index)];
        }

        return value;
    }

    [GeneratedRegex(@"^P.(?>\s|#[^\n]*)+([0-9]{1,10})(?>\s|#[^\n]*)+([0-9]{1,10})\s")]
    private static partial Regex PnmSize();
}
