using Microsoft.Extensions.Logging;
using Sparrow.Cameras;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Images;
using Sparrow.Formats.Parameters;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Formats.Recordings;

/// <summary>
/// A recording as image files, in any <see cref="FolderLayout"/>. An image that cannot be read is skipped with a warning.
/// </summary>
internal sealed partial class SequenceFolder : IRecording
{
    /// <summary>A recording whose first images are all unreadable is refused, instead of warning of each of thousands.</summary>
    private const int MostBadFirstImages = 20;

    /// <summary>The depth of 16-bit images is judged at the ends of this many equal parts of the recording.</summary>
    private const int DepthSampleSteps = 8;

    private readonly ILogger logger;
    private readonly ImageFileDecoder decoder = new();
    private readonly ImageFiles images;
    private readonly ListedFrame[] frames;
    private readonly StampedPose[] wheels;
    private readonly InertialReading[] imu;
    private readonly (int Width, int Height) size;

    public SequenceFolder(string path, ILogger logger)
    {
        this.logger = logger;
        Layout = FolderLayout.Of(path);
        BaseFromCamera = Layout.Mount is string mount ? PoseFile.ReadOne(mount) : null;
        wheels = Layout.Wheels is string odometry
            ? [.. PoseFile.Read(odometry).OrderBy(pose => pose.Stamp).DistinctBy(pose => pose.Stamp)]
            : [];
        ImuFromCamera = Layout.ImuMount is string imuMount ? PoseFile.ReadOne(imuMount) : null;
        imu = Layout.Imu is string readings ? [.. ImuFile.Read(readings).OrderBy(row => row.Stamp).DistinctBy(row => row.Stamp)] : [];
        images = new(Layout.Images);
        try
        {
            frames = FrameList.Read(Layout.Times, images, logger);
            size = FindSize();
        }
        catch (InputException)
        {
            images.Dispose();
            throw;
        }
    }

    public FolderLayout Layout { get; }

    /// <summary>Read when first asked for, so that a parameter can stand in for a file that is damaged.</summary>
    public CameraCalibration? Calibration => field ??= Layout.Camera is { Calibration: not null } paths
        ? new CameraFiles(ParameterSet.Defaults, logger, paths).Apply(null, size.Width, size.Height, Layout.Folder)
        : null;

    public Pose? BaseFromCamera { get; }

    public Pose? ImuFromCamera { get; }

    public int? FrameCount => frames.Length;

    public IEnumerable<Reading> Read()
    {
        int wheel = 0;
        int inertial = 0;
        foreach (ListedFrame frame in frames)
        {
            // The wheels run up to their first reading after the frame, so that its pose can be interpolated.
            while (wheel < wheels.Length && (wheel == 0 || wheels[wheel - 1].Stamp <= frame.Stamp))
            {
                yield return new WheelReading(wheels[wheel].Stamp, wheels[wheel].Pose);
                wheel++;
            }

            while (inertial < imu.Length && (inertial == 0 || imu[inertial - 1].Stamp <= frame.Stamp))
            {
                yield return imu[inertial];
                inertial++;
            }

            if (Decode(frame, error => LogSkipped(logger, error.Message)) is GreyImage image)
            {
                yield return new FrameReading(frame.Stamp, image, frame.Exposure);
            }
        }
    }

    public void Dispose() => images.Dispose();

    private (int Width, int Height) FindSize()
    {
        InputException? firstError = null;
        foreach (ListedFrame frame in frames.Take(MostBadFirstImages))
        {
            if (Decode(frame, error => firstError ??= error) is GreyImage image)
            {
                decoder.WideBits = image.IsWide ? FindBitsInUse() : decoder.WideBits;
                return (image.Width, image.Height);
            }
        }

        throw firstError ?? new InputException(Layout.Times ?? Layout.Folder, "lists no image");
    }

    /// <summary>Cameras often put 10 or 12 bits into 16. A few frames spread over the recording tell.</summary>
    private int FindBitsInUse()
    {
        int brightest = Enumerable.Range(0, DepthSampleSteps + 1)
            .Select(step => Decode(frames[(frames.Length - 1) * step / DepthSampleSteps], _ => { }))
            .Max(image => image is { IsWide: true } wide ? wide.Words.ToArray().Max() : 0);
        int bits = brightest switch
        {
            0 => 16,
            < 1 << 10 => 10,
            < 1 << 12 => 12,
            _ => 16,
        };
        if (bits < 16)
        {
            LogFewerBits(logger, images.Location, brightest, bits);
        }

        return bits;
    }

    private GreyImage? Decode(ListedFrame frame, Action<InputException> failed)
    {
        try
        {
            GreyImage image = decoder.Decode(images.Read(frame.Name), images.PathOf(frame.Name));
            return size == default || size == (image.Width, image.Height)
                ? image
                : throw new InputException(
                    images.PathOf(frame.Name), $"is {image.Width}x{image.Height}, but the first image is {size.Width}x{size.Height}");
        }
        catch (InputException error)
        {
            failed(error);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Fault}; skipped")]
    private static partial void LogSkipped(ILogger logger, string fault);

    [LoggerMessage(
        LogLevel.Warning,
        "{Path}: no sampled pixel is over {Brightest}, so the images are taken to use {Bits} of their 16 bits")]
    private static partial void LogFewerBits(ILogger logger, string path, int brightest, int bits);
}
