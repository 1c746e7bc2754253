using Sparrow.Images;

namespace Sparrow.Window;

/// <summary>The gain between two keyframes is the ratio of their exposures.</summary>
/// <param name="logRatio">Of the later exposure over the earlier.</param>
/// <param name="weight">Of the residual.</param>
internal readonly struct ExposureFactor(double logRatio, double weight) : IFactor
{
    public int Rows => 1;

    public double Weight(int row) => weight;

    public void Residual(in FactorStates states, Span<double> residual) =>
        residual[0] = states.Later.Brightness.LogGain - states.Earlier.Brightness.LogGain - logRatio;

    public void Jacobian(in FactorStates states, FactorJacobian jacobian)
    {
        jacobian.ByEarlier(0)[RelativeState.GainIndex] = -1;
        jacobian.ByLater(0)[RelativeState.GainIndex] = 1;
    }
}
