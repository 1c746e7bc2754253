using Sparrow.Cameras;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Images;
using Sparrow.Formats.Parameters;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Formats.Recordings;

/// <summary>A recording as image files, in any <see cref="FolderLayout"/>. An image that cannot be read is skipped with a warning.</summary>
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
        wheels = Layout.Wheels is string odometry ? [.. PoseFile.Read(odometry).OrderBy(pose => pose.Stamp).DistinctBy(pose => pose.Stamp)] : [];
        images = new(Layout.Images);
        try
        {
            frames = FrameList.Read(Layout.Times, images, warn);
            size = Survey();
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

    /// <summary>Finds the images' size and, from a few spread over the recording, how many of 16 bits they use.</summary>
    private (int Width, int Height) Survey()
    {
        const int Tries = 20, Samples = 8;
        InputException? firstError = null;
        GreyImage first = frames.Take(Tries).Select(frame => Decode(frame, error => firstError ??= error)).FirstOrDefault(image => image is not null)
            ?? throw firstError ?? new InputException(Layout.Times ?? Layout.Folder, "lists no image");
        if (first.IsWide)
        {
            int brightest = Enumerable.Range(0, Samples + 1)
                .Max(sample => Decode(frames[(frames.Length - 1) * sample / Samples], _ => { }) is { IsWide: true } image ? image.Words.ToArray().Max() : 0);
            decoder.WideBits = brightest switch { 0 => 16, < 1 << 10 => 10, < 1 << 12 => 12, _ => 16 };
            if (decoder.WideBits < 16)
            {
                warn($"{images.Location}: no sampled pixel is over {brightest}, so the images are taken to use {decoder.WideBits} of their 16 bits");
            }
        }

        return (first.Width, first.Height);
    }

    private GreyImage? Decode(ListedFrame frame, Action<InputException> failed)
    {
        try
        {
            GreyImage image = decoder.Decode(images.Read(frame.Name), images.PathOf(frame.Name));
            return size == default || size == (image.Width, image.Height)
                ? image
                : throw new InputException(images.PathOf(frame.Name), $"is {image.Width}x{image.Height}, but the first image is {size.Width}x{size.Height}");
        }
        catch (InputException error)
        {
            failed(error);
            return null;
        }
    }
}
