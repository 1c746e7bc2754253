using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Sparrow.Geometry;

namespace Sparrow.Estimation.Installation;

/// <summary>The sums from which <c>b ≈ gain · R a</c> is fitted to pairs of vectors: Wahba's problem, with a scale.</summary>
/// <param name="X">Σ b a.X.</param>
/// <param name="Y">Σ b a.Y.</param>
/// <param name="Z">Σ b a.Z.</param>
/// <param name="SourceEnergy">Σ |a|².</param>
/// <param name="TargetEnergy">Σ |b|².</param>
internal readonly record struct VectorFit(Vector3d X, Vector3d Y, Vector3d Z, double SourceEnergy, double TargetEnergy)
{
    /// <summary>The size of the gain.</summary>
    public double Gain => Math.Sqrt(TargetEnergy / SourceEnergy);

    public static VectorFit operator +(VectorFit a, VectorFit b) =>
        new(a.X + b.X, a.Y + b.Y, a.Z + b.Z, a.SourceEnergy + b.SourceEnergy, a.TargetEnergy + b.TargetEnergy);

    public static VectorFit operator *(double weight, VectorFit a) =>
        new(weight * a.X, weight * a.Y, weight * a.Z, weight * a.SourceEnergy, weight * a.TargetEnergy);

    public static VectorFit Of(Vector3d a, Vector3d b) => new(a.X * b, a.Y * b, a.Z * b, a.Dot(a), b.Dot(b));

    /// <summary>The same with both energies 1, so that it weighs as much as any other.</summary>
    public VectorFit Normalized() => (1 / Math.Sqrt(SourceEnergy * TargetEnergy) * this) with { SourceEnergy = 1, TargetEnergy = 1 };

    /// <summary>The share of b's energy that a model leaves.</summary>
    public double Unexplained(double gain, Rotation rotation)
    {
        double product = X.Dot(rotation.Column(0)) + Y.Dot(rotation.Column(1)) + Z.Dot(rotation.Column(2));
        return (TargetEnergy - 2 * gain * product + gain * gain * SourceEnergy) / TargetEnergy;
    }

    /// <summary>The rotation that fits best with a gain of this sign.</summary>
    /// <param name="sign">1 or −1.</param>
    /// <param name="spread">The second singular value over the first. Near zero all pairs lie along one axis, which leaves R open.</param>
    public Rotation Solve(int sign, out double spread)
    {
        VectorFit fit = sign * this;
        Svd<double> svd = Matrix<double>.Build.Dense(3, 3, (row, column) => (column == 0 ? fit.X : column == 1 ? fit.Y : fit.Z)[row]).Svd();
        spread = svd.S[1] / svd.S[0];
        Matrix<double> matrix = svd.U * Matrix<double>.Build.DenseOfDiagonalArray([1, 1, (svd.U * svd.VT).Determinant()]) * svd.VT;
        Vector3d Column(int index) => new(matrix[0, index], matrix[1, index], matrix[2, index]);
        return Rotation.FromAxes(Column(0), Column(1), Column(2));
    }
}
