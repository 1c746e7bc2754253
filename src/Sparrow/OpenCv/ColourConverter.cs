using System.Runtime.InteropServices;
using OpenCvSharp;

namespace Sparrow.OpenCv;

/// <summary>Makes colour and Bayer images grey, on matrices that are kept from frame to frame.</summary>
internal sealed class ColourConverter : IDisposable
{
    private readonly Mat colour = new();
    private readonly Mat grey = new();
    private readonly InputArray input;

    public ColourConverter() => input = InputArray.Create(colour);

    /// <summary>Returns the memory for the next image, of 8 bits a sample or, if wide, 16. Its rows have no padding.</summary>
    public Span<byte> Reshape(int width, int height, int channels, bool wide)
    {
        colour.Create(height, width, wide ? MatType.CV_16UC(channels) : MatType.CV_8UC(channels));
        int sampleSize = wide ? sizeof(ushort) : sizeof(byte);
        return Bytes(colour, width * height * channels * sampleSize);
    }

    /// <summary>Converts the image that was put into the memory from <see cref="Reshape"/>, keeping its depth.</summary>
    /// <exception cref="InvalidDataException">The image cannot have this layout, as with an odd width in YUV.</exception>
    public void ToGrey(ColourLayout layout, Span<byte> pixels)
    {
        try
        {
            Cv2.CvtColor(input, grey, Conversion(layout));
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

    private static ColorConversionCodes Conversion(ColourLayout layout) => layout switch
    {
        ColourLayout.Rgb => ColorConversionCodes.RGB2GRAY,
        ColourLayout.Bgr => ColorConversionCodes.BGR2GRAY,
        ColourLayout.Rgba => ColorConversionCodes.RGBA2GRAY,
        ColourLayout.Bgra => ColorConversionCodes.BGRA2GRAY,

        // OpenCV names a mosaic from one row and one column further in.
        ColourLayout.BayerRggb => ColorConversionCodes.BayerBG2GRAY,
        ColourLayout.BayerBggr => ColorConversionCodes.BayerRG2GRAY,
        ColourLayout.BayerGbrg => ColorConversionCodes.BayerGR2GRAY,
        ColourLayout.BayerGrbg => ColorConversionCodes.BayerGB2GRAY,

        ColourLayout.Uyvy => ColorConversionCodes.YUV2GRAY_UYVY,
        ColourLayout.Yuyv => ColorConversionCodes.YUV2GRAY_YUY2,
        _ => throw new ArgumentOutOfRangeException(nameof(layout)),
    };

    private static Span<byte> Bytes(Mat matrix, int count) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(matrix.AsSpan<byte>()), count);
}
