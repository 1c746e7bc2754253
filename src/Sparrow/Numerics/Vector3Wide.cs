using System.Numerics;
using System.Runtime.CompilerServices;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Numerics;

/// <summary>A point in space, or a pixel in homogeneous coordinates, in each lane.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Vector3Wide(Floats x, Floats y, Floats z)
{
    public readonly Floats X = x;
    public readonly Floats Y = y;
    public readonly Floats Z = z;

    public Vector2Wide XY
    {
        [MethodImpl(Inline)]
        get => new(X, Y);
    }

    /// <summary>The same vector in every lane.</summary>
    [MethodImpl(Inline)]
    public static Vector3Wide Broadcast(in Vector3 value) => new(All(value.X), All(value.Y), All(value.Z));

    /// <summary><c>this + scale · direction</c>, fused.</summary>
    [MethodImpl(Inline)]
    public Vector3Wide Plus(Floats scale, in Vector3 direction) =>
        new(Fma(scale, All(direction.X), X), Fma(scale, All(direction.Y), Y), Fma(scale, All(direction.Z), Z));
}
