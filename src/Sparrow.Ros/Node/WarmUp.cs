using Sparrow.Cameras;
using Sparrow.Simulation;

namespace Sparrow.Ros.Node;

/// <summary>
/// Tracks a short simulated drive before the camera is subscribed to. Loading OpenCV and compiling the vector kernels,
/// which cannot be compiled ahead for an unknown processor, would otherwise hold up the first dozens of real frames.
/// </summary>
internal static class WarmUp
{
    private static int isDone;

    public static void Once(CancellationToken stop)
    {
        if (Interlocked.Exchange(ref isDone, 1) == 1)
        {
            return;
        }

        CameraCalibration camera = Optics.Ideal(160, 128) with { Lens = new RadialTangentialLens(-0.01, 0, 0, 0) };
        Scenario scenario = new(RobotPath.Drive(new Leg(2.5, 1, 0.4))) { Calibration = camera, Rate = 10 };
        using Odometer odometer = new(camera, new() { Points = 300 }) { BaseFromCamera = scenario.BaseFromCamera };
        foreach (SimulatedFrame frame in new SimulatedRobot(scenario).Record().TakeWhile(_ => !stop.IsCancellationRequested))
        {
            odometer.AddWheelOdometry(frame.Stamp, frame.WheelOdomFromBase);
            odometer.Track(frame.Image, frame.Stamp, frame.Exposure);
        }
    }
}
