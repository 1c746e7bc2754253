using System.Runtime.InteropServices;
using System.Text;

namespace Sparrow.Formats.Outputs;

/// <summary>A point cloud that MeshLab, CloudCompare, Open3D and PCL all show in grey.</summary>
internal static class PlyFile
{
    private const int PositionBytes = 3 * sizeof(float);
    private const int ColourBytes = 3;

    public static void Write(Stream stream, ReadOnlySpan<MapPoint> points)
    {
        stream.Write(Encoding.ASCII.GetBytes($"""
            ply
            format binary_little_endian 1.0
            element vertex {points.Length}
            property float x
            property float y
            property float z
            property uchar red
            property uchar green
            property uchar blue
            end_header

            """));
        Span<byte> vertex = stackalloc byte[PositionBytes + ColourBytes];
        foreach (MapPoint point in points)
        {
            MemoryMarshal.AsBytes([point.X, point.Y, point.Z]).CopyTo(vertex);
            vertex[PositionBytes..].Fill((byte)Math.Clamp(point.Intensity, 0, 255));
            stream.Write(vertex);
        }
    }
}
