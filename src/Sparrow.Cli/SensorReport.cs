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

        RejectedCounts rejected = summary.Rejected;
        if (rejected != default)
        {
            Console.WriteLine(
                $"Overruled: the camera in {rejected.Camera} frames, the wheels in {rejected.Wheels}, the IMU in {rejected.Imu}.");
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
