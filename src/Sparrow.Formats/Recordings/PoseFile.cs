using Sparrow.Formats.Text;
using Sparrow.Geometry;

namespace Sparrow.Formats.Recordings;

/// <summary>A pose at a time in nanoseconds.</summary>
internal readonly record struct StampedPose(long Stamp, Pose Pose);

/// <summary>Poses in the TUM format: <c>seconds x y z qx qy qz qw</c>.</summary>
internal static class PoseFile
{
    /// <summary>How far a quaternion's length may be from 1: enough for one typed to two decimals, such as 0.71.</summary>
    private const double QuaternionTolerance = 0.02;

    /// <summary>How far a matrix's columns may be from those of a rotation: likewise.</summary>
    private const double MatrixTolerance = 0.02;

    public static StampedPose[] Read(string path) => Read(TextFile.Read(path, Limits.TableFileBytes).Rows());

    public static StampedPose[] Read(IEnumerable<TextLine> rows) => [.. rows.Select(row => row.Fields.Length == 8
        ? new StampedPose(row.Seconds(0), ToPose(row.NumbersFrom(1), row.Source))
        : throw row.Error($"expected 'seconds x y z qx qy qz qw', found {row.Fields.Length} field(s)"))];

    /// <summary>A file of one pose, without a time.</summary>
    public static Pose ReadOne(string path)
    {
        TextFile file = TextFile.Read(path);
        TableColumns columns = TableColumns.Pose;
        (int[] places, int fieldCount) = columns.Arrange(file);
        return file.Lines().SkipWhile(columns.IsHeading).Take(2).ToArray() is [TextLine row] && row.Fields.Length == fieldCount
            ? ToPose(Array.ConvertAll(places, row.Number), row.Source)
            : throw new InputException(path, $"expected one line of '{columns.Form}'");
    }

    /// <summary>From the rows of a 3×4 or 4×4 matrix.</summary>
    public static Pose FromMatrix(double[] matrix, string source)
    {
        if (matrix is not ({ Length: 12 } or [_, _, _, _, _, _, _, _, _, _, _, _, 0, 0, 0, 1]))
        {
            throw new InputException(source, "expected a 4x4 matrix, row by row, whose last row is 0 0 0 1");
        }

        Vector3d Column(int index) => new(matrix[index], matrix[4 + index], matrix[8 + index]);
        Rotation rotation = Rotation.FromAxes(Column(0), Column(1), Column(2));
        return Enumerable.Range(0, 3).All(axis => (rotation.Column(axis) - Column(axis)).Length < MatrixTolerance)
            ? new(rotation, Column(3))
            : throw new InputException(source, "the matrix's upper left 3x3 is not a rotation");
    }

    public static Pose FromMatrix(YamlValue matrix) => FromMatrix(matrix.AllNumbers(), matrix.Source);

    /// <summary>From x y z qx qy qz qw.</summary>
    public static Pose ToPose(ReadOnlySpan<double> seven, string source)
    {
        Rotation q = new(seven[3], seven[4], seven[5], seven[6]);
        double length = Math.Sqrt(q.X * q.X + q.Y * q.Y + q.Z * q.Z + q.W * q.W);
        return Math.Abs(length - 1) < QuaternionTolerance
            ? new(q.Normalized(), new(seven[0], seven[1], seven[2]))
            : throw new InputException(source, $"the quaternion's length is {length:0.###}, not 1");
    }
}
