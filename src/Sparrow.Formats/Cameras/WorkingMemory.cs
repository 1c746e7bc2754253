using Sparrow.Cameras;

namespace Sparrow.Formats.Cameras;

/// <summary>Refuses a camera whose images the odometer could not hold, before it starts on them.</summary>
internal static class WorkingMemory
{
    /// <summary>The pyramids of a full window and of the frames that wait for a start, with the rectification's tables.</summary>
    private const long BytesPerWorkingPixel = 160;

    /// <summary>An image as it arrives and as it is decoded, the vignette, and the corrected image.</summary>
    private const long BytesPerSensorPixel = 10;

    /// <summary>Points, equations and outputs, which do not grow with the image.</summary>
    private const long FixedBytes = 32 << 20;

    /// <summary>What the runtime may use: the machine's memory, or three quarters of a container's limit.</summary>
    public static long Available => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void Check(Pinhole sensor, Pinhole working, long available, string source)
    {
        long forSensor = BytesPerSensorPixel * sensor.Width * sensor.Height;
        long forWork = BytesPerWorkingPixel * working.Width * working.Height;
        long needed = FixedBytes + forSensor + forWork;
        if (needed > available)
        {
            string remedy = forWork > forSensor ? "set a smaller working size on the last line of a camera.txt" : "use smaller images";
            throw new InputException(
                source,
                $"images of {sensor.Width}x{sensor.Height} at a working size of {working.Width}x{working.Height} need about "
                + $"{needed >> 20} MiB of memory, but there are {available >> 20} MiB; {remedy}, or allow more memory");
        }
    }
}
