using System.Runtime.InteropServices;
using OpenCvSharp;
using Sparrow.Images;

namespace Sparrow.OpenCv;

/// <summary>Decodes a video to grey with OpenCV's FFmpeg, into memory that it reuses: each image is valid until the next.</summary>
internal sealed class VideoDecoder : IDisposable
{
    private readonly VideoCapture video;
    private readonly Mat colour = new();
    private readonly Mat grey = new();
    private byte[] pixels = [];

    /// <summary>OpenCV and FFmpeg would each print their own account of a damaged file.</summary>
    static VideoDecoder()
    {
        Cv2.SetLogLevel(LogLevel.SILENT);

        // -8 is AV_LOG_QUIET. It is read from the C environment, which .NET does not write to.
        _ = SetEnv([.. "OPENCV_FFMPEG_LOGLEVEL\0"u8], [.. "-8\0"u8], overwrite: 0);
    }

    private VideoDecoder(VideoCapture video) => this.video = video;

    public int Width => video.FrameWidth;

    public int Height => video.FrameHeight;

    /// <summary>As the container states it: an estimate in some, and nonsense in others.</summary>
    public int FrameCount => video.FrameCount;

    /// <inheritdoc cref="FrameCount"/>
    public double FramesPerSecond => video.Fps;

    /// <summary>The time of the image that was last read, or 0 if the container gives none.</summary>
    public double PositionMs => video.Get(VideoCaptureProperties.PosMsec);

    /// <summary>Null if the file is no video that can be decoded.</summary>
    public static VideoDecoder? Open(string path)
    {
        // The path is made absolute so that FFmpeg cannot take it for a URL.
        VideoCapture video = new(Path.GetFullPath(path), VideoCaptureAPIs.FFMPEG);
        if (video.IsOpened())
        {
            return new(video);
        }

        video.Dispose();
        return null;
    }

    /// <summary>The next image, or null at the end.</summary>
    public GreyImage? Read()
    {
        if (!video.Read(colour))
        {
            return null;
        }

        Cv2.CvtColor(colour, grey, ColorConversionCodes.BGR2GRAY);
        Array.Resize(ref pixels, grey.Width * grey.Height);
        grey.AsSpan<byte>().CopyTo(pixels);
        return new GreyImage(grey.Width, grey.Height, pixels);
    }

    public void Dispose()
    {
        video.Dispose();
        colour.Dispose();
        grey.Dispose();
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetEnv(byte[] name, byte[] value, int overwrite);
}
