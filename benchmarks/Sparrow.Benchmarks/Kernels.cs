using BenchmarkDotNet.Attributes;
using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Simulation;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Benchmarks;

/// <summary>Each kernel on a simulated window at 640×480, with eight keyframes and 2,000 points.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private readonly Rectifier rectifier;
    private readonly SimulatedWindow simulated;
    private readonly Pyramid pyramid;
    private readonly GreyImage image;
    private readonly PixelSelector selector;
    private readonly List<Candidate> fresh = [];
    private readonly List<Candidate> traced = new(1500);
    private readonly Tracer tracer = new(new());
    private readonly ReferenceBuilder builder;
    private readonly TrackingReference reference;
    private readonly AlignmentKernel alignment = new(new());
    private readonly NormalEquations poseSystem = new(RelativeState.Size);
    private readonly NormalEquations windowSystem = new(Unknowns.Of(8));
    private readonly double[] step = new double[Unknowns.Of(8)];

    public Kernels()
    {
        CameraCalibration camera = (Optics.Ideal(640, 480) with { Lens = new FovLens(0.5) }).WithResponse().WithVignette();
        rectifier = new(camera, new(), new());
        simulated = new(keyframes: 8, pointsEach: 250, width: 640);
        pyramid = new(rectifier.Camera, new());
        image = new SimulatedRobot(new(RobotPath.Drive(new Leg(1, 1))) { Calibration = camera }).Capture(0).Image;
        selector = new(Window.Camera, rectifier.Correction.ResponseSlopes(), new());
        builder = new(Window, new());
        reference = new(Window.Camera, pyramid.Levels, Window.MaxPoints);
        SelectedPixel[] pixels = selector.Select(Window[0].Frame.Pyramid, 0, 1500).ToArray();
        fresh.AddRange(pixels.Select(pixel => Candidate.At(pixel, Window[0].Image)).OfType<Candidate>());
        LinearizeWindow();
        BuildReference();
    }

    private SlidingWindow Window => simulated.Window;

    [Benchmark(Description = "Correct, rectify and build the pyramid")]
    public void Rectify() => rectifier.Apply(image, pyramid);

    [Benchmark(Description = "Select 1,500 pixels")]
    public int SelectPixels() => selector.Select(Window[0].Frame.Pyramid, 0, 1500).Length;

    [Benchmark(Description = "Trace 1,500 new candidates")]
    public void Trace()
    {
        traced.Clear();
        traced.AddRange(fresh);
        tracer.Trace(traced, Window[0].Image, Between(1, 0), Window[1].Image, Window.Camera, Window.TypicalInverseDepth);
    }

    [Benchmark(Description = "Build the tracker's reference")]
    public void BuildReference() => builder.Build(reference);

    [Benchmark(Description = "Linearise the tracker's finest level")]
    public double Align() => alignment.Evaluate(reference.Levels[0], Window[6].Image, Window.Camera, Between(6, 7), 20, poseSystem).Error;

    [Benchmark(Description = "Sample and test the window's residuals")]
    public void MeasureWindow()
    {
        for (int host = 0; host < Window.Count; host++)
        {
            simulated.Linearizer.MeasureDepths(host, Window[host].Points);
        }
    }

    [Benchmark(Description = "Linearise, accumulate and Schur")]
    public void LinearizeWindow()
    {
        windowSystem.Clear(step.Length);
        windowSystem.Add(Window.Prior);
        for (int host = 0; host < Window.Count; host++)
        {
            simulated.Linearizer.Add(host, Window[host].Points, Window.HessianUnit, windowSystem);
        }
    }

    [Benchmark(Description = "Solve the window")]
    public bool Solve() => windowSystem.Solve(step, damping: 1e-5);

    private RelativeState Between(int target, int host) => Window[target].State.FromWorld * Window[host].State.FromWorld.Inverse();
}
