using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>The eight pixels around a point that share its depth, and the energy of a pixel's residual.</summary>
internal static class Pattern
{
    public const int Size = 8;

    /// <summary>The index of the point's own pixel.</summary>
    public const int Centre = 4;

    /// <summary>How far from the border a point must be for its whole pattern to be sampled.</summary>
    public const int Margin = 4;

    /// <summary>Residuals beyond this many grey levels count linearly. DSO's value, and a constant so that kernels inline it.</summary>
    public const float HuberThreshold = 9;

    /// <summary>With <see cref="Y"/>, each pixel's offset from the point. DSO's pattern.</summary>
    public static ReadOnlySpan<float> X => [0, -1, 1, -2, 0, 2, -1, 0];

    public static ReadOnlySpan<float> Y => [-2, -1, -1, 0, 0, 0, 1, 2];

    /// <summary>Huber's energy: r² up to the threshold k, and 2k|r| − k² beyond.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Floats HuberEnergy(Floats residual)
    {
        Floats size = Vector.Abs(residual);
        Floats capped = Vector.MinNative(size, Lanes.All(HuberThreshold));
        return capped * (size + size - capped);
    }

    /// <summary>The weight with which least squares has the same gradient as <see cref="HuberEnergy"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Floats HuberWeight(Floats residual) =>
        Lanes.All(HuberThreshold) / Vector.MaxNative(Vector.Abs(residual), Lanes.All(HuberThreshold));
}

/// <summary>One value for each pixel of the <see cref="Pattern"/>.</summary>
[InlineArray(Pattern.Size)]
internal struct PerPixel<T>
{
    private T element;
}
