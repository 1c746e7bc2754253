using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Images;

/// <summary>Places to sample an image at, one in each lane, and what was found there.</summary>
internal struct Probe
{
    public Floats X;
    public Floats Y;
    public Floats Value;
    public Floats Dx;
    public Floats Dy;
}

/// <summary>A place in each lane, as interpolation needs it.</summary>
internal struct Subpixel
{
    /// <summary>The offset of the pixel above and left of it.</summary>
    public Ints Corner;

    /// <summary>How far it is from that pixel. <see cref="Right"/> is NaN outside the image.</summary>
    public Floats Right, Down;
}

/// <summary>
/// Intensities, with NaN for an invalid pixel. Gradients are not stored: taking them from the patch that interpolation
/// loads anyway keeps a window of keyframes three times smaller in the cache.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class FloatImage
{
    /// <summary>Kernels may read and write this many floats past the end of a row, and read as many before the first.</summary>
    private const int Slack = 32;

    private const int FloatsPerCacheLine = 16;

    /// <summary>Keeps <see cref="Pixels"/> valid.</summary>
    private readonly AlignedArray<float> storage;
    private readonly float lastColumn;
    private readonly float lastRow;

    public FloatImage(int width, int height)
        : this(width, height, new(FloatsFor(width, height)), first: 0)
    {
    }

    /// <summary>An image that takes <see cref="FloatsFor"/> floats of a shared array, from <paramref name="first"/> on.</summary>
    public FloatImage(int width, int height, AlignedArray<float> storage, int first)
    {
        this.storage = storage;
        Width = width;
        Height = height;
        lastColumn = width - 1;
        lastRow = height - 1;
        Stride = StrideFor(width);
        Pixels = storage.Pointer + first + Slack;
    }

    public int Width { get; }

    public int Height { get; }

    public int Stride { get; }

    public float* Pixels { get; }

    public float this[int x, int y]
    {
        [MethodImpl(Inline)]
        get => Pixels[y * Stride + x];
    }

    public static int FloatsFor(int width, int height) => StrideFor(width) * height + 2 * Slack;

    public Span<float> Row(int y) => new(Pixels + y * Stride, Width);

    /// <summary>Central differences, for a pixel that is not on the border.</summary>
    [MethodImpl(Inline)]
    public Vector2 Gradient(int x, int y) => new(0.5f * (this[x + 1, y] - this[x - 1, y]), 0.5f * (this[x, y + 1] - this[x, y - 1]));

    /// <summary>Twice the central differences at a vector of this image's pixels.</summary>
    [MethodImpl(Inline)]
    public Vector2Wide TwiceGradients(float* pixels) =>
        new(Vector.Load(pixels + 1) - Vector.Load(pixels - 1), Vector.Load(pixels + Stride) - Vector.Load(pixels - Stride));

    /// <summary>Whether a place is at least <paramref name="margin"/> pixels inside the border. NaN is not.</summary>
    [MethodImpl(Inline)]
    public bool Contains(float x, float y, int margin) => x >= margin && y >= margin && x < Width - 1 - margin && y < Height - 1 - margin;

    /// <summary>A lane that is not <paramref name="margin"/> pixels inside the border gets a safe pixel, and a NaN fraction.</summary>
    [MethodImpl(Inline)]
    public Subpixel Locate(Floats x, Floats y, int margin)
    {
        Ints inside = Vector.GreaterThanOrEqual(Vector.MinNative(x, y), All(margin))
            & Vector.LessThan(x, All(lastColumn - margin))
            & Vector.LessThan(y, All(lastRow - margin));
        Floats column = Vector.Floor(x);
        Floats row = Vector.Floor(y);
        Ints corner = Vector.ConvertToInt32Native(row) * Stride + Vector.ConvertToInt32Native(column);
        return new()
        {
            Corner = Vector.ConditionalSelect(inside, corner, new Ints(Stride + 1)),
            Right = (x - column) | Vector.AsVectorSingle(~inside),
            Down = y - row,
        };
    }

    /// <summary>Bilinear interpolation. The corners are read from memory one by one, so they should have been there a while.</summary>
    [MethodImpl(Inline)]
    public Floats Linear(Ints* corners, Floats right, Floats down) => Linear(corners, right, down, out _);

    /// <summary>The same, with the gradient of the interpolated surface.</summary>
    [MethodImpl(Inline)]
    public Floats Linear(Ints* corners, Floats right, Floats down, out Vector2Wide gradient)
    {
        float* pixels = Pixels;
        GatherFour(pixels, (uint*)corners, out Floats topLeft, out Floats topRight, out _, out _);
        GatherFour(pixels + Stride, (uint*)corners, out Floats bottomLeft, out Floats bottomRight, out _, out _);
        Floats topSlope = topRight - topLeft;
        Floats bottomSlope = bottomRight - bottomLeft;
        Floats top = Fma(right, topSlope, topLeft);
        Floats bottom = Fma(right, bottomSlope, bottomLeft);
        gradient = new(Fma(down, bottomSlope - topSlope, topSlope), bottom - top);
        return Fma(down, bottom - top, top);
    }

    /// <summary>Asks the cache for the pixels that sampling a <see cref="Pattern"/> around each place will read.</summary>
    public void PrefetchPatterns(Vector2Wide centre)
    {
        // They lie in a diamond of eight rows, each in one cache line or two.
        Ints corners = Locate(centre.X, centre.Y, margin: 0).Corner;
        float* pixels = Pixels;
        nint down = Stride;
        for (int lane = 0; lane < Count; lane++)
        {
            float* corner = pixels + ((uint*)&corners)[lane];
            float* above = corner - 2 * down;
            float* below = corner + 2 * down;
            Prefetch(above - down);
            Prefetch(above);
            Prefetch(corner - down - 3);
            Prefetch(corner - down + 4);
            Prefetch(corner - 3);
            Prefetch(corner + 4);
            Prefetch(corner + down - 3);
            Prefetch(corner + down + 4);
            Prefetch(below - 3);
            Prefetch(below + 4);
            Prefetch(below + down);
            Prefetch(below + 2 * down);
        }
    }

    /// <summary>
    /// Interpolates values with Catmull-Rom cubics, and central differences linearly; NaN within a pixel of the border.
    /// Bilinear values would blur by an amount that depends on the place within the pixel, which biases alignment.
    /// </summary>
    /// <param name="probes">A few, since each takes room on the stack.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Sample(Span<Probe> probes)
    {
        // In one pass, the loads of each probe would wait for its addresses.
        Subpixel* places = stackalloc Subpixel[probes.Length];
        for (int index = 0; index < probes.Length; index++)
        {
            places[index] = Locate(probes[index].X, probes[index].Y, margin: 1);
        }

        // The 4×4 patch starts one pixel above and left of the corner.
        float* row0 = Pixels - Stride - 1;
        float* row1 = row0 + Stride;
        float* row2 = row1 + Stride;
        float* row3 = row2 + Stride;
        foreach (ref Probe probe in probes)
        {
            uint* corners = (uint*)&places->Corner;
            Floats right = places->Right;
            Floats down = places->Down;
            places++;
            CubicWeights across = new(right);
            GatherFour(row0, corners, out Floats a, out Floats b, out Floats c, out Floats d);
            Floats value0 = across.Blend(a, b, c, d);
            GatherFour(row1, corners, out a, out b, out c, out d);
            Floats value1 = across.Blend(a, b, c, d);
            Floats slope1 = TwiceSlope(a, b, c, d, right);
            GatherFour(row2, corners, out a, out b, out c, out d);
            Floats value2 = across.Blend(a, b, c, d);
            Floats slope2 = TwiceSlope(a, b, c, d, right);
            GatherFour(row3, corners, out a, out b, out c, out d);
            Floats value3 = across.Blend(a, b, c, d);
            probe.Value = new CubicWeights(down).Blend(value0, value1, value2, value3);
            probe.Dx = 0.5f * Fma(down, slope2 - slope1, slope1);
            probe.Dy = 0.5f * TwiceSlope(value0, value1, value2, value3, down);
        }
    }

    /// <summary>Fills this image with the 2×2 means of one twice its size.</summary>
    public void Halve(FloatImage source)
    {
        for (int y = 0; y < Height; y++)
        {
            HalveRow(y, source, 2 * y);
        }
    }

    /// <summary>Fills a row with the 2×2 means of the source's row <paramref name="sourceY"/> and the next.</summary>
    public void HalveRow(int y, FloatImage source, int sourceY)
    {
        Floats* top = (Floats*)(source.Pixels + sourceY * source.Stride);
        Floats* bottom = (Floats*)((float*)top + source.Stride);
        Floats* target = (Floats*)(Pixels + y * Stride);
        int blocks = Blocks(Width);
        for (int block = 0; block < blocks; block++)
        {
            target[block] = 0.25f * AddPairs(top[2 * block] + bottom[2 * block], top[2 * block + 1] + bottom[2 * block + 1]);
        }
    }

    /// <summary>An odd number of cache lines per row keeps the rows of a patch in different cache sets.</summary>
    private static int StrideFor(int width) => ((width + Slack + FloatsPerCacheLine - 1) / FloatsPerCacheLine | 1) * FloatsPerCacheLine;

    /// <summary>Of four pixels in a line: twice the central differences at the middle two, interpolated.</summary>
    [MethodImpl(Inline)]
    private static Floats TwiceSlope(Floats a, Floats b, Floats c, Floats d, Floats fraction) => Fma(fraction, d - b - (c - a), c - a);

    /// <summary>The Catmull-Rom weights of four pixels in a line, for a place between the middle two.</summary>
    private readonly struct CubicWeights
    {
        private readonly Floats first;
        private readonly Floats second;
        private readonly Floats third;
        private readonly Floats fourth;

        [MethodImpl(Inline)]
        public CubicWeights(Floats fraction)
        {
            Floats rest = Floats.One - fraction;
            Floats bulge = -0.5f * fraction * rest;
            first = bulge * rest;
            fourth = bulge * fraction;
            second = rest + fourth - first - first;
            third = fraction + first - fourth - fourth;
        }

        [MethodImpl(Inline)]
        public Floats Blend(Floats a, Floats b, Floats c, Floats d) => Fma(first, a, Fma(second, b, Fma(third, c, fourth * d)));
    }
}
