using Sparrow.Geometry;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary>The small messages that others are made of. Stamps are nanoseconds.</summary>
internal static class CommonFields
{
    /// <summary>In nanoseconds.</summary>
    public const long Second = 1_000_000_000;

    public static long ReadStamp(this ref CdrReader reader) => reader.ReadInt32() * Second + reader.ReadUInt32();

    /// <summary>Reads a <c>std_msgs/Header</c> whose frame is of no interest.</summary>
    public static long ReadHeaderStamp(this ref CdrReader reader)
    {
        long stamp = reader.ReadStamp();
        reader.ReadUtf8();
        return stamp;
    }

    /// <summary>Reads a <c>geometry_msgs/Pose</c> or <c>Transform</c>.</summary>
    public static Pose ReadPose(this ref CdrReader reader)
    {
        Vector3d translation = new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        Rotation rotation = new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        Pose pose = new(rotation.Normalized(), translation);
        return pose.IsFinite && pose.Rotation != default
            ? pose
            : throw new InvalidDataException("a pose is not finite, or its quaternion is zero");
    }

    public static void WriteStamp(this CdrWriter writer, long stamp)
    {
        // Before 1970 too, the nanoseconds count forward.
        long seconds = Math.DivRem(stamp, Second, out long nanoseconds);
        writer.WriteInt32((int)(nanoseconds < 0 ? seconds - 1 : seconds));
        writer.WriteInt32((int)(nanoseconds < 0 ? nanoseconds + Second : nanoseconds));
    }

    public static void WriteHeader(this CdrWriter writer, long stamp, string frame)
    {
        writer.WriteStamp(stamp);
        writer.WriteString(frame);
    }

    public static void WriteVector(this CdrWriter writer, Vector3d vector) => writer.WriteDoubles(vector.X, vector.Y, vector.Z);

    public static void WritePose(this CdrWriter writer, Pose pose)
    {
        writer.WriteVector(pose.Translation);
        writer.WriteDoubles(pose.Rotation.X, pose.Rotation.Y, pose.Rotation.Z, pose.Rotation.W);
    }
}
