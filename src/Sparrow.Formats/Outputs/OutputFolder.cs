namespace Sparrow.Formats.Outputs;

/// <summary>A folder whose files appear whole or not at all.</summary>
internal sealed class OutputFolder
{
    /// <summary>Makes the folder and tries it, so that a bad one is found before the work and not after.</summary>
    public OutputFolder(string location)
    {
        Location = location.Length > 0 ? location : throw new InputException("the output folder", "has an empty name");
        Guard(() =>
        {
            Directory.CreateDirectory(location);
            OpenScratch().Dispose();
        });
    }

    public string Location { get; }

    public static Action<Stream> Bytes(byte[] content) => stream => stream.Write(content);

    /// <summary>A file with no name, of which nothing is left however the process ends.</summary>
    public FileStream OpenScratch()
    {
        string path = TemporaryPath();
        FileStream stream = new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 1 << 16);
        File.Delete(path);
        return stream;
    }

    /// <summary>Writes every file under a temporary name, and renames them only when all are on the disk.</summary>
    public void Write(params (string Name, Action<Stream> Write)[] files) => Guard(() =>
    {
        if (files.Select(file => Path.Join(Location, file.Name)).FirstOrDefault(Directory.Exists) is string folder)
        {
            throw new InputException(folder, "is a folder, where a file must go");
        }

        string[] drafts = [.. files.Select(_ => TemporaryPath())];
        try
        {
            foreach (((string _, Action<Stream> write), string draft) in files.Zip(drafts))
            {
                using FileStream stream = File.Create(draft);
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            foreach (((string name, Action<Stream> _), string draft) in files.Zip(drafts))
            {
                File.Move(draft, Path.Join(Location, name), overwrite: true);
            }
        }
        finally
        {
            Array.ForEach(drafts, File.Delete);
        }
    });

    private string TemporaryPath() => Path.Join(Location, $".sparrow-{Path.GetRandomFileName()}");

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Location, $"cannot be written to: {error.Message}", error);
        }
    }
}
