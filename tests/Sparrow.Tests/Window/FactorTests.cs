using Sparrow.Images;
using Sparrow.Simulation;
using Sparrow.Window;

namespace Sparrow.Tests.Window;

public class FactorTests
{
    /// <summary>A new factor needs one line here: an example of it.</summary>
    private static readonly Dictionary<string, IFactor> Examples = new()
    {
        [nameof(ExposureFactor)] = new ExposureFactor(0.3, 1),
    };

    public static TheoryData<string> Factors =>
        [.. typeof(IFactor).Assembly.GetTypes().Where(type => type.IsValueType && type.IsAssignableTo(typeof(IFactor))).Select(Name)];

    [Theory]
    [MemberData(nameof(Factors))]
    public void TheJacobianMatchesFiniteDifferences(string name)
    {
        const double Step = 1e-6;
        for (int seed = 0; seed < 20; seed++)
        {
            Random random = new(seed);
            double[] Numbers(int count, double size) => [.. Enumerable.Range(0, count).Select(_ => size * (2 * random.NextDouble() - 1))];
            RelativeState earlier = RelativeState.Identity.Stepped(Numbers(Unknowns.PerFrame, 1));
            RelativeState later = RelativeState.Identity.Stepped(Numbers(Unknowns.PerFrame, 1));
            double[] shared = Numbers(Unknowns.Intrinsics, 1);
            IFactor factor = Examples[name];
            double[] Residual(int column, double amount)
            {
                double[] step = new double[FactorJacobian.Columns];
                step[column] = amount;
                double[] residual = new double[factor.Rows];
                double[] moved = [.. shared.Zip(step, (value, change) => value + change)];
                factor.Residual(
                    new(earlier.Stepped(step.AsSpan(Unknowns.Of(0))), later.Stepped(step.AsSpan(Unknowns.Of(1))), moved), residual);
                return residual;
            }

            double[] jacobian = new double[factor.Rows * FactorJacobian.Columns];
            factor.Jacobian(new(earlier, later, shared), new(jacobian));

            Assert.Contains(jacobian, element => element != 0);
            for (int element = 0; element < jacobian.Length; element++)
            {
                int row = element / FactorJacobian.Columns;
                int column = element % FactorJacobian.Columns;
                Assert.Equal((Residual(column, Step)[row] - Residual(column, -Step)[row]) / (2 * Step), jacobian[element], 1e-5);
            }
        }
    }

    [Fact]
    public void ThePriorKeepsWhatAFactorKnew()
    {
        SimulatedWindow simulated = new(keyframes: 6, pointsEach: 300);
        SlidingWindow window = simulated.Window;
        double GainSinceFirst(Keyframe later) => later.State.Brightness.LogGain - window[0].State.Brightness.LogGain;
        Keyframe third = window[2];
        double expected = GainSinceFirst(third) + 0.02;
        window.Factors.Add(new ExposureFactor(GainSinceFirst(window[1]) + 0.01, 1e14), window[0], window[1]);
        window.Factors.Add(new ExposureFactor(expected - GainSinceFirst(window[1]) - 0.01, 1e14), window[1], third);
        new WindowOptimizer(window, simulated.Linearizer).Optimize();

        // Both factors leave with this keyframe.
        window[1].IsLeaving = true;
        new Marginalizer(window, simulated.Linearizer, simulated).Marginalize();
        new WindowOptimizer(window, simulated.Linearizer).Optimize();

        Assert.Equal(expected, GainSinceFirst(third), 1e-3);
    }

    private static string Name(Type type) => type.Name;
}
