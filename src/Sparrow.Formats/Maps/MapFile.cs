using Microsoft.Data.Sqlite;
using Sparrow.Places;

namespace Sparrow.Formats.Maps;

/// <summary>
/// The right to replace a map file. A map is written beside it and then renamed, so that a kill or a full disk leaves the earlier one.
/// </summary>
internal sealed class MapFile : IDisposable
{
    // Linux's EAGAIN, which .NET passes on as it is, and SQLite's SQLITE_FULL.
    private const int Locked = 11;
    private const int DatabaseFull = 13;

    private readonly string name;

    /// <summary>Where a link leads, so that the link itself stays.</summary>
    private readonly string target;

    /// <summary>Held open, so that two programs cannot extend one map and have the later save undo the earlier.</summary>
    private readonly FileStream lockFile;

    /// <summary>Makes the folder and tries it, so that a bad one is found before the drive and not after.</summary>
    /// <exception cref="InputException">The file cannot be replaced, or another program is building it.</exception>
    public MapFile(string path)
    {
        name = path;
        try
        {
            FileInfo file = new(path);
            target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target))
            {
                throw new InputException(path, "is a folder, where a map file is needed");
            }

            if (File.Exists(target) && new FileInfo(target).IsReadOnly)
            {
                throw new InputException(path, "is read-only, so it cannot be extended; use map.mode:=localize, or build on a copy");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            lockFile = new(Beside("lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal(error);
        }
    }

    public bool Exists => Path.Exists(target);

    /// <exception cref="InputException">It could not be written. The earlier map is as it was.</exception>
    public void Save(SavedMap map)
    {
        string draft = Beside("draft");
        try
        {
            try
            {
                // One may be left from a kill.
                File.Delete(draft);
                MapWriter.Write(draft, map);

                // What cannot be read back must never replace what can.
                MapReader.Read(draft);
                Commit(draft);
            }
            finally
            {
                File.Delete(draft);
            }
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or SqliteException or InvalidOperationException or InputException)
        {
            throw Refusal(error);
        }
    }

    public void Dispose() => lockFile.Dispose();

    private string Beside(string purpose) => Path.Join(Path.GetDirectoryName(target), $".{Path.GetFileName(target)}.{purpose}");

    /// <summary>The content must be on the disk before the name is, or a power cut could leave the name without it.</summary>
    private void Commit(string draft)
    {
        using (FileStream written = new(draft, FileMode.Open, FileAccess.ReadWrite))
        {
            written.Flush(flushToDisk: true);
        }

        if (Exists && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
        }

        File.Move(draft, target, overwrite: true);
    }

    private InputException Refusal(Exception error) => new(
        name,
        error switch
        {
            IOException { HResult: Locked } => "another Sparrow is building this map; stop it, or name another file",
            _ when Disk.IsFull(error) || error is SqliteException { SqliteErrorCode: DatabaseFull } =>
                "the disk is full; make room on it. An earlier map is kept",
            _ => $"cannot be written: {error.Message.TrimEnd('.')}. An earlier map is kept",
        },
        error);
}
