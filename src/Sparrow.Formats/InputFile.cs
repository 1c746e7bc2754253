namespace Sparrow.Formats;

/// <summary>Reads the user's files, and says in one line why one cannot be read.</summary>
internal static class InputFile
{
    /// <summary>The least room for a file that states no length.</summary>
    private const int FirstBytes = 1 << 14;

    public static byte[] Read(string path, long limit)
    {
        byte[] buffer = [];
        return Read(path, limit, ref buffer).ToArray();
    }

    /// <summary>Reads into a buffer, which is replaced if it is too small, so that many files make no garbage.</summary>
    public static ReadOnlySpan<byte> Read(string path, long limit, scoped ref byte[] buffer)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, Directory.Exists(path) ? "is a folder, where a file is needed" : "no such file");
        }

        try
        {
            using FileStream stream = new(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
            Limits.CheckFileSize(path, stream.CanSeek ? stream.Length : 0, limit);
            return Read(stream, path, limit, ref buffer);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Counts as it reads, since pipes state no length and archives may state a false one.</summary>
    public static ReadOnlySpan<byte> Read(Stream stream, string source, long limit, scoped ref byte[] buffer)
    {
        int length = 0;
        int count;
        do
        {
            if (length == buffer.Length)
            {
                // A byte beyond the end shows whether there is more.
                long wanted = Math.Max(Math.Max(2L * length, FirstBytes), stream.CanSeek ? stream.Length : 0);
                Array.Resize(ref buffer, (int)Math.Min(wanted, limit) + 1);
            }

            count = stream.Read(buffer.AsSpan(length));
            length += count;
            Limits.CheckFileSize(source, length, limit);
        }
        while (count > 0);

        return buffer.AsSpan(0, length);
    }

    /// <summary>The first of these files or folders that exists in a folder, in any case of letters. A broken link counts.</summary>
    public static string? Find(string folder, params string[] names)
    {
        EnumerationOptions anyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };
        IEnumerable<string> Matches(string name) =>
            Directory.EnumerateFileSystemEntries(folder, name, anyCase).OrderDescending(StringComparer.Ordinal);
        return Directory.Exists(folder) ? names.SelectMany(Matches).FirstOrDefault() : null;
    }
}
