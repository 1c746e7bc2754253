using System.Runtime.CompilerServices;

namespace Sparrow.Geometry;

/// <summary>A small rigid motion or a velocity: the tangent space of <see cref="Pose"/>, translation first.</summary>
public readonly record struct Twist(Vector3d Linear, Vector3d Angular)
{
    internal double this[int index] => index < 3 ? Linear[index] : Angular[index - 3];

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twist operator +(Twist a, Twist b) => new(a.Linear + b.Linear, a.Angular + b.Angular);

    /// <summary>The twist, scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Twist operator *(double scale, Twist a) => new(scale * a.Linear, scale * a.Angular);

    internal static Twist From(ReadOnlySpan<double> six) => new(new(six[0], six[1], six[2]), new(six[3], six[4], six[5]));

    internal static Twist Axis(int index) => new(Vector3d.Axis(index), Vector3d.Axis(index - 3));

    internal void CopyTo(Span<double> six)
    {
        six[0] = Linear.X;
        six[1] = Linear.Y;
        six[2] = Linear.Z;
        six[3] = Angular.X;
        six[4] = Angular.Y;
        six[5] = Angular.Z;
    }
}
