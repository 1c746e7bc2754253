using MathNet.Numerics.LinearAlgebra;
using Sparrow.Numerics;

namespace Sparrow.Tests.Numerics;

public class NormalEquationsTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 10)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void SolvesLeastSquaresWhateverTheUnits(int seed)
    {
        (NormalEquations system, Vector<double> optimum, double[] units) = Problem(seed, 5 + 7 * seed);
        double[] solution = new double[system.Size];

        Assert.True(system.Solve(solution));
        Assert.All(solution.Index(), found => Assert.Equal(optimum[found.Index], found.Item * units[found.Index], 1e-8));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void MarginalisingLeavesTheOptimumWhereItWas(int seed)
    {
        (NormalEquations system, Vector<double> optimum, double[] units) = Problem(seed, 28);
        int first = 2 * seed;
        int[] kept = [.. Enumerable.Range(0, 28).Where(index => index < first || index >= first + 8)];
        double[] solution = new double[20];

        system.Marginalize(first, 8, new double[8 * 20]);

        Assert.True(system.Solve(solution));
        Assert.All(kept.Index(), unknown => Assert.Equal(optimum[unknown.Item], solution[unknown.Index] * units[unknown.Item], 1e-6));
    }

    [Fact]
    public void TheConditionalSaysHowTheRemovedUnknownsFollow()
    {
        NormalEquations system = new(3);
        system.AddResidual(1, 0, [2, -1, 3]);
        double[] conditional = new double[2];

        system.Marginalize(1, 1, conditional);

        Assert.Equal([2, 3], conditional, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void MovingTheOriginMovesTheOptimumBack()
    {
        NormalEquations system = new(1);
        system.AddResidual(4, -3, [1]);
        double[] step = [0];

        system.MoveOrigin([1]);

        Assert.True(system.Solve(step));
        Assert.Equal(2, step[0], 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    public void RefusesASystemWithoutAMinimum(double weight)
    {
        NormalEquations system = new(1);
        system.AddResidual(weight, 1, [1]);

        Assert.False(system.Solve(new double[1]));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AQuantileIsThatOfTheSortedValues(int seed)
    {
        Random random = new(seed);
        float[] values = [.. Enumerable.Range(0, 1 + 13 * seed).Select(_ => (float)random.Next(40))];
        double fraction = random.NextDouble();

        Assert.Equal(values.Order().ElementAt((int)(fraction * values.Length)), Statistics.Quantile(values, fraction));
    }

    private static (NormalEquations System, Vector<double> Optimum, double[] Units) Problem(int seed, int size)
    {
        Matrix<double> jacobian = Matrix<double>.Build.Random(3 * size, size, seed);
        Vector<double> residuals = Vector<double>.Build.Random(3 * size, seed + 100);
        double[] units = [.. Enumerable.Range(0, size).Select(index => Math.Pow(10, index % 9 - 4))];
        NormalEquations system = new(size);
        for (int row = 0; row < jacobian.RowCount; row++)
        {
            system.AddResidual(1, residuals[row], [.. jacobian.Row(row).Zip(units, (value, unit) => value * unit)]);
        }

        return (system, jacobian.QR().Solve(-residuals), units);
    }
}
