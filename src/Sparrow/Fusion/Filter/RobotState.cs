using Sparrow.Geometry;

namespace Sparrow.Fusion.Filter;

/// <summary>
/// Where each part of a <see cref="RobotState"/>'s error lies in the filter's vectors. A pose takes six, translation first.
/// </summary>
internal static class ErrorIndex
{
    public const int Pose = 0;
    public const int Velocity = Pose + 6;
    public const int Previous = Velocity + 3;
    public const int Keyframe = Previous + 6;
    public const int Scale = Keyframe + 6;
    public const int Delay = Scale + 1;
    public const int CameraMount = Delay + 1;
    public const int ImuMount = CameraMount + 3;
    public const int GyroscopeBias = ImuMount + 3;
    public const int GyroscopeScale = GyroscopeBias + 3;
    public const int AccelerometerBias = GyroscopeScale + 3;
    public const int WheelOffset = AccelerometerBias + 3;
    public const int Wheels = WheelOffset + 3;
    public const int Size = Wheels + 3;
}

/// <summary>Some of the errors, a bit for each <see cref="ErrorIndex"/>.</summary>
internal readonly record struct ErrorSet(long Bits)
{
    /// <summary>Those of <see cref="RobotState.Step"/>.</summary>
    public static ErrorSet OfStep => default(ErrorSet).With(ErrorIndex.Pose, 6).With(ErrorIndex.Previous, 6);

    public ErrorSet With(int first, int count) => new(Bits | ((1L << count) - 1) << first);

    public bool Contains(int error) => (Bits >> error & 1) != 0;
}

/// <summary>
/// All that the filter estimates. Its frame is level, and has its origin where the filter began. Errors of poses and velocity are
/// motions of that frame (Barrau and Bonnabel 2017), so that no linearisation can make the heading seem observed.
/// </summary>
internal record struct RobotState
{
    /// <summary>The base now.</summary>
    public Pose Pose { get; set; }

    /// <summary>The base's, along the frame's axes.</summary>
    public Vector3d Velocity { get; set; }

    /// <summary>The base at the frame before.</summary>
    public Pose Previous { get; set; }

    /// <summary>The keyframe that the camera measures from.</summary>
    public Pose Keyframe { get; set; }

    /// <summary>Metres in one unit of the map.</summary>
    public double Scale { get; set; }

    /// <summary>How long after they are taken the images are stamped.</summary>
    public double Delay { get; set; }

    /// <summary>Only its rotation is estimated, and so is only that of <see cref="BaseFromImu"/>.</summary>
    public Pose BaseFromCamera { get; set; }

    public Pose BaseFromImu { get; set; }

    public Vector3d GyroscopeBias { get; set; }

    /// <summary>The share by which each axis overstates.</summary>
    public Vector3d GyroscopeScale { get; set; }

    public Vector3d AccelerometerBias { get; set; }

    /// <summary>The point of the base that the wheels report on.</summary>
    public Vector3d WheelOffset { get; set; }

    /// <summary>The shares by which the wheels overstate distance and turn, and the radians that they veer in a metre.</summary>
    public Vector3d WheelErrors { get; set; }

    /// <summary>The base's motion since the frame before.</summary>
    public readonly Twist Step => (Previous.Inverse() * Pose).Log();

    /// <summary>The state with an error added. Parts whose error is zero cost next to nothing.</summary>
    public readonly RobotState Plus(ReadOnlySpan<double> error)
    {
        Vector3d turn = Three(error, ErrorIndex.Pose + 3);
        return new()
        {
            Pose = Moved(Pose, error[ErrorIndex.Pose..]),
            Velocity = (turn == default ? Velocity : Rotation.Exp(turn) * Velocity) + Three(error, ErrorIndex.Velocity),
            Previous = Moved(Previous, error[ErrorIndex.Previous..]),
            Keyframe = Moved(Keyframe, error[ErrorIndex.Keyframe..]),
            Scale = Scale + error[ErrorIndex.Scale],
            Delay = Delay + error[ErrorIndex.Delay],
            BaseFromCamera = Turned(BaseFromCamera, Three(error, ErrorIndex.CameraMount)),
            BaseFromImu = Turned(BaseFromImu, Three(error, ErrorIndex.ImuMount)),
            GyroscopeBias = GyroscopeBias + Three(error, ErrorIndex.GyroscopeBias),
            GyroscopeScale = GyroscopeScale + Three(error, ErrorIndex.GyroscopeScale),
            AccelerometerBias = AccelerometerBias + Three(error, ErrorIndex.AccelerometerBias),
            WheelOffset = WheelOffset + Three(error, ErrorIndex.WheelOffset),
            WheelErrors = WheelErrors + Three(error, ErrorIndex.Wheels),
        };
    }

    /// <summary>Writes the error that leads from another state to this, for the parts that move: those up to the keyframe.</summary>
    public readonly void MotionFrom(in RobotState other, Span<double> error)
    {
        Pose moved = Pose * other.Pose.Inverse();
        Vector3d velocity = Velocity - moved.Rotation * other.Velocity;
        Write(moved, error[ErrorIndex.Pose..]);
        error[ErrorIndex.Velocity] = velocity.X;
        error[ErrorIndex.Velocity + 1] = velocity.Y;
        error[ErrorIndex.Velocity + 2] = velocity.Z;
        Write(Previous * other.Previous.Inverse(), error[ErrorIndex.Previous..]);
        Write(Keyframe * other.Keyframe.Inverse(), error[ErrorIndex.Keyframe..]);
    }

    private static Vector3d Three(ReadOnlySpan<double> values, int first) => new(values[first], values[first + 1], values[first + 2]);

    private static void Write(Pose motion, Span<double> six) => motion.Log().CopyTo(six);

    /// <summary>Far from the origin, only the true exponential turns a robot about its own place.</summary>
    private static Pose Moved(Pose pose, ReadOnlySpan<double> six)
    {
        Twist error = Twist.From(six);
        return error == default ? pose : Pose.Exp(error) * pose;
    }

    private static Pose Turned(Pose mount, Vector3d turn) =>
        turn == default ? mount : mount with { Rotation = Rotation.Exp(turn) * mount.Rotation };
}
