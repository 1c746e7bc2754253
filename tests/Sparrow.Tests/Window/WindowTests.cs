using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Simulation;
using Sparrow.Window;

namespace Sparrow.Tests.Window;

public class WindowTests
{
    private readonly SimulatedWindow simulated = new(keyframes: 6, pointsEach: 300);

    private SlidingWindow Window => simulated.Window;

    [Fact]
    public void OptimisingFindsTheTruePosesAgain()
    {
        simulated.Shake(0.003);
        Assert.InRange(WorstTurnError(), 0.003, 1);

        double fitting = new WindowOptimizer(Window, simulated.Linearizer).Optimize();

        Assert.InRange(WorstTurnError(), 0, 0.001);
        Assert.InRange(fitting, 0.8, 1);
    }

    [Fact]
    public void TheGaugeStaysInThePriorsNullSpace()
    {
        Marginalizer marginalizer = new(Window, simulated.Linearizer, simulated);
        for (int round = 0; round < 2; round++)
        {
            // The second round linearises away from the first estimates that the first round fixed.
            simulated.Shake(0.01, seed: round);
            new WindowOptimizer(Window, simulated.Linearizer).Optimize();
            simulated.Shake(0.001, seed: round);
            Window[round].IsLeaving = true;
            marginalizer.Marginalize();
        }

        Assert.Equal(4, Window.Count);
        Assert.InRange(simulated.DepartedPoints, 100, 1500);
        for (int direction = 0; direction < Gauge.Directions; direction++)
        {
            double[] all = Along(direction);
            double[] allButOne = Along(direction);
            Array.Clear(allButOne, Unknowns.Of(1), 6);
            Assert.InRange(Math.Abs(Curvature(all)), 0, 1e-5 * Curvature(allButOne));
            Assert.InRange(Math.Abs(NormalEquations.Dot(all, Window.Prior.Gradient)), 0, 1e-3 * Math.Sqrt(Curvature(allButOne)));
        }
    }

    [Fact]
    public void AStepAlongTheGaugeIsProjectedOutAndAnotherIsKept()
    {
        Gauge gauge = new(Window.Faults);
        for (int direction = 0; direction < Gauge.Directions; direction++)
        {
            double[] step = Along(direction);
            step[Unknowns.Of(5) + 1] += 0.5;

            gauge.ProjectOut(Window, step);

            Assert.All(step.Index().Skip(Unknowns.Intrinsics), unknown =>
                Assert.Equal(unknown.Index == Unknowns.Of(5) + 1 ? 0.5 : 0, unknown.Item, 0.02));
        }
    }

    [Fact]
    public void AKeyframeThatHasLeftFollowsTheWindow()
    {
        new WindowOptimizer(Window, simulated.Linearizer).Optimize();
        FrameState left = Window[0].State;
        Smoother smoother = new(Window, memory: 3);
        Window[0].IsLeaving = true;
        new Marginalizer(Window, simulated.Linearizer, simulated).Marginalize();
        smoother.Add(left, simulated.Conditional);
        Pose before = left.CameraFromWorld * Window[0].State.WorldFromCamera;

        Window.Step([.. Along(4).Zip(Along(0), (turn, shift) => 0.01 * turn + 0.02 * shift)]);
        smoother.Update();

        Pose change = left.CameraFromWorld * Window[0].State.WorldFromCamera * before.Inverse();
        Assert.InRange(change.Translation.Length + change.Rotation.Angle, 0, 1e-4);
    }

    private double[] Along(int direction)
    {
        double[] vector = new double[Unknowns.Of(Window.Count)];
        for (int frame = 0; frame < Window.Count; frame++)
        {
            Gauge.Direction(Window, frame, direction).CopyTo(vector.AsSpan(Unknowns.Of(frame)));
        }

        return vector;
    }

    private double Curvature(double[] x) =>
        Enumerable.Range(0, x.Length).Sum(row => x[row] * NormalEquations.Dot(x, Window.Prior.Row(row)));

    private double WorstTurnError() => Enumerable.Range(1, Window.Count - 1).Max(frame =>
        (Window[frame].State.CameraFromWorld * Window[0].State.WorldFromCamera * simulated.Truth[0] * simulated.Truth[frame].Inverse())
            .Rotation.Angle);
}
