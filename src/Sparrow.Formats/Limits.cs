namespace Sparrow.Formats;

/// <summary>The largest input that is accepted. <c>docs/reference.md</c> states the same.</summary>
internal static class Limits
{
    public const int ImageSide = 8192;

    public const int SmallestImageSide = 64;

    public const long ImageFileBytes = 256 << 20;

    public const int Frames = 2_000_000;

    /// <summary>Calibration and parameter files.</summary>
    public const long SettingsFileBytes = 4 << 20;

    /// <summary>Files with a line for each frame or pose.</summary>
    public const long TableFileBytes = 256 << 20;

    public const int YamlDepth = 32;

    /// <summary>Counted with aliases expanded.</summary>
    public const int YamlValues = 100_000;

    public static void CheckFileSize(string source, long bytes, long limit)
    {
        if (bytes > limit)
        {
            throw new InputException(source, $"is over the limit of {limit >> 20} MB");
        }
    }

    public static void CheckImageSize(string source, long width, long height)
    {
        if (Math.Min(width, height) < SmallestImageSide || Math.Max(width, height) > ImageSide)
        {
            throw new InputException(
                source, $"an image of {width}x{height} is outside the limits of {SmallestImageSide} to {ImageSide} pixels a side");
        }
    }
}
