using System.Runtime.InteropServices;
using Sparrow.Formats.Recordings;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary><c>sensor_msgs/PointCloud2</c> and <c>nav_msgs/Path</c>.</summary>
internal static class MapMessages
{
    /// <summary>The code of that type in <c>sensor_msgs/PointField</c>.</summary>
    private const byte Float32 = 7;

    /// <summary>In the order of <see cref="MapPoint"/>'s own fields, so that points are copied as they lie in memory.</summary>
    private static readonly string[] Fields = ["x", "y", "z", "intensity"];

    public static ReadOnlySpan<byte> WriteCloud(CdrWriter writer, long stamp, string frame, ReadOnlySpan<MapPoint> points)
    {
        int pointSize = Fields.Length * sizeof(float);
        writer.Restart().WriteHeader(stamp, frame);
        writer.WriteInt32(1); // height
        writer.WriteInt32(points.Length);
        writer.WriteInt32(Fields.Length);
        for (int index = 0; index < Fields.Length; index++)
        {
            writer.WriteString(Fields[index]);
            writer.WriteInt32(index * sizeof(float));
            writer.WriteByte(Float32);
            writer.WriteInt32(1); // count
        }

        writer.WriteBool(false); // is_bigendian
        writer.WriteInt32(pointSize);
        writer.WriteInt32(pointSize * points.Length);
        writer.WriteBytes(MemoryMarshal.AsBytes(points));
        writer.WriteBool(true); // is_dense
        return writer.Message;
    }

    /// <summary>A path through a sample of poses, and on to the latest if the sample does not end with that.</summary>
    public static ReadOnlySpan<byte> WritePath(
        CdrWriter writer, long stamp, string frame, ReadOnlySpan<StampedPose> sample, StampedPose? latest)
    {
        bool addsLatest = latest is not null && (sample.IsEmpty || sample[^1] != latest);
        writer.Restart().WriteHeader(stamp, frame);
        writer.WriteInt32(sample.Length + (addsLatest ? 1 : 0));
        foreach (StampedPose pose in sample)
        {
            WriteStampedPose(writer, frame, pose);
        }

        if (addsLatest)
        {
            WriteStampedPose(writer, frame, latest!.Value);
        }

        return writer.Message;
    }

    private static void WriteStampedPose(CdrWriter writer, string frame, StampedPose pose)
    {
        writer.WriteHeader(pose.Stamp, frame);
        writer.WritePose(pose.Pose);
    }
}
