namespace Sparrow.OpenCv;

/// <summary>The order of an image's colour samples. A Bayer mosaic is named by the first two pixels of its first two rows.</summary>
internal enum ColourLayout
{
    Rgb,
    Bgr,
    Rgba,
    Bgra,
    BayerRggb,
    BayerBggr,
    BayerGbrg,
    BayerGrbg,
    Uyvy,
    Yuyv,
}
