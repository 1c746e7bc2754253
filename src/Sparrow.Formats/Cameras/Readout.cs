using Microsoft.Extensions.Logging;
using Sparrow.Cameras;

namespace Sparrow.Formats.Cameras;

/// <summary>
/// The binning and region of interest of a <c>camera_info</c>, whose other fields describe the whole sensor, unbinned.
/// Zeros stand for no binning and for the whole sensor.
/// </summary>
internal sealed record Readout(int BinningX, int BinningY, int Left, int Top, int Width, int Height)
{
    private int StepX => Math.Max(BinningX, 1);

    private int StepY => Math.Max(BinningY, 1);

    private bool HasRegion => Width > 0 && Height > 0;

    /// <summary>The camera of the images that are read out of a sensor.</summary>
    public Pinhole Of(Pinhole sensor)
    {
        Pinhole region = HasRegion ? sensor with { Width = Width, Height = Height, Cx = sensor.Cx - Left, Cy = sensor.Cy - Top } : sensor;
        if (StepX == 1 && StepY == 1)
        {
            return region;
        }

        // Columns and rows that do not fill a bin are dropped.
        int width = region.Width / StepX;
        int height = region.Height / StepY;
        return (region with { Width = width * StepX, Height = height * StepY }).Resized(width, height);
    }

    /// <summary>The same for images of a known size, mended if the driver has binned the size or the matrix itself.</summary>
    /// <exception cref="InputException">The images are of another size.</exception>
    public CameraCalibration Apply(CameraCalibration whole, int width, int height, string source, ILogger logger)
    {
        bool IsOfImages(Pinhole camera) => camera.Width == width && camera.Height == height;

        Pinhole sensor = whole.Sensor;
        Pinhole stated = Of(sensor);
        bool isWholeSensor = !HasRegion || (Left == 0 && Top == 0 && Width == sensor.Width && Height == sensor.Height);
        bool isRight = IsOfImages(stated) && Plausibility.IsCentred(sensor);
        if (!isRight && isWholeSensor && (StepX > 1 || StepY > 1) && (IsOfImages(stated) || IsOfImages(sensor)))
        {
            Pinhole[] readings = [sensor with { Width = width, Height = height }, stated with { Width = width, Height = height }];
            if (Array.FindAll(readings, Plausibility.IsCentred) is [Pinhole only])
            {
                logger.Implausible(
                    source,
                    $"the binning of {StepX}x{StepY} is already in its size or its matrix, and is not applied twice; "
                    + "the driver should describe the unbinned sensor, or give a binning of 0");
                return Plausibility.Mended(whole with { Sensor = only }, source, logger);
            }
        }

        return IsOfImages(stated)
            ? Plausibility.Mended(whole, source, logger) with { Sensor = stated }
            : throw new InputException(
                source, $"it describes images of {stated.Width}x{stated.Height}, but they are {width}x{height}: calibrate at this size");
    }
}
