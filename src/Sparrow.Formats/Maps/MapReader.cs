using System.Buffers.Binary;
using System.IO.Hashing;
using Microsoft.Data.Sqlite;
using Sparrow.Places;

namespace Sparrow.Formats.Maps;

/// <summary>Reads a map file whole, or says why it cannot. It never changes the file.</summary>
internal static class MapReader
{
    // The places of these fields in SQLite's header, which is read first so that a foreign database is not even opened.
    private const int VersionOffset = 60;
    private const int ApplicationIdOffset = 68;
    private const int HeaderBytes = 100;

    /// <exception cref="InputException">The file is missing, foreign, newer or damaged.</exception>
    public static SavedMap Read(string path)
    {
        try
        {
            CheckHeader(path);
            using SqliteConnection connection = MapFormat.Connect(path, isReadOnly: true);
            connection.Open();
            CheckTables(connection);
            return Read(connection);
        }
        catch (Exception error) when (error is SqliteException or InvalidDataException)
        {
            throw new InputException(path, $"is a damaged map ({error.Message.TrimEnd('.')}); restore a copy, or build it anew", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot be read: {error.Message}", error);
        }
    }

    private static void CheckHeader(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                path, Directory.Exists(path) ? "is a folder, where a map file is needed" : "no such map; make one with map.mode:=build");
        }

        // A pipe or a device has no length either, and opening it might never return.
        FileInfo file = new(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path);
        Limits.CheckFileSize(path, file.Length, Limits.MapFileBytes);
        if (file.Length == 0)
        {
            throw new InputException(path, "is empty, and so no map; remove it, or name another file");
        }

        Span<byte> header = stackalloc byte[HeaderBytes];
        using FileStream stream = file.OpenRead();
        stream.ReadAtLeast(header, HeaderBytes, throwOnEndOfStream: false);
        if (!header.StartsWith(Sqlite.Magic)
            || BinaryPrimitives.ReadInt32BigEndian(header[ApplicationIdOffset..]) != MapFormat.ApplicationId)
        {
            throw new InputException(path, "is not a Sparrow map; name a file that map.mode:=build has made");
        }

        int version = BinaryPrimitives.ReadInt32BigEndian(header[VersionOffset..]);
        MapRow.Require(version >= 1, "its format version is not a valid one");
        if (version > MapFormat.Version)
        {
            throw new InputException(
                path, $"is a map of format version {version}, and this Sparrow reads up to {MapFormat.Version}; use a newer Sparrow");
        }
    }

    /// <summary>A view or a generated column under a table's name could make a query run for ever.</summary>
    private static void CheckTables(SqliteConnection connection)
    {
        foreach (MapTable table in MapFormat.Tables)
        {
            using SqliteCommand query = new("SELECT sql FROM sqlite_schema WHERE name = $name", connection);
            query.Parameters.AddWithValue("$name", table.Name);
            MapRow.Require(table.Definition.Equals(query.ExecuteScalar()), $"the table {table.Name} is missing or altered");
        }
    }

    private static SavedMap Read(SqliteConnection connection)
    {
        Crc32 checksum = new();
        SavedPlace[] places = [.. Rows(connection, MapFormat.Places, checksum).Select(row => row.ToPlace())];
        SavedConstraint[] constraints = [.. Rows(connection, MapFormat.Claims, checksum).Select(row => row.ToConstraint())];
        SavedLink[] links = [.. Rows(connection, MapFormat.Links, checksum).Select(row => row.ToLink(places.Length, constraints.Length))];
        int[] origins = [.. Rows(connection, MapFormat.Site, checksum).Select(row => row.Index(places.Length))];
        long[] sums = [.. Rows(connection, MapFormat.Checksum, new()).Select(row => row.Integer())];
        MapRow.Require(origins.Length == 1 && sums.SequenceEqual([checksum.GetCurrentHashAsUInt32()]), "its checksum does not match");
        return new(places, links, constraints, origins[0]);
    }

    private static IEnumerable<MapRow> Rows(SqliteConnection connection, MapTable table, Crc32 checksum)
    {
        using SqliteCommand query = new($"SELECT * FROM {table.Name} ORDER BY id", connection);
        using SqliteDataReader reader = query.ExecuteReader();
        for (long id = 0; reader.Read(); id++)
        {
            MapRow.Require(reader.GetInt64(0) == id, $"a row of {table.Name} is missing");
            object?[] values = [.. Enumerable.Range(1, table.Width).Select(column => reader.IsDBNull(column) ? null : reader[column])];
            checksum.Append(values);
            yield return new(values, $"row {id} of {table.Name}");
        }
    }
}
