using Sparrow.Geometry;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary>A <c>sensor_msgs/Imu</c>, without its orientation, which is only a filter's opinion of the same readings.</summary>
/// <param name="Stamp">In nanoseconds.</param>
/// <param name="Frame">The IMU's frame in TF.</param>
/// <param name="AngularVelocity">In radians a second.</param>
/// <param name="SpecificForce">In metres a square second; zero from a gyroscope alone.</param>
internal readonly record struct ImuMessage(long Stamp, string Frame, Vector3d AngularVelocity, Vector3d SpecificForce)
{
    /// <summary>As the first element of a covariance, it says that the sensor does not give the quantity.</summary>
    private const double Absent = -1;

    private const int QuaternionSize = 4;
    private const int CovarianceSize = 9;

    public static ImuMessage Read(ReadOnlySpan<byte> message, NamePool names)
    {
        CdrReader reader = new(message);
        long stamp = reader.ReadStamp();
        string frame = names.Get(reader.ReadUtf8());
        reader.Aligned(sizeof(double), QuaternionSize + CovarianceSize);
        Vector3d angularVelocity = ReadQuantity(ref reader)
            ?? throw new InvalidDataException("the IMU has no angular velocity (its covariance starts with -1); choose a topic that has");
        return new(stamp, frame, angularVelocity, ReadQuantity(ref reader) ?? default);
    }

    /// <summary>The covariances are zero, which says that they are not known.</summary>
    public ReadOnlySpan<byte> Write(CdrWriter writer)
    {
        Span<double> covariance = stackalloc double[CovarianceSize];
        writer.Restart().WriteHeader(Stamp, Frame);
        writer.WriteDoubles(0, 0, 0, 1, Absent);
        writer.WriteDoubles(covariance[1..]);
        writer.WriteVector(AngularVelocity);
        writer.WriteDoubles(covariance);
        writer.WriteVector(SpecificForce);
        writer.WriteDoubles(covariance);
        return writer.Message;
    }

    private static Vector3d? ReadQuantity(ref CdrReader reader)
    {
        Vector3d value = new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        bool isAbsent = reader.ReadDouble() == Absent;
        reader.Aligned(sizeof(double), CovarianceSize - 1);
        return isAbsent ? null : value.IsFinite ? value : throw new InvalidDataException("a reading of the IMU is not finite");
    }
}
