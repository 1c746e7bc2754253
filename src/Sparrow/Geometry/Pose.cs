namespace Sparrow.Geometry;

/// <summary>
/// A rigid transform. Its name gives both frames, so that a product checks itself:
/// <c>targetFromHost = targetFromWorld * worldFromHost</c>.
/// </summary>
public readonly record struct Pose(Rotation Rotation, Vector3d Translation)
{
    /// <summary>In radians. Below it the closed forms of Exp and Log lose their digits, and Taylor series take over.</summary>
    private const double SeriesAngle = 1e-3;

    /// <summary>The transform that moves nothing.</summary>
    public static Pose Identity => new(Rotation.Identity, default);

    /// <summary>From optical axes (z forward, y down) to the body axes of REP 103 (x forward, z up).</summary>
    internal static Pose BodyFromOptical => new(new Rotation(-0.5, 0.5, -0.5, 0.5), default);

    internal bool IsFinite => Translation.IsFinite && double.IsFinite(Rotation.X + Rotation.Y + Rotation.Z + Rotation.W);

    /// <summary>First <paramref name="b"/>, then <paramref name="a"/>.</summary>
    public static Pose operator *(Pose a, Pose b) => new(a.Rotation * b.Rotation, a * b.Translation);

    /// <summary>The point, transformed.</summary>
    public static Vector3d operator *(Pose pose, Vector3d point) => pose.Rotation * point + pose.Translation;

    /// <summary>The transform that undoes this one.</summary>
    public Pose Inverse() => new(Rotation.Inverse(), -(Rotation.Inverse() * Translation));

    /// <summary>Where a unit of time at this constant velocity leads.</summary>
    internal static Pose Exp(Twist twist)
    {
        double angle = twist.Angular.Length;
        double square = angle * angle;
        double first = angle < SeriesAngle ? 0.5 - square / 24 : (1 - Math.Cos(angle)) / square;
        double second = angle < SeriesAngle ? 1.0 / 6 - square / 120 : (angle - Math.Sin(angle)) / (square * angle);
        Vector3d swept = twist.Angular.Cross(twist.Linear);
        return new(Rotation.Exp(twist.Angular), twist.Linear + first * swept + second * twist.Angular.Cross(swept));
    }

    /// <summary>The pose a <paramref name="fraction"/> of the way along the screw motion between two others.</summary>
    internal static Pose Interpolate(Pose from, Pose to, double fraction) => from * Exp(fraction * (from.Inverse() * to).Log());

    internal Twist Log()
    {
        Vector3d angular = Rotation.Log();
        double angle = angular.Length;
        double second = angle < SeriesAngle ? 1.0 / 12 : (1 - angle / 2 / Math.Tan(angle / 2)) / (angle * angle);
        Vector3d swept = angular.Cross(Translation);
        return new(Translation - 0.5 * swept + second * angular.Cross(swept), angular);
    }

    /// <summary>The same motion in this transform's target frame: <c>Exp(T.Adjoint(δ)) * T = T * Exp(δ)</c>.</summary>
    internal Twist Adjoint(Twist twist)
    {
        Vector3d angular = Rotation * twist.Angular;
        return new(Rotation * twist.Linear + Translation.Cross(angular), angular);
    }

    /// <summary>The same transform in a world <paramref name="scale"/> times as large.</summary>
    internal Pose Scaled(double scale) => new(Rotation, scale * Translation);
}
