using System.Runtime.CompilerServices;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Numerics;

/// <summary>A symmetric 2×2 matrix in each lane, such as the structure tensor of a patch.</summary>
[method: MethodImpl(Inline)]
internal readonly struct Symmetric2x2Wide(Floats xx, Floats xy, Floats yy)
{
    public readonly Floats XX = xx;
    public readonly Floats XY = xy;
    public readonly Floats YY = yy;

    [MethodImpl(Inline)]
    public static Vector2Wide operator *(in Symmetric2x2Wide matrix, Vector2Wide a) =>
        new(Fma(matrix.XX, a.X, matrix.XY * a.Y), Fma(matrix.XY, a.X, matrix.YY * a.Y));

    /// <summary><c>this + a bᵀ</c>, for parallel a and b.</summary>
    [MethodImpl(Inline)]
    public Symmetric2x2Wide PlusOuter(Vector2Wide a, Vector2Wide b) => new(Fma(a.X, b.X, XX), Fma(a.X, b.Y, XY), Fma(a.Y, b.Y, YY));

    /// <summary><c>this − a bᵀ</c>, for parallel a and b.</summary>
    [MethodImpl(Inline)]
    public Symmetric2x2Wide MinusOuter(Vector2Wide a, Vector2Wide b) => new(XX - a.X * b.X, XY - a.X * b.Y, YY - a.Y * b.Y);
}
