using OpenCvSharp;
using Sparrow.Images;

namespace Sparrow.Formats.Images;

/// <summary>Decodes image files to grey, into memory that it reuses: each image is valid until the next.</summary>
internal sealed class ImageFileDecoder
{
    private byte[] bytes = [];
    private ushort[] words = [];

    /// <summary>OpenCV would print its own account of every file that it cannot read.</summary>
    static ImageFileDecoder() => Cv2.SetLogLevel(LogLevel.SILENT);

    /// <summary>How many bits of a 16-bit file are in use. The values are stretched so that white is 65,535.</summary>
    public int WideBits { get; set; } = 16;

    public static GreyImage Read(string path) => new ImageFileDecoder().Decode(InputFile.Read(path, Limits.ImageFileBytes), path);

    /// <exception cref="InputException">The file is damaged, too large, or no image.</exception>
    public GreyImage Decode(ReadOnlySpan<byte> file, string source)
    {
        ImageHeader header = ImageHeader.Of(file) ?? throw new InputException(source, "is not a PNG, JPEG, BMP, PNM or TIFF image");
        if (header.Width > 0)
        {
            Limits.CheckImageSize(source, header.Width, header.Height);
        }

        try
        {
            using Mat image = header is { IsWhole: true, Width: > 0 }
                ? Cv2.ImDecode(file, ImreadModes.AnyDepth | ImreadModes.IgnoreOrientation)
                : new();
            return image.Empty() ? throw new InputException(source, "the image is truncated or damaged") : Copy(image, source);
        }
        catch (OpenCVException error)
        {
            throw new InputException(source, "the image is damaged", error);
        }
    }

    /// <summary>Takes over an image of one channel.</summary>
    public GreyImage Copy(Mat image, string source)
    {
        if (image.Type() == MatType.CV_8UC1)
        {
            Array.Resize(ref bytes, image.Width * image.Height);
            image.AsSpan<byte>().CopyTo(bytes);
            return new(image.Width, image.Height, bytes);
        }

        if (image.Type() != MatType.CV_16UC1)
        {
            throw new InputException(source, "the image must have 8 or 16 bits without a sign");
        }

        image.ConvertTo(image, MatType.CV_16UC1, 65535.0 / ((1 << WideBits) - 1));
        Array.Resize(ref words, image.Width * image.Height);
        image.AsSpan<ushort>().CopyTo(words);
        return new(image.Width, image.Height, words);
    }
}
