using Sparrow.Images;

namespace Sparrow.Window;

/// <summary>
/// A measurement that ties two keyframes together, beside their photometric residuals: a residual, its Jacobian and its noise.
/// It may also depend on the unknowns that all keyframes share. Write one as a struct, and give it to <see cref="FactorGraph.Add"/>.
/// </summary>
internal interface IFactor
{
    /// <summary>How many rows the residual has.</summary>
    int Rows { get; }

    /// <summary>One over the variance of a row, on a scale where a pixel's photometric residual has the weight 1.</summary>
    double Weight(int row);

    /// <summary>What the states predict, less what was measured.</summary>
    void Residual(in FactorStates states, Span<double> residual);

    /// <summary>Writes the derivatives of the residual that are not zero.</summary>
    void Jacobian(in FactorStates states, FactorJacobian jacobian);
}

/// <summary>The values at which a factor is evaluated.</summary>
internal readonly ref struct FactorStates(RelativeState earlier, RelativeState later, ReadOnlySpan<double> shared)
{
    /// <summary>The earlier keyframe from the world.</summary>
    public RelativeState Earlier { get; } = earlier;

    /// <summary>The later keyframe from the world.</summary>
    public RelativeState Later { get; } = later;

    /// <summary>Indexed as <see cref="Unknowns"/> says. The intrinsics are given as their change from the calibration.</summary>
    public ReadOnlySpan<double> Shared { get; } = shared;
}

/// <summary>
/// A factor's derivatives, row by row. Those by a keyframe are by a step as <see cref="RelativeState.Stepped"/> takes it.
/// </summary>
internal readonly ref struct FactorJacobian(Span<double> elements)
{
    /// <summary>The shared unknowns, the earlier keyframe's, and the later one's.</summary>
    public const int Columns = Unknowns.Intrinsics + 2 * Unknowns.PerFrame;

    private readonly Span<double> elements = elements;

    public Span<double> Row(int row) => elements.Slice(row * Columns, Columns);

    public Span<double> ByShared(int row) => Row(row)[..Unknowns.Intrinsics];

    public Span<double> ByEarlier(int row) => Row(row).Slice(Unknowns.Of(0), Unknowns.PerFrame);

    public Span<double> ByLater(int row) => Row(row).Slice(Unknowns.Of(1), Unknowns.PerFrame);
}
