using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>An IMU's readings as <c>seconds wx wy wz ax ay az</c>.</summary>
internal static class ImuFile
{
    public static IEnumerable<InertialReading> Read(string path) => TextFile.Read(path, Limits.TableFileBytes).Rows().Select(row =>
        row.NumbersFrom(1) is [double wx, double wy, double wz, double ax, double ay, double az]
            ? new InertialReading(row.Seconds(0), new(wx, wy, wz), new(ax, ay, az))
            : throw row.Error($"expected 'seconds wx wy wz ax ay az', found {row.Fields.Length} field(s)"));
}
