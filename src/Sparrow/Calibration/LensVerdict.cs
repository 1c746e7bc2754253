using System.Numerics;
using MathNet.Numerics.Statistics;
using Sparrow.Cameras;

namespace Sparrow.Calibration;

/// <summary>How well matched corners fit the epipolar geometry under the calibration, and under the lens that suits them best.</summary>
/// <param name="GivenError">The median distance from the epipolar lines under the calibration, in the sensor's pixels.</param>
/// <param name="BestError">The same under the best lens.</param>
/// <param name="Gain">How many times better that lens fits the median pair of views.</param>
/// <param name="FocalLength">That lens's, in the sensor's pixels.</param>
/// <param name="Distortion">Its coefficient, which is about the k₁ of the radial-tangential model.</param>
/// <param name="Contradicts">Whether that lens fits well, and so much better that the calibration must be wrong.</param>
internal sealed record LensVerdict(
    double GivenError, double BestError, double Gain, double FocalLength, double Distortion, bool Contradicts)
{
    /// <summary>Null if the calibration gives rays to too few of the matches.</summary>
    /// <param name="camera">The calibration.</param>
    /// <param name="pairs">The matches of each pair of views.</param>
    /// <param name="shrink">They were found in an image this many times smaller than the sensor.</param>
    /// <param name="settings">The search, and the limits of a contradiction.</param>
    public static LensVerdict? Of(DistortedCamera camera, IEnumerable<CornerPair[]> pairs, int shrink, LensCheckSettings settings)
    {
        (CornerPair Pixels, RayPair Rays)[][] seen = [.. pairs.Select(pair => WithRays(pair, camera, shrink).ToArray())];
        if (seen.Any(pair => pair.Length < settings.FewestMatches / 2))
        {
            return null;
        }

        LensSearch search = new(camera.Sensor, [.. seen.Select(pair => Array.ConvertAll(pair, match => match.Pixels))], shrink, settings);
        LensTrial best = search.Run();
        double focalLength = best.FocalLength * search.HalfDiagonal;

        // The calibration starts from the winner's motions too, so that it does not lose by a local minimum.
        double[] givenErrors = [.. seen.Zip(best.Fits, (pair, fit) => EpipolarFit.Find(
            Array.ConvertAll(pair, match => match.Rays),
            settings,
            LensSearch.Zoomed(fit.Motion, camera.Sensor.Fx / focalLength)).MedianError)];
        double givenError = givenErrors.Median();
        double bestError = best.Fits.Select(fit => fit.MedianError).Median();
        double gain = givenErrors.Zip(best.Fits, (error, fit) => error / fit.MedianError).Median();
        return new(
            shrink * givenError,
            shrink * bestError,
            gain,
            focalLength,
            Distortion: best.Bend * best.FocalLength * best.FocalLength,
            Contradicts: gain >= settings.LeastGain && givenError > settings.HarmlessError && bestError < settings.LargestGoodError);
    }

    private static IEnumerable<(CornerPair Pixels, RayPair Rays)> WithRays(CornerPair[] pair, DistortedCamera camera, int shrink)
    {
        foreach (CornerPair match in pair)
        {
            if (RayOf(match.First, camera, shrink) is PixelRay first && RayOf(match.Second, camera, shrink) is PixelRay second)
            {
                yield return (match, new(first, second));
            }
        }
    }

    private static PixelRay? RayOf(Vector2 pixel, DistortedCamera camera, int shrink) =>
        camera.Unproject(pixel.X, pixel.Y) is (double x, double y)
        && camera.Unproject(pixel.X + shrink, pixel.Y) is (double rightX, double rightY)
        && camera.Unproject(pixel.X, pixel.Y + shrink) is (double belowX, double belowY)
            ? new(new(x, y, 1), ByColumn: new(rightX - x, rightY - y, 0), ByRow: new(belowX - x, belowY - y, 0))
            : null;
}
