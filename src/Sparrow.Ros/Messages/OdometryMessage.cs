using Sparrow.Geometry;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary>A <c>nav_msgs/Odometry</c>: the pose of <paramref name="Child"/> in <paramref name="Frame"/>.</summary>
internal readonly record struct OdometryMessage(long Stamp, string Frame, string Child, Pose Pose)
{
    /// <summary>Reads a message up to its pose.</summary>
    public static OdometryMessage Read(ReadOnlySpan<byte> message, NamePool names)
    {
        CdrReader reader = new(message);
        return new(reader.ReadStamp(), names.Get(reader.ReadUtf8()), names.Get(reader.ReadUtf8()), reader.ReadPose());
    }

    public ReadOnlySpan<byte> Write(
        CdrWriter writer, Covariance poseCovariance = default, Twist velocity = default, Covariance velocityCovariance = default)
    {
        writer.Restart().WriteHeader(Stamp, Frame);
        writer.WriteString(Child);
        writer.WritePose(Pose);
        writer.WriteDoubles(poseCovariance);
        writer.WriteVector(velocity.Linear);
        writer.WriteVector(velocity.Angular);
        writer.WriteDoubles(velocityCovariance);
        return writer.Message;
    }
}
