using Sparrow.Formats.Outputs;

namespace Sparrow.Cli;

/// <summary>What a run has shown of the robot's sensors, for the terminal.</summary>
internal static class SensorReport
{
    public static void Print(RunSummary summary)
    {
        if (summary.PosedWithoutImage > 0)
        {
            Console.WriteLine($"Where images were missing, the other sensors gave {summary.PosedWithoutImage} more poses.");
        }

        OverruledCounts overruled = summary.Overruled;
        if (overruled != default)
        {
            Console.WriteLine(
                $"Overruled: the camera in {overruled.Camera} frames, the wheels in {overruled.Wheels}, the IMU in {overruled.Imu}.");
        }

        if (summary.Totals.Health.Readout is Found readout)
        {
            (_, string label, string text) = CalibrationReport.ReadoutLine(readout);
            Console.WriteLine($"{label} is {text}.");
        }

        if (summary.Totals.Health.Calibration is FoundCalibration found)
        {
            Console.WriteLine("Found while driving:");
            foreach ((_, string label, string text) in CalibrationReport.Lines(found))
            {
                Console.WriteLine($"  {label,-31}{text}");
            }
        }
    }
}
