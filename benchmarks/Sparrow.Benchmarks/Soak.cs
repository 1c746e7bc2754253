using System.Diagnostics;
using Sparrow.Cli;
using Sparrow.Formats;
using Sparrow.Formats.Recordings;

namespace Sparrow.Benchmarks;

/// <summary>A long run on one odometer: a sequence forwards, then backwards, and so on.</summary>
internal static class Soak
{
    public static void Run(string path, int laps)
    {
        using SequenceFolder folder = new(path, Terminal.Log);
        FrameReading[] frames = [.. folder.Read().OfType<FrameReading>().Select(Kept)];
        using Odometer odometer = new(folder.Calibration ?? throw new IOException($"{path} has no calibration."), new());
        long period = (frames[^1].Stamp - frames[0].Stamp) / (frames.Length - 1);
        long stamp = 0;

        string[] Lap(int lap)
        {
            TimeSpan cpu = Environment.CpuUsage.TotalTime;
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            for (int index = 0; index < frames.Length; index++)
            {
                FrameReading frame = frames[lap % 2 == 1 ? index : frames.Length - 1 - index];
                stamp += period;
                odometer.Track(frame.Image, stamp, frame.Exposure);
            }

            cpu = Environment.CpuUsage.TotalTime - cpu;
            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
            using Process self = Process.GetCurrentProcess();
            return [$"{lap}", $"{cpu.TotalMilliseconds / frames.Length:0.00}", $"{allocated}", $"{self.WorkingSet64 >> 20}",
                $"{odometer.Health.Restarts}"];
        }

        string[] header = ["Lap", "CPU ms per frame", "Bytes allocated", "Resident MB, with all frames", "Restarts"];
        Report.Table(header, Enumerable.Range(1, laps).Select(Lap));
    }

    /// <summary>With an image that stays valid.</summary>
    public static FrameReading Kept(FrameReading frame) => frame with
    {
        Image = frame.Image.IsWide
            ? new(frame.Image.Width, frame.Image.Height, frame.Image.Words.ToArray())
            : new(frame.Image.Width, frame.Image.Height, frame.Image.Bytes.ToArray()),
    };
}
