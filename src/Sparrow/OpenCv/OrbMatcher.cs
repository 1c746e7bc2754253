using System.Numerics;
using OpenCvSharp;
using Sparrow.Images;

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
        Corner[] from = Find(first, width, height);
        Corner[] to = Find(second, width, height);

        // OpenCV's matcher takes several times as long, since it calls a function for each pair, and goes through them twice.
        Neighbour[] nearestTo = [.. from.Select(_ => Neighbour.None)];
        Neighbour[] nearestFrom = [.. to.Select(_ => Neighbour.None)];
        for (int row = 0; row < from.Length; row++)
        {
            Descriptor look = from[row].Descriptor;
            for (int column = 0; column < to.Length; column++)
            {
                int distance = look.DistanceTo(to[column].Descriptor);
                if (distance < LargestHammingDistance)
                {
                    nearestTo[row] = distance < nearestTo[row].Distance ? new(column, distance) : nearestTo[row];
                    nearestFrom[column] = distance < nearestFrom[column].Distance ? new(row, distance) : nearestFrom[column];
                }
            }
        }

        return [.. Enumerable.Range(0, from.Length)
            .Where(row => nearestTo[row] != Neighbour.None && nearestFrom[nearestTo[row].Index].Index == row)
            .Select(row => (from[row].Pixel, to[nearestTo[row].Index].Pixel))];
    }

    private static Corner[] Find(byte[] grey, int width, int height)
    {
        using Mat image = Mat.FromPixelData(height, width, MatType.CV_8UC1, grey);
        using ORB orb = ORB.Create(
            MostFeatures, LevelRatio, Levels, edgeThreshold: Patch / 2 + 1, patchSize: Patch, fastThreshold: CornerThreshold);
        using Mat descriptors = new();
        orb.DetectAndCompute(image, null, out KeyPoint[] found, descriptors);
        return [.. found.Select((corner, index) =>
            new Corner(new(corner.Pt.X, corner.Pt.Y), corner.Size / Patch, descriptors.At<Descriptor>(index, 0)))];
    }

    private readonly record struct Neighbour(int Index, int Distance)
    {
        public static Neighbour None => new(-1, int.MaxValue);
    }
}
