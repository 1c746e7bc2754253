using System.Numerics;
using OpenCvSharp;

namespace Sparrow.OpenCv;

/// <summary>Matches ORB features between two half-size images of nearly the same view.</summary>
internal static class OrbMatcher
{
    /// <summary>Enough for a pose, and few enough to match in a millisecond.</summary>
    private const int MostFeatures = 500;

    /// <summary>In pixels. ORB's usual 31 would leave little of a half-size image inside its border.</summary>
    private const int Patch = 19;

    /// <summary>Three levels of this ratio cover the change of size between a frame and its keyframe.</summary>
    private const float LevelRatio = 1.25f;

    private const int Levels = 3;

    /// <summary>In grey levels: half of FAST's usual threshold, for blurred frames.</summary>
    private const int CornerThreshold = 10;

    /// <summary>Of 256 bits. Unrelated patches differ in about half.</summary>
    private const int LargestHammingDistance = 64;

    /// <returns>The pixels of features that are each other's best match.</returns>
    public static List<(Vector2 From, Vector2 To)> Match(byte[] first, byte[] second, int width, int height)
    {
        using Mat firstImage = Mat.FromPixelData(height, width, MatType.CV_8UC1, first);
        using Mat secondImage = Mat.FromPixelData(height, width, MatType.CV_8UC1, second);
        using ORB orb = ORB.Create(
            MostFeatures, LevelRatio, Levels, edgeThreshold: Patch / 2 + 1, patchSize: Patch, fastThreshold: CornerThreshold);
        using Mat firstDescriptors = new();
        using Mat secondDescriptors = new();
        orb.DetectAndCompute(firstImage, null, out KeyPoint[] from, firstDescriptors);
        orb.DetectAndCompute(secondImage, null, out KeyPoint[] to, secondDescriptors);
        if (firstDescriptors.Empty() || secondDescriptors.Empty())
        {
            return [];
        }

        using BFMatcher matcher = new(NormTypes.Hamming, crossCheck: true);
        return [.. matcher.Match(firstDescriptors, secondDescriptors)
            .Where(match => match.Distance < LargestHammingDistance)
            .Select(match => (Pixel(from[match.QueryIdx]), Pixel(to[match.TrainIdx])))];
    }

    private static Vector2 Pixel(KeyPoint feature) => new(feature.Pt.X, feature.Pt.Y);
}
