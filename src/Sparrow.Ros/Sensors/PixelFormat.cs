using Sparrow.OpenCv;

namespace Sparrow.Ros.Sensors;

/// <summary>How the pixels of a ROS image encoding are laid out.</summary>
/// <param name="Channels">Samples per pixel.</param>
/// <param name="Wide">Whether a sample has 16 bits.</param>
/// <param name="Colour">Null for what is grey already.</param>
internal readonly record struct PixelFormat(int Channels, bool Wide, ColourLayout? Colour)
{
    private static readonly Dictionary<string, PixelFormat> Known = List();

    public int PixelSize => Wide ? 2 * Channels : Channels;

    /// <summary>The size of all planes over that of the first.</summary>
    private double Planes { get; init; } = 1;

    /// <summary>
    /// The bytes from row to row of the first plane. ROS defines a message's size as step times height, so a driver that keeps
    /// to that counts the other planes into its step.
    /// </summary>
    public int RowStep(int step, int width, int height, int size) =>
        (long)step * height == size && step >= Planes * width ? (int)(step / Planes) : step;

    public static PixelFormat? Find(string encoding) => Known.TryGetValue(encoding, out PixelFormat format) ? format : null;

    private static Dictionary<string, PixelFormat> List()
    {
        Dictionary<string, PixelFormat> formats = new(StringComparer.OrdinalIgnoreCase);
        foreach (int bits in (int[])[8, 16])
        {
            void Add(int channels, ColourLayout? colour, params string[] names) =>
                Array.ForEach(names, name => formats[name] = new(channels, bits == 16, colour));

            Add(1, null, $"mono{bits}", $"{bits}UC1");
            Add(3, ColourLayout.Rgb, $"rgb{bits}");
            Add(3, ColourLayout.Bgr, $"bgr{bits}", $"{bits}UC3");
            Add(4, ColourLayout.Rgba, $"rgba{bits}");
            Add(4, ColourLayout.Bgra, $"bgra{bits}", $"{bits}UC4");

            Add(1, ColourLayout.BayerRggb, $"bayer_rggb{bits}");
            Add(1, ColourLayout.BayerBggr, $"bayer_bggr{bits}");
            Add(1, ColourLayout.BayerGbrg, $"bayer_gbrg{bits}");
            Add(1, ColourLayout.BayerGrbg, $"bayer_grbg{bits}");
        }

        formats["uyvy"] = new(2, Wide: false, ColourLayout.Uyvy);
        formats["yuyv"] = new(2, Wide: false, ColourLayout.Yuyv);
        formats["yuv422"] = formats["uyvy"];
        formats["yuv422_yuy2"] = formats["yuyv"];

        // These begin with a plane of brightness, and the colour after it is not needed.
        formats["nv12"] = formats["mono8"] with { Planes = 1.5 };
        formats["nv21"] = formats["nv12"];
        formats["nv24"] = formats["mono8"] with { Planes = 3 };
        return formats;
    }
}
