using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.OpenCv;

namespace Sparrow.Starting;

/// <summary>Follows one frame's corners through the next ones.</summary>
internal sealed class CornerTracks(Pinhole camera, StartSettings settings)
{
    /// <summary>A gain that turns every valid pixel white, while invalid ones stay black.</summary>
    private const float SaturatingGain = 1e6f;

    private byte[] previous = new byte[camera.Width * camera.Height];
    private byte[] current = new byte[camera.Width * camera.Height];

    /// <summary>Each corner's pixel in the previous image.</summary>
    private Vector2[] pixels = [];

    /// <summary>How far each moved to get there, which is the guess for its next move.</summary>
    private Vector2[] lastMoves = [];

    /// <summary>Each corner's ray in the last frame, or null once it is lost.</summary>
    public Vector3d?[] Rays { get; private set; } = [];

    /// <summary>Of each corner's patch in the first frame.</summary>
    public CornerShape[] Shapes { get; private set; } = [];

    public int Alive => Rays.Count(ray => ray is not null);

    /// <summary>Finds corners at half size, which is four times quicker and passes over noise.</summary>
    public void Begin(Pyramid pyramid)
    {
        float gain = ByteImage.LevellingGain(pyramid);
        FloatImage half = pyramid[1];
        byte[] grey = new byte[half.Width * half.Height];
        byte[] valid = new byte[grey.Length];
        ByteImage.Convert(half, gain, grey);
        ByteImage.Convert(half, SaturatingGain, valid);
        ByteImage.Convert(pyramid[0], gain, previous);

        Vector2[] corners = CornerFlow.FindCorners(grey, valid, half.Width, settings.MostCorners, settings.CornerBorder);
        pixels = [.. MostIsolatedFirst(corners).Take(settings.FollowedCorners).Select(corner => 2 * corner + new Vector2(0.5f))];
        Shapes = [.. pixels.Select(pixel => CornerShape.At(pyramid[0], pixel, CornerFlow.TrackedPatch / 2))];
        lastMoves = new Vector2[pixels.Length];
        Rays = [.. pixels.Select(pixel => (Vector3d?)camera.Ray(pixel.X, pixel.Y))];
    }

    public void Follow(Pyramid pyramid)
    {
        int[] alive = [.. Enumerable.Range(0, Rays.Length).Where(corner => Rays[corner] is not null)];
        Rays = new Vector3d?[Rays.Length];
        if (alive.Length == 0)
        {
            return;
        }

        ByteImage.Convert(pyramid[0], ByteImage.LevellingGain(pyramid), current);
        Vector2[] from = [.. alive.Select(corner => pixels[corner])];
        Vector2[] guesses = [.. alive.Select(corner => pixels[corner] + lastMoves[corner])];
        CornerMatch[] matches = CornerFlow.Follow(previous, current, camera.Width, from, guesses);
        int moving =
            from.Zip(matches, (pixel, match) => Vector2.Distance(pixel, match.Pixel)).Count(move => move > settings.LeastCornerMotion);
        bool hasMoved = 2 * moving > from.Length;
        foreach ((int corner, CornerMatch match) in alive.Zip(matches))
        {
            if (match.Mismatch < settings.LargestCornerMismatch && pyramid[0].Contains(match.Pixel.X, match.Pixel.Y, settings.CornerBorder))
            {
                Rays[corner] = camera.Ray(match.Pixel.X, match.Pixel.Y);
                lastMoves[corner] = hasMoved ? match.Pixel - pixels[corner] : default;
                pixels[corner] = hasMoved ? match.Pixel : pixels[corner];
            }
        }

        if (hasMoved)
        {
            (previous, current) = (current, previous);
        }
    }

    /// <summary>
    /// By the distance to the nearest stronger corner: Brown, Szeliski and Winder's adaptive non-maximal suppression. Any number of the
    /// first are spread evenly over the image.
    /// </summary>
    private static IEnumerable<Vector2> MostIsolatedFirst(Vector2[] strongestFirst)
    {
        float Isolation(int rank) => strongestFirst
            .Take(rank)
            .Select(stronger => Vector2.DistanceSquared(stronger, strongestFirst[rank]))
            .DefaultIfEmpty(float.PositiveInfinity)
            .Min();

        return Enumerable.Range(0, strongestFirst.Length).OrderByDescending(Isolation).Select(rank => strongestFirst[rank]);
    }
}
