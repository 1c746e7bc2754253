using Sparrow.Images;
using Sparrow.Ros.Health;

namespace Sparrow.Ros.Tools;

/// <summary>Whether an image gives direct odometry anything to hold on to.</summary>
/// <param name="Brightness">The mean grey level, from 0 to 255.</param>
/// <param name="Saturated">The share that is white.</param>
/// <param name="Textured">The share of the regions that have a clear gradient.</param>
internal readonly record struct ImageQuality(double Brightness, double Saturated, double Textured)
{
    private const int Regions = 16, SamplesPerRegion = 8, Samples = Regions * SamplesPerRegion;

    /// <summary>In grey levels between neighbouring samples, each the mean of four pixels, so that noise does not count.</summary>
    private const double ClearStep = 12;

    public static ImageQuality Of(GreyImage image)
    {
        double Pixel(int x, int y) => image.IsWide ? image.Words.Span[y * image.Width + x] / 257.0 : image.Bytes.Span[y * image.Width + x];
        double Sample(int column, int row)
        {
            (int x, int y) = (column * (image.Width - 2) / Samples, row * (image.Height - 2) / Samples);
            return (Pixel(x, y) + Pixel(x + 1, y) + Pixel(x, y + 1) + Pixel(x + 1, y + 1)) / 4;
        }

        (double sum, double white) = (0, 0);
        bool[] isTextured = new bool[Regions * Regions];
        for (int row = 0; row < Samples; row++)
        {
            for (int column = 0; column < Samples; column++)
            {
                double grey = Sample(column, row);
                (sum, white) = (sum + grey, white + (grey > 250 ? 1 : 0));
                double step = double.Hypot(Sample(column + 1, row) - grey, Sample(column, row + 1) - grey);
                isTextured[row / SamplesPerRegion * Regions + column / SamplesPerRegion] |= step > ClearStep;
            }
        }

        return new(sum / (Samples * Samples), white / (Samples * Samples), isTextured.Average(region => region ? 1 : 0));
    }

    public static IEnumerable<Fault> Judge(IReadOnlyList<ImageQuality> images) => images.Count == 0 ? [] :
        (images.Average(image => image.Brightness), images.Average(image => image.Saturated), images.Average(image =>
            image.Textured)) switch
        {
            ( < 20 and double grey, _, _) =>
                [Fault.Warning(
                    "Too dark", $"the mean grey level is {grey:0} of 255; uncover the lens, add light, or raise the exposure or gain")],
            (_, > 0.4 and double white, _) =>
                [Fault.Warning("Too bright", $"{100 * white:0} % of the image is white; shorten the exposure")],
            (_, _, < 0.2 and double share) =>
                [Fault.Warning(
                    "Too little texture",
                    $"only {100 * share:0} % of the image has any; focus the lens, or turn the camera towards more detail")],
            _ => [],
        };
}
