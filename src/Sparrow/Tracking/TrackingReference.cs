using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Robot;

namespace Sparrow.Tracking;

/// <summary>A vector's worth of a keyframe's pixels with known depth. An unused lane has a NaN colour.</summary>
internal struct ReferenceBlock
{
    public Floats X, Y, InverseDepth, Colour, Dx, Dy;
}

/// <summary>The pixels with known depth on one level of a keyframe's pyramid.</summary>
internal sealed class ReferenceLevel(int capacity)
{
    private readonly AlignedArray<ReferenceBlock> blocks = new(Lanes.Blocks(capacity));

    public int Count { get; private set; }

    public Span<ReferenceBlock> Blocks => blocks.Span[..Lanes.Blocks(Count)];

    public void Clear() => Count = 0;

    /// <summary>Adds a pixel that is not on the border, unless it or a neighbour is invalid.</summary>
    public void Add(FloatImage image, int x, int y, float inverseDepth)
    {
        Vector2 gradient = image.Gradient(x, y);
        if (float.IsNaN(image[x, y] + gradient.X + gradient.Y))
        {
            return;
        }

        int lane = (int)((uint)Count % Lanes.Count);
        ref ReferenceBlock block = ref blocks[(int)((uint)Count++ / Lanes.Count)];
        if (lane == 0)
        {
            block = new() { Colour = Lanes.All(float.NaN) };
        }

        (block.X.Lane(lane), block.Y.Lane(lane), block.InverseDepth.Lane(lane)) = (x, y, inverseDepth);
        block.Colour.Lane(lane) = image[x, y];
        block.Dx.Lane(lane) = gradient.X;
        block.Dy.Lane(lane) = gradient.Y;
    }
}

/// <summary>
/// All that the tracker knows of the map: the newest keyframe, with every point projected into it.
/// The mapper fills one and never touches it again until the tracker has given it back.
/// </summary>
internal sealed class TrackingReference(Pinhole camera, int maxPoints)
{
    /// <summary>The pyramid level that <see cref="Preview"/> shows.</summary>
    public const int PreviewLevel = 1;

    public ReferenceLevel[] Levels { get; } =
        [.. Enumerable.Range(0, Pyramid.LevelsFor(camera)).Select(_ => new ReferenceLevel(5 * maxPoints))];

    /// <summary>The points themselves, one each.</summary>
    public List<SeenPoint> Points { get; } = new(maxPoints);

    /// <summary>The keyframe in 8 bits, for corner tracking.</summary>
    public byte[] Preview { get; } = new byte[(camera.Width >> PreviewLevel) * (camera.Height >> PreviewLevel)];

    public Pinhole Camera { get; set; }

    public int KeyframeNumber { get; set; }

    public float TypicalInverseDepth { get; set; }

    /// <summary>The share of the points whose depth has had too little parallax to be more than a guess.</summary>
    public float GuessedShare { get; set; }

    /// <summary>
    /// Whether so many are that the map is good for rotation alone. A start may be: it takes the least parallax that will do.
    /// </summary>
    public bool IsMostlyGuessed => GuessedShare > 0.7f && KeyframeNumber > 1;

    public Pose OdomFromKeyframe { get; set; }

    public MapScale Scale { get; set; }

    /// <summary>Adds the points that a frame has in view.</summary>
    public void ProjectInto(Pose frameFromKeyframe, List<SeenPoint> seen)
    {
        Warp warp = new(frameFromKeyframe, Camera);
        foreach (SeenPoint point in Points)
        {
            Vector3 q = warp.Apply(point.X, point.Y, point.InverseDepth);
            if (q.Z > 0 && q.X >= 0 && q.Y >= 0 && q.X <= q.Z * (Camera.Width - 1) && q.Y <= q.Z * (Camera.Height - 1))
            {
                seen.Add(new(q.X / q.Z, q.Y / q.Z, point.InverseDepth / q.Z));
            }
        }
    }
}
