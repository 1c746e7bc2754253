using System.Text;

namespace Sparrow.Formats.Text;

/// <summary>Reads a text file of any length in parts of whole lines, so that hours of readings cost no memory.</summary>
internal static class LongTextFile
{
    /// <summary>In characters. It is the longest line too, and keeps a part off the heap of large objects.</summary>
    public const int PartLength = 1 << 15;

    public static IEnumerable<TextFile> Parts(string path)
    {
        using StreamReader reader = Guard(path, () => Open(path));
        char[] buffer = new char[PartLength];
        int kept = 0;
        int lines = 0;
        bool isAtEnd = false;
        while (!isAtEnd)
        {
            int length = kept + Guard(path, () => reader.ReadBlock(buffer, kept, buffer.Length - kept));
            isAtEnd = length < buffer.Length;
            int end = isAtEnd ? length : EndOfLastLine(buffer);
            if (end == 0 && !isAtEnd)
            {
                // A power cut leaves zeros where the end of a file never reached the disk.
                end = buffer[^1] == 0
                    ? length
                    : throw new InputException($"{path}, line {lines + 1}", $"is over the limit of {PartLength} characters");
            }

            TextFile part = TextFile.Clean(path, new(buffer, 0, end)) with { LinesBefore = lines };
            lines += part.Content.Count('\n');
            kept = length - end;
            Array.Copy(buffer, end, buffer, 0, kept);
            yield return part;
        }
    }

    /// <summary>A carriage return at the very end may be the first half of a line's end.</summary>
    private static int EndOfLastLine(ReadOnlySpan<char> text) => (text[^1] == '\r' ? text[..^1] : text).LastIndexOfAny('\n', '\r') + 1;

    private static StreamReader Open(string path)
    {
        FileStream stream = File.OpenRead(path);
        Span<byte> start = new byte[PartLength];
        start = start[..RandomAccess.Read(stream.SafeFileHandle, start, 0)];

        // Up to a line's end, so that no character is cut in two.
        Encoding guess = TextFile.GuessEncoding(start.LastIndexOf((byte)'\n') is > 3 and int end ? start[..end] : start);
        return new(stream, guess, detectEncodingFromByteOrderMarks: true);
    }

    private static T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new InputException(path, $"cannot be read: {error.Message}", error);
        }
    }
}
