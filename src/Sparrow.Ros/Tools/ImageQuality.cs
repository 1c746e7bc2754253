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
        double Pixel(int x, int y) =>
            image.IsWide ? image.Words.Span[y * image.Width + x] / WideLevelsPerGrey : image.Bytes.Span[y * image.Width + x];
        double Sample(int column, int row)
        {
            int x = column * (image.Width - 2) / Samples;
            int y = row * (image.Height - 2) / Samples;
            return (Pixel(x, y) + Pixel(x + 1, y) + Pixel(x, y + 1) + Pixel(x + 1, y + 1)) / 4;
        }

        double sum = 0;
        double white = 0;
        bool[] isTextured = new bool[Regions * Regions];
        for (int row = 0; row < Samples; row++)
        {
            for (int column = 0; column < Samples; column++)
            {
                double grey = Sample(column, row);
                sum += grey;
                white += grey > White ? 1 : 0;
                double step = double.Hypot(Sample(column + 1, row) - grey, Sample(column, row + 1) - grey);
                isTextured[row / SamplesPerRegion * Regions + column / SamplesPerRegion] |= step > ClearStep;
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
}
