using Microsoft.Extensions.Logging;
using Microsoft.Win32.SafeHandles;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.OpenCv;

namespace Sparrow.Formats.Recordings;

/// <summary>A video, which has images and their times but nothing else.</summary>
internal sealed partial class VideoFile : IRecording
{
    /// <summary>In frames a second. A container that states a rate outside these is stating its clock's tick, or nothing.</summary>
    private const double SlowestRate = 0.01;
    private const double FastestRate = 1e5;

    /// <summary>Some containers only estimate their length, so a few missing frames are no sign of damage.</summary>
    private const double LeastDecodedShare = 0.98;

    /// <summary>Holds the index of some hours of video.</summary>
    private const int IndexBytes = 16 << 20;

    private static readonly string[] Extensions =
        [".mp4", ".m4v", ".mov", ".avi", ".mkv", ".webm", ".mpg", ".mpeg", ".ts", ".mts", ".wmv", ".ogv", ".mjpeg", ".h264", ".y4m"];

    private readonly string path;
    private readonly ILogger logger;

    public VideoFile(string path, ILogger logger)
    {
        this.path = path;
        this.logger = logger;
        using VideoDecoder video = Open();
        Limits.CheckImageSize(path, video.Width, video.Height);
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
        using VideoDecoder video = Open();
        double rate = video.FramesPerSecond is > SlowestRate and < FastestRate ? video.FramesPerSecond : FrameList.AssumedRate;
        long period = (long)Math.Round(1e9 / rate);
        long stamp = -period;
        int count = 0;
        while (video.Read() is GreyImage image)
        {
            // Phones vary their rate, so each frame's own time is used, to the microsecond, where the container gives one.
            long stated = 1000 * (long)Math.Round(1000 * video.PositionMs);
            stamp = stated > stamp ? stated : stamp + period;
            count++;
            yield return new FrameReading(stamp, image, Exposure: 0);
        }

        if (count == 0)
        {
            throw Undecodable();
        }

        if (count < LeastDecodedShare * FrameCount)
        {
            LogFramesMissing(logger, path, count, FrameCount);
        }
    }

    public void Dispose()
    {
    }

    private VideoDecoder Open() => VideoDecoder.Open(path) ?? throw Undecodable();

    /// <summary>OpenCV's FFmpeg opens AV1, and then has no decoder for it.</summary>
    private InputException Undecodable() => new(
        path,
        IsAv1() ? "is AV1 video, which is not decoded; convert it, as with `ffmpeg -i IN -c:v libx264 -crf 10 OUT.mp4`"
            : "is not a video that can be decoded");

    /// <summary>By the names that MP4 and Matroska give it, in the index at either end of the file.</summary>
    private bool IsAv1()
    {
        using SafeFileHandle file = File.OpenHandle(path);
        long length = RandomAccess.GetLength(file);
        byte[] end = new byte[Math.Min(length, IndexBytes)];
        return Array.Exists([0, length - end.Length], offset =>
        {
            ReadOnlySpan<byte> read = end.AsSpan(0, RandomAccess.Read(file, end, offset));
            return read.IndexOf("av1C"u8) >= 0 || read.IndexOf("V_AV1"u8) >= 0;
        });
    }

    [LoggerMessage(LogLevel.Warning, "{Path}: only {Decoded} of its {Stated} frames could be decoded")]
    private static partial void LogFramesMissing(ILogger logger, string path, int decoded, int? stated);
}
