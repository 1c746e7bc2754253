using System.Numerics;
using OpenCvSharp;

namespace Sparrow.OpenCv;

/// <summary>Where a corner went, and by how many grey levels its patch differs there on average.</summary>
internal readonly record struct CornerMatch(Vector2 Pixel, float Mismatch);

/// <summary>Shi-Tomasi corners and pyramidal Lucas-Kanade tracking, on images of 8 bits.</summary>
internal static class CornerFlow
{
    /// <summary>In pixels: the side of the patch that is tracked.</summary>
    public const int TrackedPatch = 16;

    /// <summary>The weakest corner's share of the strongest. It is low, since one lamp can outshine a whole room.</summary>
    private const double LeastQuality = 0.005;

    /// <summary>In pixels: the side of the patch that scores a corner.</summary>
    private const int CornerPatch = 3;

    /// <summary>With this many halvings the patch reaches about a hundred pixels.</summary>
    private const int Halvings = 4;

    /// <summary>At most 15 iterations a level, down to a fiftieth of a pixel.</summary>
    private static readonly TermCriteria Convergence = new(CriteriaTypes.Count | CriteriaTypes.Eps, 15, 0.02);

    /// <param name="image">Row by row.</param>
    /// <param name="valid">Zero where a pixel is invalid. It is overwritten.</param>
    /// <param name="width">Of both.</param>
    /// <param name="most">How many corners to find at most. They are kept half their mean distance apart.</param>
    /// <param name="border">How many pixels to keep from invalid ones.</param>
    public static Vector2[] FindCorners(byte[] image, byte[] valid, int width, int most, int border)
    {
        using Mat grey = Wrap(image, width);
        using Mat mask = Wrap(valid, width);
        using Mat square = new();
        Cv2.Erode(mask, mask, square, iterations: border, borderType: BorderTypes.Constant, borderValue: Scalar.Black);
        double spacing = 0.5 * Math.Sqrt((double)image.Length / most);
        Point2f[] corners = Cv2.GoodFeaturesToTrack(grey, most, LeastQuality, spacing, mask, CornerPatch, useHarrisDetector: false, k: 0);
        return [.. corners.Select(corner => new Vector2(corner.X, corner.Y))];
    }

    /// <summary>Follows corners from one image to the next, each from a guess. A lost one has an infinite mismatch.</summary>
    public static CornerMatch[] Follow(byte[] previous, byte[] current, int width, Vector2[] corners, Vector2[] guesses)
    {
        using Mat first = Wrap(previous, width);
        using Mat second = Wrap(current, width);
        Point2f[] from = [.. corners.Select(corner => new Point2f(corner.X, corner.Y))];
        Point2f[] to = [.. guesses.Select(guess => new Point2f(guess.X, guess.Y))];
        Cv2.CalcOpticalFlowPyrLK(
            first, second, from, ref to, out byte[] found, out float[] mismatches,
            new Size(TrackedPatch, TrackedPatch), Halvings, Convergence, OpticalFlowFlags.UseInitialFlow);
        return [.. to.Select((pixel, index) =>
            new CornerMatch(new(pixel.X, pixel.Y), found[index] != 0 ? mismatches[index] : float.PositiveInfinity))];
    }

    private static Mat Wrap(byte[] pixels, int width) => Mat.FromPixelData(pixels.Length / width, width, MatType.CV_8UC1, pixels);
}
