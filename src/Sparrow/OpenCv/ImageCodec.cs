using OpenCvSharp;
using Sparrow.Images;

namespace Sparrow.OpenCv;

/// <summary>Decodes image files to grey, into memory that it reuses: each image is valid until the next. It also encodes PNG.</summary>
internal sealed class ImageCodec
{
    private byte[] bytes = [];
    private ushort[] words = [];

    /// <summary>OpenCV would print its own account of every file that it cannot read.</summary>
    static ImageCodec() => Cv2.SetLogLevel(LogLevel.SILENT);

    /// <summary>How many bits of a 16-bit file are in use. The values are stretched so that white is 65,535.</summary>
    public int WideBits { get; set; } = 16;

    /// <summary>A PNG file of the image's own depth.</summary>
    public static byte[] EncodePng(GreyImage image)
    {
        using Mat pixels = image.IsWide
            ? Mat.FromPixelData(image.Height, image.Width, MatType.CV_16UC1, image.Words.ToArray())
            : Mat.FromPixelData(image.Height, image.Width, MatType.CV_8UC1, image.Bytes.ToArray());
        return pixels.ImEncode(".png");
    }

    /// <summary>OpenCV allocates whatever size the file claims, so check the header of a file that a user gave first.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, or its pixels are of a kind that no camera gives.</exception>
    public GreyImage Decode(ReadOnlySpan<byte> file)
    {
        try
        {
            using Mat image = Cv2.ImDecode(file, ImreadModes.AnyDepth | ImreadModes.IgnoreOrientation);
            return image.Empty() ? throw new InvalidDataException("the image is truncated or damaged") : Copy(image);
        }
        catch (OpenCVException error)
        {
            throw new InvalidDataException("the image is damaged", error);
        }
    }

    private GreyImage Copy(Mat image)
    {
        if (image.Type() == MatType.CV_8UC1)
        {
            Array.Resize(ref bytes, image.Width * image.Height);
            image.AsSpan<byte>().CopyTo(bytes);
            return new(image.Width, image.Height, bytes);
        }

        if (image.Type() != MatType.CV_16UC1)
        {
            throw new InvalidDataException("the image must have 8 or 16 bits without a sign");
        }

        double white = (1 << WideBits) - 1;
        image.ConvertTo(image, MatType.CV_16UC1, ushort.MaxValue / white);
        Array.Resize(ref words, image.Width * image.Height);
        image.AsSpan<ushort>().CopyTo(words);
        return new(image.Width, image.Height, words);
    }
}
