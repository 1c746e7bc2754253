using OpenCvSharp;

namespace Sparrow.Ros.Sensors;

/// <summary>How the pixels of a ROS image encoding are laid out, and how they become grey.</summary>
/// <param name="Channels">Samples per pixel.</param>
/// <param name="Wide">Whether a sample has 16 bits.</param>
/// <param name="ToGrey">Null for what is grey already.</param>
internal readonly record struct PixelFormat(int Channels, bool Wide, ColorConversionCodes? ToGrey)
{
    private static readonly Dictionary<string, PixelFormat> Known = List();

    public int PixelSize => Wide ? 2 * Channels : Channels;

    public static PixelFormat? Find(string encoding) => Known.TryGetValue(encoding, out PixelFormat format) ? format : null;

    private static Dictionary<string, PixelFormat> List()
    {
        Dictionary<string, PixelFormat> formats = new(StringComparer.OrdinalIgnoreCase);
        foreach (int bits in (int[])[8, 16])
        {
            void Add(int channels, ColorConversionCodes? toGrey, params string[] names) =>
                Array.ForEach(names, name => formats[name] = new(channels, bits == 16, toGrey));

            Add(1, null, $"mono{bits}", $"{bits}UC1");
            Add(3, ColorConversionCodes.RGB2GRAY, $"rgb{bits}");
            Add(3, ColorConversionCodes.BGR2GRAY, $"bgr{bits}", $"{bits}UC3");
            Add(4, ColorConversionCodes.RGBA2GRAY, $"rgba{bits}");
            Add(4, ColorConversionCodes.BGRA2GRAY, $"bgra{bits}", $"{bits}UC4");

            // ROS names a Bayer pattern by the first two pixels of its first two rows; OpenCV starts one row and column further in.
            Add(1, ColorConversionCodes.BayerBG2GRAY, $"bayer_rggb{bits}");
            Add(1, ColorConversionCodes.BayerRG2GRAY, $"bayer_bggr{bits}");
            Add(1, ColorConversionCodes.BayerGR2GRAY, $"bayer_gbrg{bits}");
            Add(1, ColorConversionCodes.BayerGB2GRAY, $"bayer_grbg{bits}");
        }

        formats["yuv422"] = formats["uyvy"] = new(2, false, ColorConversionCodes.YUV2GRAY_UYVY);
        formats["yuv422_yuy2"] = formats["yuyv"] = new(2, false, ColorConversionCodes.YUV2GRAY_YUY2);

        // These begin with a plane of brightness, and the colour after it is not needed.
        formats["nv12"] = formats["nv21"] = formats["mono8"];
        return formats;
    }
}
