namespace Sparrow.Formats;

/// <summary>Reads the user's files, and says in one line why one cannot be read.</summary>
internal static class InputFile
{
    public static byte[] Read(string path, long limit)
    {
        if (!File.Exists(path))
        {
            throw new InputException(path, Directory.Exists(path) ? "is a folder, where a file is needed" : "no such file");
        }

        try
        {
            using FileStream stream = File.OpenRead(path);
            Limits.CheckFileSize(path, stream.CanSeek ? stream.Length : 0, limit);
            return Read(stream, path, limit);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Counts as it reads, since pipes state no length and archives may state a false one.</summary>
    public static byte[] Read(Stream stream, string source, long limit)
    {
        using MemoryStream content = new(stream.CanSeek ? (int)Math.Min(stream.Length, limit) : 0);
        Span<byte> chunk = stackalloc byte[16384];
        int count = stream.Read(chunk);
        while (count > 0)
        {
            Limits.CheckFileSize(source, content.Length + count, limit);
            content.Write(chunk[..count]);
            count = stream.Read(chunk);
        }

        return content.Length == content.Capacity ? content.GetBuffer() : content.ToArray();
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
