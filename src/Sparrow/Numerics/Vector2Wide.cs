using System.Numerics;
using System.Runtime.CompilerServices;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Numerics;

/// <summary>A pixel, or a direction in the image, in each lane.</summary>
[method: MethodImpl(Inline)]
internal struct Vector2Wide(Floats x, Floats y)
{
    public Floats X = x;
    public Floats Y = y;

    [MethodImpl(Inline)]
    public static Vector2Wide operator +(Vector2Wide a, Vector2Wide b) => new(a.X + b.X, a.Y + b.Y);

    [MethodImpl(Inline)]
    public static Vector2Wide operator -(Vector2Wide a, Vector2Wide b) => new(a.X - b.X, a.Y - b.Y);

    [MethodImpl(Inline)]
    public static Vector2Wide operator *(Floats scale, Vector2Wide a) => new(scale * a.X, scale * a.Y);

    /// <summary>Each coordinate times its own factor.</summary>
    [MethodImpl(Inline)]
    public static Vector2Wide operator *(Vector2 factors, Vector2Wide a) => new(factors.X * a.X, factors.Y * a.Y);

    /// <summary>The same vector in every lane.</summary>
    [MethodImpl(Inline)]
    public static Vector2Wide Broadcast(Vector2 value) => new(All(value.X), All(value.Y));

    [MethodImpl(Inline)]
    public readonly Floats Dot(Vector2Wide other) => Fma(X, other.X, Y * other.Y);

    /// <summary><c>sum + this · other</c>, in two fused operations.</summary>
    [MethodImpl(Inline)]
    public readonly Floats DotOnto(Floats sum, Vector2Wide other) => Fma(X, other.X, Fma(Y, other.Y, sum));

    /// <summary><c>this + scale · other</c>, fused.</summary>
    [MethodImpl(Inline)]
    public readonly Vector2Wide Plus(Floats scale, Vector2Wide other) => new(Fma(other.X, scale, X), Fma(other.Y, scale, Y));

    /// <summary>Zero in the lanes outside the mask.</summary>
    [MethodImpl(Inline)]
    public readonly Vector2Wide Where(Ints mask) => new(X.Where(mask), Y.Where(mask));

    [MethodImpl(Inline)]
    public Vector2 GetLane(int lane) => new(X.Lane(lane), Y.Lane(lane));

    [MethodImpl(Inline)]
    public void SetLane(int lane, Vector2 value)
    {
        X.Lane(lane) = value.X;
        Y.Lane(lane) = value.Y;
    }
}
