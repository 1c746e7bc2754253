using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Window;

namespace Sparrow.Simulation;

/// <summary>
/// A window of simulated keyframes at their true poses, whose points have their true depths and a residual in every other
/// keyframe.
/// </summary>
internal sealed class SimulatedWindow : IMarginalizationListener
{
    public SimulatedWindow(int keyframes, int pointsEach, int width = 240)
    {
        CameraCalibration calibration = Optics.Ideal(width, width * 3 / 4) with { View = ViewKind.None };
        Scenario scenario = new(RobotPath.Drive(new Leg(2, 0.8, 0.15))) { Calibration = calibration, Exposure = seconds => 9 + seconds };
        SimulatedRobot robot = new(scenario);
        StageSettings stages = new();
        Rectifier rectifier = new(calibration, stages.Rectification, stages.Images);
        PixelSelector selector = new(rectifier.Camera, rectifier.Correction.ResponseSlopes(), stages.Selection);
        OdometerSettings settings = new() { Keyframes = Math.Max(keyframes - 1, 4) };
        Pool<Frame> frames = new(() => new(rectifier.Camera, stages.Images));
        Window = new(rectifier.Camera, settings, rectifier.Correction, frames, new FaultLog(), stages.Window);
        Linearizer = new(Window);
        for (int index = 0; index < keyframes; index++)
        {
            SimulatedFrame shot = robot.Capture(0.2 * index);
            Frame frame = new(rectifier.Camera, stages.Images) { Header = new(shot.Stamp, shot.Exposure) };
            FrameState state = new();
            rectifier.Apply(shot.Image, frame.Pyramid);
            state.Reset(new(shot.WorldFromCamera.Inverse(), Brightness.OfExposures(shot.Exposure, 9)));
            Keyframe keyframe = Window.Add(frame, state);
            foreach (SelectedPixel pixel in selector.Select(frame.Pyramid, 0, pointsEach))
            {
                keyframe.Points.Add(pixel.X, pixel.Y, 1 / robot.Depth[pixel.Y * width + pixel.X], targets: (1 << index) - 1);
            }

            keyframe.Points.ReadIntensities(keyframe.Image);
            Truth.Add(shot.WorldFromCamera.Inverse());
        }

        Window.TypicalInverseDepth = 0.4f;
    }

    public SlidingWindow Window { get; }

    public WindowLinearizer Linearizer { get; }

    /// <summary>Camera from world, for each keyframe.</summary>
    public List<Pose> Truth { get; } = [];

    public int DepartedPoints { get; private set; }

    public double[] Conditional { get; private set; } = [];

    /// <summary>Moves every keyframe at random by about this much, in metres and radians.</summary>
    public void Shake(double size, int seed = 0)
    {
        Random random = new(seed);
        Window.Step([.. Enumerable.Range(0, Unknowns.Of(Window.Count)).Select(_ => size * (2 * random.NextDouble() - 1))]);
    }

    public void PointsLeft(Keyframe host, PointSet points) => DepartedPoints += points.Count;

    public void KeyframeLeft(FrameState state, ReadOnlySpan<double> conditional) => Conditional = conditional.ToArray();
}
