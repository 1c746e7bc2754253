using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Estimation.Filter;

/// <summary>Some consecutive elements of the error state.</summary>
internal readonly record struct Block(int First, int Count)
{
    public int End => First + Count;

    /// <summary>A bit for each element.</summary>
    public long Mask => ((1L << Count) - 1) << First;

    /// <summary>The block that follows this one.</summary>
    public Block Next(int count) => new(End, count);

    public Block Slice(int offset, int count) => new(First + offset, count);
}

/// <summary>Where the error of each field of <see cref="State"/> lies. A pose or a twist takes six, translation first.</summary>
internal static class Errors
{
    public static readonly Block OdomFromBase = new(0, 6);
    public static readonly Block Step = OdomFromBase.Next(6);
    public static readonly Block Clone = Step.Next(6);
    public static readonly Block Velocity = Clone.Next(6);
    public static readonly Block MeanVelocity = Velocity.Next(6);
    public static readonly Block ImuVelocity = MeanVelocity.Next(3);
    public static readonly Block Scale = ImuVelocity.Next(1);
    public static readonly Block CameraDelay = Scale.Next(1);
    public static readonly Block JitterShare = CameraDelay.Next(1);
    public static readonly Block CameraMount = JitterShare.Next(3);
    public static readonly Block ImuMount = CameraMount.Next(3);
    public static readonly Block GyroscopeBias = ImuMount.Next(3);
    public static readonly Block GyroscopeScale = GyroscopeBias.Next(3);
    public static readonly Block AccelerometerBias = GyroscopeScale.Next(3);
    public static readonly Block WheelMiss = AccelerometerBias.Next(3);
    public static readonly Block WheelDelay = WheelMiss.Next(1);
    public static readonly Block WheelOffset = WheelDelay.Next(3);
    public static readonly Block WheelDistance = WheelOffset.Next(1);
    public static readonly Block WheelTurn = WheelDistance.Next(1);
    public static readonly Block WheelVeer = WheelTurn.Next(1);

    public static readonly Block Tilt = OdomFromBase.Slice(3, 2);
    public static readonly Block StepRotation = Step.Slice(3, 3);
    public static readonly int Size = WheelVeer.End;
}

/// <summary>
/// The filter's state. It is robocentric: all but <see cref="OdomFromBase"/> is relative to the base at the last frame. That pose's
/// error is a motion of the odom frame (Barrau and Bonnabel 2017), so no linearisation makes heading or position seem observed.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct State
{
    /// <summary>The base at the last frame.</summary>
    public Pose OdomFromBase;

    /// <summary>The base at the next frame. Every sensor measures this.</summary>
    public Pose Step;

    /// <summary>The camera's pose by visual odometry. Unlike the clone of an MSCKF, it is moved by each tracked motion.</summary>
    public Pose Clone;

    /// <summary>The base's mean over the last step.</summary>
    public Twist Velocity;

    /// <summary>Its mean over about a second, whose covariance is that of one second's motion.</summary>
    public Twist MeanVelocity;

    /// <summary>Of the point where the IMU sits.</summary>
    public Vector3d ImuVelocity;

    /// <summary>Odom units per map unit.</summary>
    public double Scale;

    /// <summary>In seconds: how late the images are stamped.</summary>
    public double CameraDelay;

    /// <summary>1 if the stamps' scatter about a regular clock is noise, and 0 if the exposures really were irregular.</summary>
    public double JitterShare;

    /// <summary>How the camera is turned from its given mount: a rotation vector along the base's axes.</summary>
    public Vector3d CameraMount;

    /// <summary>The same for the IMU.</summary>
    public Vector3d ImuMount;

    public Vector3d GyroscopeBias;

    /// <summary>The share by which each axis overstates.</summary>
    public Vector3d GyroscopeScale;

    public Vector3d AccelerometerBias;

    /// <summary>The error of the wheels' last reading that does not accumulate, such as play: x, y, and yaw in place of z.</summary>
    public Vector3d WheelMiss;

    /// <summary>In seconds: how late the wheels are stamped.</summary>
    public double WheelDelay;

    /// <summary>The point of the base that the wheels report on.</summary>
    public Vector3d WheelOffset;

    /// <summary>The share by which the wheels overstate distances.</summary>
    public double WheelDistance;

    /// <summary>The share by which they overstate turns.</summary>
    public double WheelTurn;

    /// <summary>In radians a metre: how far they veer to the left.</summary>
    public double WheelVeer;

    /// <summary>The fields after the poses, whose errors simply add. They are in the order of <see cref="Errors"/>.</summary>
    [UnscopedRef]
    private Span<double> Additive =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<Twist, double>(ref Velocity), Errors.Size - Errors.Velocity.First);

    /// <summary>A given mount, turned by <see cref="CameraMount"/> or <see cref="ImuMount"/>.</summary>
    public static Pose Turned(Pose mount, Vector3d turn) => mount with { Rotation = Rotation.Exp(turn) * mount.Rotation };

    /// <summary>The part of a scatter of the stamps that is noise.</summary>
    public readonly double JitterOf(double scatter) => Math.Clamp(JitterShare, 0, 1) * scatter;

    /// <summary>The literature's ⊞.</summary>
    public void Add(ReadOnlySpan<double> error)
    {
        OdomFromBase = Pose.Exp(Twist.From(error)) * OdomFromBase;
        Step *= Pose.Exp(Twist.From(error[Errors.Step.First..]));
        Clone *= Pose.Exp(Twist.From(error[Errors.Clone.First..]));
        NormalEquations.AddScaled(Additive, 1, error[Errors.Velocity.First..Errors.Size]);
    }

    /// <summary>The same for one element so small that its square is negligible.</summary>
    public void Nudge(int element, double amount)
    {
        if (element >= Errors.Velocity.First)
        {
            Additive[element - Errors.Velocity.First] += amount;
            return;
        }

        Twist twist = amount * Twist.Axis(element % 6);
        Pose motion = new(new(twist.Angular.X / 2, twist.Angular.Y / 2, twist.Angular.Z / 2, 1), twist.Linear);
        OdomFromBase = element < Errors.Step.First ? motion * OdomFromBase : OdomFromBase;
        Step = element >= Errors.Step.First && element < Errors.Step.End ? Step * motion : Step;
        Clone = element >= Errors.Clone.First ? Clone * motion : Clone;
    }

    /// <summary>The literature's ⊟, for a state so near that the difference is linear.</summary>
    public void Subtract(ref State other, Span<double> error)
    {
        Small(OdomFromBase * other.OdomFromBase.Inverse()).CopyTo(error);
        Small(other.Step.Inverse() * Step).CopyTo(error[Errors.Step.First..]);
        Small(other.Clone.Inverse() * Clone).CopyTo(error[Errors.Clone.First..]);
        Additive.CopyTo(error[Errors.Velocity.First..]);
        NormalEquations.AddScaled(error[Errors.Velocity.First..], -1, other.Additive);
    }

    private static Twist Small(Pose motion)
    {
        (double x, double y, double z, double w) = motion.Rotation;
        return new(motion.Translation, Math.CopySign(2, w) * new Vector3d(x, y, z));
    }
}
