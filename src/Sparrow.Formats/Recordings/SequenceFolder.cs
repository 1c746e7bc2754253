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
    private readonly SensorFile? wheels;
    private readonly SensorFile? imu;
    private readonly (int Width, int Height) size;

    public SequenceFolder(string path, ILogger logger)
    {
        this.logger = logger;
        Layout = FolderLayout.Of(path);
        BaseFromCamera = Layout.Mount is string mount ? PoseFile.ReadOne(mount) : null;
        images = new(Layout.Images);
        try
        {
            FrameList list = FrameList.Read(Layout.Times, images, logger);
            frames = list.Frames;
            wheels = Layout.Wheels is string odometry ? new(odometry, SensorTable.Wheels, list.Unit, logger) : null;
            imu = OpenImu(list.Unit);
            ImuFromCamera = imu is null ? null : ImuMount.Of(Layout, logger);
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

    public RecordingSources Sources => new() { Wheels = wheels?.Count > 0 ? wheels.Path : null, Imu = imu?.Count > 0 ? imu.Path : null };

    public IEnumerable<Reading> Read()
    {
        using MotionStreams motion = new(Recorded(wheels), Recorded(imu));
        foreach (ListedFrame frame in frames)
        {
            if (Decode(frame, error => LogSkipped(logger, error.Message)) is not GreyImage image)
            {
                continue;
            }

            foreach (Reading reading in motion.Before(frame.Stamp, frame.Stamp))
            {
                yield return reading;
            }

            yield return new FrameReading(frame.Stamp, image, frame.Exposure);
        }
    }

    public void Dispose() => images.Dispose();

    /// <summary>Data sets have such files in forms of their own, which must not keep their images from being tracked.</summary>
    private SensorFile? OpenImu(TimeUnit unit)
    {
        try
        {
            return Layout.Imu is string path ? new(path, SensorTable.Imu, unit, logger) : null;
        }
        catch (InputException error)
        {
            LogNoImu(logger, error.Message);
            return null;
        }
    }

    /// <summary>
    /// A file has no times but its stamps. If they all lie after the images', they are on another clock: the first is then handed out
    /// at once, so that this shows.
    /// </summary>
    private IEnumerable<(long Time, Reading Reading)> Recorded(SensorFile? file) => (file?.Read() ?? []).Select((reading, index) =>
        (index == 0 && frames.All(frame => frame.Stamp < reading.Stamp) ? frames[0].Stamp : reading.Stamp, reading));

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

    [LoggerMessage(LogLevel.Warning, "{Fault}; the IMU is not used")]
    private static partial void LogNoImu(ILogger logger, string fault);

    [LoggerMessage(LogLevel.Warning, "{Fault}; skipped")]
    private static partial void LogSkipped(ILogger logger, string fault);

    [LoggerMessage(
        LogLevel.Warning,
        "{Path}: no sampled pixel is over {Brightest}, so the images are taken to use {Bits} of their 16 bits")]
    private static partial void LogFewerBits(ILogger logger, string path, int brightest, int bits);
}
