using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Simulation;
using Sparrow.Window;

namespace Sparrow.Tests.Window;

public class FactorTests
{
    /// <summary>A new factor needs one line here: an example of it, near a motion.</summary>
    private static readonly Dictionary<string, Func<Pose, IFactor>> Examples = new()
    {
        [nameof(ExposureFactor)] = _ => new ExposureFactor(0.3, 1),
        [nameof(MotionFactor)] = motion => new MotionFactor(motion, 1, 1),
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
            double[] shared = Numbers(Unknowns.Shared, 1);
            IFactor factor = Examples[name](Pose.Exp(Twist.From(Numbers(6, 0.05))) * earlier.Pose * later.Pose.Inverse());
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
    public void MotionFactorsTellTheWindowItsScaleAndThePriorKeepsIt()
    {
        SimulatedWindow simulated = new(keyframes: 6, pointsEach: 300);
        SlidingWindow window = simulated.Window;
        for (int later = 1; later < 3; later++)
        {
            Pose inMetres = (simulated.Truth[later - 1] * simulated.Truth[later].Inverse()).Scaled(1.1);
            window.Factors.Add(new MotionFactor(inMetres, 1e6, 1e6), window[later - 1], window[later]);
        }

        new WindowOptimizer(window, simulated.Linearizer).Optimize();
        Assert.Equal(1.1, Math.Exp(window.Shared[Unknowns.LogScale]), 0.01);

        // Both factors leave with this keyframe.
        window[1].IsLeaving = true;
        new Marginalizer(window, simulated.Linearizer, simulated).Marginalize();
        double[] step = new double[Unknowns.Of(window.Count)];
        step[Unknowns.LogScale] = 0.2;
        window.Step(step);
        new WindowOptimizer(window, simulated.Linearizer).Optimize();
        Assert.Equal(1.1, Math.Exp(window.Shared[Unknowns.LogScale]), 0.01);
    }

    [Fact]
    public void ADirectionThatIsNotFreeIsLeftInTheStep()
    {
        SlidingWindow window = new SimulatedWindow(keyframes: 4, pointsEach: 20).Window;
        window.FreeDirections = GaugeDirections.All & ~GaugeDirections.RotationAboutX;
        double[] step = new double[Unknowns.Of(window.Count)];
        for (int frame = 0; frame < window.Count; frame++)
        {
            (Gauge.Direction(window, frame, 3) + Gauge.Direction(window, frame, 5)).CopyTo(step.AsSpan(Unknowns.Of(frame)));
        }

        new Gauge(window.Faults).ProjectOut(window, step);

        Assert.Equal(1, step[Unknowns.Of(0) + 3], 0.01);
        Assert.Equal(0, step[Unknowns.Of(0) + 5], 0.05);
        Assert.True(double.IsFinite(NormalEquations.Dot(step, step)));
    }

    private static string Name(Type type) => type.Name;
}
