using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Tracking;

/// <summary>A vector's worth of a keyframe's pixels with known depth. An unused or invalid one has a NaN intensity.</summary>
internal struct ReferenceBlock
{
    public Vector2Wide Pixel;
    public Floats InverseDepth;
    public Floats Intensity;
    public Vector2Wide Gradient;
}

/// <summary>The pixels with known depth on one level of a keyframe's pyramid.</summary>
internal sealed class ReferenceLevel(int capacity)
{
    private readonly AlignedArray<ReferenceBlock> blocks = new(Lanes.Blocks(capacity));

    public int Count { get; private set; }

    public Span<ReferenceBlock> Blocks => blocks.Span[..Lanes.Blocks(Count)];

    public void Clear() => Count = 0;

    /// <summary>Adds a pixel. Its intensity is not known until <see cref="ReadIntensities"/>.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Add(int x, int y, float inverseDepth)
    {
        int lane = (int)((uint)Count % Lanes.Count);
        ref ReferenceBlock block = ref blocks[(int)((uint)Count / Lanes.Count)];
        if (lane == 0)
        {
            block.Pixel.X = Lanes.All(float.NaN);
        }

        block.Pixel.SetLane(lane, new(x, y));
        block.InverseDepth.Lane(lane) = inverseDepth;
        Count++;
    }

    public void ReadIntensities(FloatImage image)
    {
        const int Chunk = 16;
        Span<Probe> probes = stackalloc Probe[Chunk];
        for (int first = 0; first < Blocks.Length; first += Chunk)
        {
            Span<ReferenceBlock> chunk = Blocks.Slice(first, Math.Min(Chunk, Blocks.Length - first));
            for (int index = 0; index < chunk.Length; index++)
            {
                probes[index].PlaceAt(chunk[index].Pixel);
            }

            image.Sample(probes[..chunk.Length]);
            for (int index = 0; index < chunk.Length; index++)
            {
                chunk[index].Intensity = probes[index].Value;
                chunk[index].Gradient = probes[index].Gradient();
            }
        }
    }
}

/// <summary>
/// All that the tracker knows of the map: the newest keyframe, with every point projected into it as a sparse depth map.
/// The mapper fills one and never touches it again until the tracker has given it back.
/// </summary>
internal sealed class TrackingReference(Pinhole camera, int levels, int maxPoints)
{
    /// <summary>The pyramid level that <see cref="Preview"/> shows.</summary>
    public const int PreviewLevel = 1;

    /// <summary>A point gives its depth to its own pixel, and to up to four neighbours.</summary>
    public const int PixelsPerPoint = 5;

    public ReferenceLevel[] Levels { get; } =
        [.. Enumerable.Range(0, levels).Select(_ => new ReferenceLevel(PixelsPerPoint * maxPoints))];

    /// <summary>The points themselves, one each.</summary>
    public List<SeenPoint> Points { get; } = new(maxPoints);

    /// <summary>The keyframe in 8 bits, for matching features.</summary>
    public byte[] Preview { get; } = new byte[(camera.Width >> PreviewLevel) * (camera.Height >> PreviewLevel)];

    public Pinhole Camera { get; set; }

    public int KeyframeNumber { get; set; }

    /// <summary>The keyframe's, in nanoseconds.</summary>
    public long Stamp { get; set; }

    /// <summary>The mean over the points.</summary>
    public float TypicalInverseDepth { get; set; }

    /// <summary>Whether most depths have had too little parallax to be more than guesses, which hold the rotation alone.</summary>
    public bool HasGuessedDepths { get; set; }

    /// <summary>Adds the points that a frame has in view.</summary>
    public void ProjectInto(Pose frameFromKeyframe, List<SeenPoint> seen)
    {
        Warp warp = new(frameFromKeyframe, Camera);
        foreach (SeenPoint point in Points)
        {
            Vector3 q = warp.Apply(point.X, point.Y, point.InverseDepth);
            Vector2 pixel = Warp.Pixel(q);
            if (q.Z > 0 && pixel.X >= 0 && pixel.Y >= 0 && pixel.X <= Camera.Width - 1 && pixel.Y <= Camera.Height - 1)
            {
                seen.Add(new(pixel.X, pixel.Y, point.InverseDepth / q.Z));
            }
        }
    }
}
