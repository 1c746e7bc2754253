using System.IO.Hashing;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Places;

namespace Sparrow.Formats.Maps;

/// <summary>Writes a map into a new database. <see cref="MapFile"/> makes that safe.</summary>
internal static class MapWriter
{
    /// <param name="path">An empty file, or none.</param>
    /// <param name="map">With at least one place.</param>
    /// <exception cref="SqliteException">The file cannot be written.</exception>
    public static void Write(string path, SavedMap map)
    {
        using SqliteConnection connection = MapFormat.Connect(path, isReadOnly: false);
        connection.Open();

        // A draft that is cut short is thrown away, so it needs no journal.
        Execute(connection, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
        Execute(connection, $"PRAGMA application_id = {MapFormat.ApplicationId}; PRAGMA user_version = {MapFormat.Version}");
        Crc32 checksum = new();
        Fill(connection, MapFormat.Places, map.Places.Select(Row), checksum);
        Fill(connection, MapFormat.Claims, map.Constraints.Select(Row), checksum);
        Fill(connection, MapFormat.Links, map.Links.Select(Row), checksum);
        Fill(connection, MapFormat.Site, [[(long)map.Origin]], checksum);
        Fill(connection, MapFormat.Checksum, [[(long)checksum.GetCurrentHashAsUInt32()]], checksum);
        Execute(connection, "COMMIT");
    }

    private static void Execute(SqliteConnection connection, string sql)
    {
        using SqliteCommand command = new(sql, connection);
        command.ExecuteNonQuery();
    }

    private static void Fill(SqliteConnection connection, MapTable table, IEnumerable<object?[]> rows, Crc32 checksum)
    {
        Execute(connection, table.Definition);
        string[] names = [.. Enumerable.Range(0, table.Width + 1).Select(column => $"$v{column}")];
        using SqliteCommand insert = new($"INSERT INTO {table.Name} VALUES ({string.Join(", ", names)})", connection);
        insert.Parameters.AddRange(names.Select(name => new SqliteParameter { ParameterName = name }));
        foreach ((int id, object?[] row) in rows.Index())
        {
            checksum.Append(row);
            insert.Parameters[0].Value = id;
            for (int column = 0; column < row.Length; column++)
            {
                insert.Parameters[column + 1].Value = row[column] ?? DBNull.Value;
            }

            insert.ExecuteNonQuery();
        }
    }

    private static object?[] Row(SavedPlace place)
    {
        Pinhole? camera = place.Appearance?.Camera;
        return
        [
            .. Values(place.MapFromCamera), (long)place.Piece, place.IsMetric ? 1L : 0L, place.InverseDepth,
            place.Up?.X, place.Up?.Y, place.Up?.Z,
            (long?)camera?.Width, (long?)camera?.Height, camera?.Fx, camera?.Fy, camera?.Cx, camera?.Cy,
            place.Appearance is { } appearance ? Bytes(Array.ConvertAll(appearance.Features, StoredFeature.Of)) : null,
            Bytes(place.Points),
        ];
    }

    private static object?[] Row(SavedConstraint constraint) => [constraint.IsLoop ? 1L : 0L, (long)constraint.Evidence];

    private static object?[] Row(SavedLink link) =>
    [
        .. Values(link.FirstFromSecond.Mean), (long)link.First, (long)link.Second, (long?)link.Constraint,
        Bytes(link.FirstFromSecond.Covariance.ToRowMajorArray()),
    ];

    private static object?[] Values(Similarity pose)
    {
        Vector3d t = pose.Translation;
        Rotation q = pose.Rotation;
        return [t.X, t.Y, t.Z, q.X, q.Y, q.Z, q.W, pose.Scale];
    }

    private static byte[] Bytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
}
