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
internal sealed class SequenceFolder : IRecording
{
    private readonly Action<string> warn;
    private readonly ImageFileDecoder decoder = new();
    private readonly ImageFiles images;
    private readonly ListedFrame[] frames;
    private readonly StampedPose[] wheels;
    private readonly (int Width, int Height) size;

    public SequenceFolder(string path, Action<string> warn)
    {
        this.warn = warn;
        Layout = FolderLayout.Of(path);
        BaseFromCamera = Layout.Mount is string mount ? PoseFile.ReadOne(mount) : null;
        wheels = Layout.Wheels is string odometry
            ? [.. PoseFile.Read(odometry).OrderBy(pose => pose.Stamp).DistinctBy(pose => pose.Stamp)]
            : [];
        images = new(Layout.Images);
        try
        {
            frames = FrameList.Read(Layout.Times, images, warn);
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
        ? new CameraFiles(ParameterSet.Defaults, warn, paths).Apply(null, size.Width, size.Height, Layout.Folder)
        : null;

    public Pose? BaseFromCamera { get; }

    public int? FrameCount => frames.Length;

    public IEnumerable<Reading> Read()
    {
        int wheel = 0;
        foreach (ListedFrame frame in frames)
        {
            for (; wheel < wheels.Length && (wheel == 0 || wheels[wheel - 1].Stamp < frame.Stamp); wheel++)
            {
                yield return new WheelReading(wheels[wheel].Stamp, wheels[wheel].Pose);
            }

            if (Decode(frame, error => warn($"{error.Message}; skipped")) is GreyImage image)
            {
                yield return new FrameReading(frame.Stamp, image, frame.Exposure);
            }
        }
    }

    public void Dispose() => images.Dispose();

    private (int Width, int Height) FindSize()
    {
        const int Tries = 20;
        InputException? firstError = null;
        foreach (ListedFrame frame in frames.Take(Tries))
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
        const int Steps = 8;
        int brightest = Enumerable.Range(0, Steps + 1)
            .Select(step => Decode(frames[(frames.Length - 1) * step / Steps], _ => { }))
            .Max(image => image is { IsWide: true } wide ? wide.Words.ToArray().Max() : 0);
        int bits = brightest switch { 0 => 16, < 1 << 10 => 10, < 1 << 12 => 12, _ => 16 };
        if (bits < 16)
        {
            warn($"{images.Location}: no sampled pixel is over {brightest}, so the images are taken to use {bits} of their 16 bits");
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
}
