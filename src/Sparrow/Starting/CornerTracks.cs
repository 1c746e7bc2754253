using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Starting;

/// <summary>Follows one frame's corners through the next ones, with OpenCV's pyramidal Lucas-Kanade tracker.</summary>
internal sealed class CornerTracks(Pinhole camera) : IDisposable
{
    private const int MostCorners = 300, Border = 6;

    /// <summary>The largest mean difference of a tracked patch, in grey levels.</summary>
    private const float LargestMismatch = 18;

    private Mat previous = new(camera.Height, camera.Width, MatType.CV_8UC1), current = new(camera.Height, camera.Width, MatType.CV_8UC1);
    private Point2f[] inPrevious = [], steps = [];

    /// <summary>Each corner's ray in the last frame, or null once it is lost.</summary>
    public Vector3d?[] Rays { get; private set; } = [];

    public int Alive => Rays.Count(ray => ray is not null);

    public void Begin(Pyramid pyramid)
    {
        float gain = ByteImage.LevellingGain(pyramid);
        using Mat half = new(pyramid[1].Height, pyramid[1].Width, MatType.CV_8UC1), valid = new(half.Size(), MatType.CV_8UC1);
        using Mat square = new();
        ByteImage.Convert(pyramid[1], gain, half.AsSpan<byte>());
        ByteImage.Convert(pyramid[0], gain, previous.AsSpan<byte>());

        // The edge of a mask would give fine corners that never move.
        ByteImage.Convert(pyramid[1], 1e6f, valid.AsSpan<byte>());
        Cv2.Erode(valid, valid, square, iterations: Border, borderType: BorderTypes.Constant, borderValue: Scalar.Black);
        double spacing = 0.5 * Math.Sqrt((double)half.Width * half.Height / MostCorners);
        Point2f[] corners = Cv2.GoodFeaturesToTrack(half, MostCorners, 0.005, spacing, valid, 3, false, 0);
        inPrevious = [.. corners.Select(corner => new Point2f(2 * corner.X + 0.5f, 2 * corner.Y + 0.5f))];
        steps = new Point2f[inPrevious.Length];
        Rays = [.. inPrevious.Select(corner => (Vector3d?)camera.Ray(corner.X, corner.Y))];
    }

    public void Follow(Pyramid pyramid)
    {
        int[] alive = [.. Enumerable.Range(0, Rays.Length).Where(index => Rays[index] is not null)];
        Rays = new Vector3d?[Rays.Length];
        if (alive.Length == 0)
        {
            return;
        }

        ByteImage.Convert(pyramid[0], ByteImage.LevellingGain(pyramid), current.AsSpan<byte>());
        Point2f[] from = [.. alive.Select(index => inPrevious[index])], to = [.. alive.Select(index => inPrevious[index] + steps[index])];
        Cv2.CalcOpticalFlowPyrLK(
            previous, current, from, ref to, out byte[] found, out float[] mismatch, new Size(16, 16), maxLevel: 4,
            new TermCriteria(CriteriaTypes.Count | CriteriaTypes.Eps, 15, 0.02), OpticalFlowFlags.UseInitialFlow);

        // While the camera stands, every frame is compared with the same one, so that the tracks do not wander.
        bool moved = 2 * from.Zip(to).Count(pair => pair.First.DistanceTo(pair.Second) > 0.5) > from.Length;
        foreach ((int place, int index) in alive.Index())
        {
            if (found[place] != 0 && mismatch[place] < LargestMismatch && pyramid[0].Contains(to[place].X, to[place].Y, Border))
            {
                Rays[index] = camera.Ray(to[place].X, to[place].Y);
                (inPrevious[index], steps[index]) = moved ? (to[place], to[place] - from[place]) : (from[place], default);
            }
        }

        (previous, current) = moved ? (current, previous) : (previous, current);
    }

    public void Dispose()
    {
        previous.Dispose();
        current.Dispose();
    }
}
