using System.Runtime.InteropServices;
using OpenCvSharp;

namespace Sparrow.Ros.Sensors;

/// <summary>OpenCV's conversions to grey, on matrices that are kept from frame to frame.</summary>
internal sealed class ColourConverter : IDisposable
{
    private readonly Mat colour = new(), grey = new();
    private readonly InputArray input;

    public ColourConverter() => input = InputArray.Create(colour);

    /// <summary>Returns the memory for the next image, to be filled with rows that have no padding.</summary>
    public Span<byte> Reshape(int width, int height, PixelFormat format)
    {
        colour.Create(height, width, format.Wide ? MatType.CV_16UC(format.Channels) : MatType.CV_8UC(format.Channels));
        return Bytes(colour, width * height * format.PixelSize);
    }

    public void Convert(ColorConversionCodes conversion, Span<byte> pixels)
    {
        try
        {
            Cv2.CvtColor(input, grey, conversion);
        }
        catch (OpenCVException error)
        {
            throw new InvalidDataException($"the image cannot be made grey: {error.Message.ReplaceLineEndings(" ")}", error);
        }

        Bytes(grey, pixels.Length).CopyTo(pixels);
    }

    public void Dispose()
    {
        input.Dispose();
        colour.Dispose();
        grey.Dispose();
    }

    private static Span<byte> Bytes(Mat matrix, int count) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(matrix.AsSpan<byte>()), count);
}
