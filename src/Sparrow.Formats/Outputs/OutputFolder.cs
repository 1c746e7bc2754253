using Microsoft.Extensions.Logging;

namespace Sparrow.Formats.Outputs;

/// <summary>A folder whose files appear whole or not at all.</summary>
internal sealed partial class OutputFolder
{
    /// <summary>Sixteen times the default, for fewer calls to the system.</summary>
    private const int BufferBytes = 1 << 16;

    /// <summary>Makes the folder and tries it, so that a bad one is found before the work and not after.</summary>
    public OutputFolder(string location)
    {
        if (location.Length == 0)
        {
            throw new InputException("the output folder", "has an empty name");
        }

        Location = location;
        Guard(() =>
        {
            Directory.CreateDirectory(location);
            using FileStream trial = OpenScratch();
            trial.WriteByte(0);
        });
    }

    public string Location { get; }

    public static Action<Stream> Bytes(byte[] content) => stream => stream.Write(content);

    /// <summary>Says why writing failed. The system's own words for a full disk would name a temporary file.</summary>
    public InputException Refusal(Exception error) => new(
        Location,
        Disk.IsFull(error)
            ? "the disk is full; make room on it, or choose another folder. Earlier outputs are kept"
            : $"cannot be written to: {error.Message}",
        error);

    /// <summary>A file with no name, of which nothing is left however the process ends.</summary>
    public FileStream OpenScratch()
    {
        string path = TemporaryPath();
        FileStream stream = new(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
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
            for (int index = 0; index < files.Length; index++)
            {
                using FileStream stream = File.Create(drafts[index], BufferBytes);
                files[index].Write(stream);
                stream.Flush(flushToDisk: true);
            }

            for (int index = 0; index < files.Length; index++)
            {
                File.Move(drafts[index], Path.Join(Location, files[index].Name), overwrite: true);
            }
        }
        finally
        {
            Array.ForEach(drafts, File.Delete);
        }
    });

    /// <summary>Draws and writes a picture. Call it after the files that matter: if it fails, that is only a warning.</summary>
    /// <returns>Whether the picture was written. If not, an earlier one is removed, since it shows other results.</returns>
    public bool TryWritePicture(string name, Func<byte[]> draw, ILogger logger)
    {
        string path = Path.Join(Location, name);
        try
        {
            Guard(() => File.Delete(path));
            Write((name, Bytes(draw())));
            return true;
        }
        catch (Exception error)
        {
            // The drawing library has native parts, and states no list of what it throws.
            LogNoPicture(logger, path, error.GetBaseException().Message.Split('\n')[0]);
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Path}: could not be drawn; the other files are saved ({Cause})")]
    private static partial void LogNoPicture(ILogger logger, string path, string cause);

    private string TemporaryPath() => Path.Join(Location, $".sparrow-{Path.GetRandomFileName()}");

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal(error);
        }
    }
}
