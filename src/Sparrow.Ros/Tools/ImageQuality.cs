using System.Numerics;
using Sparrow.Images;
using Sparrow.Ros.Health;

namespace Sparrow.Ros.Tools;

/// <summary>Whether an image gives direct odometry anything to hold on to.</summary>
/// <param name="Brightness">The mean grey level, from 0 to 255.</param>
/// <param name="Saturated">The share that is white.</param>
/// <param name="Textured">The share of the regions that have a clear gradient.</param>
internal readonly record struct ImageQuality(double Brightness, double Saturated, double Textured)
{
    // Along each side of the image, whatever its size.
    private const int Regions = 16;
    private const int SamplesPerRegion = 8;
    private const int Samples = Regions * SamplesPerRegion;

    /// <summary>From 16 bits to grey levels of 0 to 255.</summary>
    private const double WideLevelsPerGrey = 257;

    /// <summary>In grey levels: a little under 255, since compression rounds white off.</summary>
    private const double White = 250;

    /// <summary>In grey levels: an image that is darker on average has hardly a gradient above its noise.</summary>
    private const double LeastBrightness = 20;

    /// <summary>A share that leaves room for a window or the sky.</summary>
    private const double MostSaturated = 0.4;

    /// <summary>Points in a smaller share of the view can hardly tell a turn from a translation.</summary>
    private const double LeastTextured = 0.2;

    /// <summary>In grey levels between neighbouring samples, each the mean of four pixels, so that noise does not count.</summary>
    private const double ClearStep = 12;

    public static ImageQuality Of(GreyImage image)
    {
        Span<double> samples = stackalloc double[Samples + 1];
        Span<double> below = stackalloc double[Samples + 1];
        SampleRow(image, 0, below);
        double sum = 0;
        double white = 0;
        bool[] isTextured = new bool[Regions * Regions];
        for (int row = 0; row < Samples; row++)
        {
            below.CopyTo(samples);
            SampleRow(image, row + 1, below);
            for (int column = 0; column < Samples; column++)
            {
                double grey = samples[column];
                sum += grey;
                white += grey > White ? 1 : 0;
                double across = samples[column + 1] - grey;
                double down = below[column] - grey;
                bool isClear = across * across + down * down > ClearStep * ClearStep;
                isTextured[row / SamplesPerRegion * Regions + column / SamplesPerRegion] |= isClear;
            }
        }

        return new(sum / (Samples * Samples), white / (Samples * Samples), isTextured.Average(region => region ? 1 : 0));
    }

    /// <summary>The first thing that is wrong with the images on average, if anything is.</summary>
    public static IEnumerable<Fault> Judge(IReadOnlyList<ImageQuality> images)
    {
        if (images.Count == 0)
        {
            yield break;
        }

        double brightness = images.Average(image => image.Brightness);
        double saturated = images.Average(image => image.Saturated);
        double textured = images.Average(image => image.Textured);
        if (brightness < LeastBrightness)
        {
            yield return Fault.Warning(
                "Too dark", $"the mean grey level is {brightness:0} of 255; uncover the lens, add light, or raise the exposure or gain");
        }
        else if (saturated > MostSaturated)
        {
            yield return Fault.Warning("Too bright", $"{100 * saturated:0} % of the image is white; shorten the exposure");
        }
        else if (textured < LeastTextured)
        {
            yield return Fault.Warning(
                "Too little texture",
                $"only {100 * textured:0} % of the image has any; focus the lens, or turn the camera towards more detail");
        }
    }

    private static void SampleRow(GreyImage image, int row, Span<double> samples)
    {
        int start = row * (image.Height - 2) / Samples * image.Width;
        if (image.IsWide)
        {
            SampleRow(image.Words.Span[start..], image.Width, WideLevelsPerGrey, samples);
        }
        else
        {
            SampleRow(image.Bytes.Span[start..], image.Width, levelsPerGrey: 1, samples);
        }
    }

    private static void SampleRow<T>(ReadOnlySpan<T> pixels, int width, double levelsPerGrey, Span<double> samples)
        where T : IBinaryInteger<T>
    {
        for (int column = 0; column < samples.Length; column++)
        {
            int x = column * (width - 2) / Samples;
            int upper = int.CreateTruncating(pixels[x]) + int.CreateTruncating(pixels[x + 1]);
            int lower = int.CreateTruncating(pixels[width + x]) + int.CreateTruncating(pixels[width + x + 1]);
            samples[column] = (upper + lower) / (4 * levelsPerGrey);
        }
    }
}
