using System.Runtime.InteropServices;
using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Formats.Images;
using Sparrow.Geometry;

namespace Sparrow.Formats.Recordings;

/// <summary>A video, which has images and their times but nothing else.</summary>
internal sealed class VideoFile : IRecording
{
    private static readonly string[] Extensions =
        [".mp4", ".m4v", ".mov", ".avi", ".mkv", ".webm", ".mpg", ".mpeg", ".ts", ".mts", ".wmv", ".ogv", ".mjpeg", ".h264", ".y4m"];

    private readonly string path;
    private readonly Action<string> warn;
    private readonly ImageFileDecoder decoder = new();

    /// <summary>FFmpeg would print its own account of a damaged file. It reads the C environment, which .NET does not write to.</summary>
    static VideoFile() => _ = SetEnv([.. "OPENCV_FFMPEG_LOGLEVEL\0"u8], [.. "-8\0"u8], overwrite: 0);

    public VideoFile(string path, Action<string> warn)
    {
        (this.path, this.warn) = (path, warn);
        using VideoCapture video = Open();
        Limits.CheckImageSize(path, video.FrameWidth, video.FrameHeight);
        FrameCount = video.FrameCount is > 0 and <= Limits.Frames ? video.FrameCount : null;
    }

    public CameraCalibration? Calibration => null;

    public Pose? BaseFromCamera => null;

    /// <summary>An estimate, in some containers.</summary>
    public int? FrameCount { get; }

    public static bool IsVideo(string path) =>
        File.Exists(path) && Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);

    public IEnumerable<Reading> Read()
    {
        using VideoCapture video = Open();
        using Mat colour = new(), grey = new();
        long period = (long)Math.Round(1e9 / (video.Fps is > 0.01 and < 1e5 ? video.Fps : FrameList.AssumedRate)), stamp = -period;
        int count = 0;
        for (; video.Read(colour); count++)
        {
            // Phones vary their rate, so each frame's own time is used, where the container gives one.
            long stated = 1000 * (long)Math.Round(1000 * video.Get(VideoCaptureProperties.PosMsec));
            stamp = stated > stamp ? stated : stamp + period;
            Cv2.CvtColor(colour, grey, ColorConversionCodes.BGR2GRAY);
            yield return new FrameReading(stamp, decoder.Copy(grey, path), 0);
        }

        if (count < 0.98 * FrameCount)
        {
            warn($"{path}: only {count} of its {FrameCount} frames could be decoded");
        }
    }

    public void Dispose()
    {
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetEnv(byte[] name, byte[] value, int overwrite);

    /// <summary>The path is made absolute so that FFmpeg cannot take it for a URL.</summary>
    private VideoCapture Open()
    {
        VideoCapture video = new(Path.GetFullPath(path), VideoCaptureAPIs.FFMPEG);
        if (!video.IsOpened())
        {
            video.Dispose();
            throw new InputException(path, "is not a video that can be decoded");
        }

        return video;
    }
}
