using Microsoft.Extensions.Logging;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Simulation;
using Sparrow.Window;

namespace Sparrow.Tests.Diagnostics;

public sealed class FaultTests : ILogger
{
    private readonly List<string> lines = [];

    [Fact]
    public void AFailedFactorisationIsCountedEachTimeAndLoggedEverMoreSeldom()
    {
        FaultLog faults = new(this);
        NormalEquations system = new(2, faults, "the example");

        Assert.All(Enumerable.Range(0, 10), _ => Assert.False(system.Solve(new double[2])));

        Assert.Equal(new(10, 0, 0), faults.Counts);
        Assert.Equal(4, lines.Count);
        Assert.Contains("failed in the example (8 so far)", lines[^1]);
    }

    [Fact]
    public void AStepAcrossTheWholeImageIsRejectedAndCounted()
    {
        SimulatedWindow simulated = new(keyframes: 4, pointsEach: 50);
        SlidingWindow window = simulated.Window;
        Pose before = window[3].State.CameraFromWorld;
        window.Prior.AddResidual(weight: 1e15, residual: 90, [1], Unknowns.Of(3) + 4);
        window.Prior.AddResidual(weight: 1e15, residual: -90, [1], Unknowns.Of(2) + 4);

        new WindowOptimizer(window, simulated.Linearizer).Optimize();

        Assert.Equal(1, window.Faults.Counts.RejectedSteps);
        Assert.Equal(before, window[3].State.CameraFromWorld);
    }

    [Fact]
    public void AValueThatIsNotFiniteReachesTheHealthAndTheLog()
    {
        using Odometer odometer = new(Optics.Ideal(), new(), null, this);

        odometer.AddWheelOdometry(1, new(Rotation.Identity, new(double.NaN, 0, 0)));

        Assert.Equal(1, odometer.Health.Faults.NonFiniteValues);
        Assert.Contains("not finite in the wheel odometry", Assert.Single(lines));
    }

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        lines.Add(formatter(state, exception));
}
