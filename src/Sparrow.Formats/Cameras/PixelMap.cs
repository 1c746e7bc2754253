using Microsoft.Extensions.Logging;
using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Formats.Images;
using Sparrow.Images;
using Sparrow.OpenCv;

namespace Sparrow.Formats.Cameras;

/// <summary>A value for each pixel of a sensor, from an image file.</summary>
internal sealed record PixelMap<T>(string Path, int Width, int Height, T[] Values)
{
    public T[] For(Pinhole sensor) => (Width, Height) == (sensor.Width, sensor.Height)
        ? Values
        : throw new InputException(Path, $"is {Width}x{Height}, but the camera's images are {sensor.Width}x{sensor.Height}");
}

/// <summary>Vignette and mask images.</summary>
internal static partial class PixelMap
{
    /// <summary>The middle of a mask counts as black with less white than this share: nobody hides so much of the best view.</summary>
    private const double BlackMiddleWhiteShare = 0.1;

    public static PixelMap<float> ReadVignette(string path)
    {
        GreyImage image = ImageFileDecoder.Read(path);
        float[] levels = image.Levels();
        float brightest = levels.Max();
        return brightest > 0
            ? new(path, image.Width, image.Height, Array.ConvertAll(levels, level => level / brightest))
            : throw new InputException(path, "the vignette is black all over");
    }

    /// <summary>A PNG of 16 bits, as DSO reads it.</summary>
    public static byte[] EncodeVignette(IReadOnlyList<float> vignette, int width, int height)
    {
        ushort[] levels = [.. vignette.Select(share => (ushort)Math.Round(ushort.MaxValue * share))];
        return ImageCodec.EncodePng(new(width, height, levels));
    }

    /// <summary>True for the pixels to use.</summary>
    /// <param name="path">The image.</param>
    /// <param name="ignoreWhite">Tools disagree on which colour is ignored. Null to tell from the image.</param>
    /// <param name="logger">Told when white is ignored without having been asked for.</param>
    public static PixelMap<bool> ReadMask(string path, bool? ignoreWhite, ILogger logger)
    {
        GreyImage image = ImageFileDecoder.Read(path);
        float[] levels = image.Levels();
        float threshold = levels.Max() / 2;
        bool[] isWhite = Array.ConvertAll(levels, level => level > threshold);
        bool inverts = ignoreWhite ?? (threshold > 0 && IsMostlyBlack(isWhite, image.Width, image.Height));
        if (inverts && ignoreWhite is null)
        {
            LogWhiteIgnored(logger, path);
        }

        bool[] use = Array.ConvertAll(isWhite, white => white != inverts);
        return use.Contains(true)
            ? new(path, image.Width, image.Height, use)
            : throw new InputException(path, "the mask hides every pixel; camera.mask_ignores sets the colour that is ignored");
    }

    private static bool IsMostlyBlack(bool[] isWhite, int width, int height)
    {
        int whiteInMiddle =
            Enumerable.Range(height / 4, height / 2).Sum(row => isWhite.AsSpan(row * width + width / 4, width / 2).Count(true));
        return whiteInMiddle < BlackMiddleWhiteShare * (width / 2) * (height / 2) && isWhite.AsSpan().Count(true) < isWhite.Length / 2;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "{Path}: the mask's middle is black, so white is taken to mark what to ignore; camera.mask_ignores settles it")]
    private static partial void LogWhiteIgnored(ILogger logger, string path);
}
