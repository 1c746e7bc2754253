using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>
/// Finds spots that stay at their pixels while the camera moves, such as a projector's dots or dirt. Lines and edges are left out, since
/// those that run along the motion stay in place too.
/// </summary>
internal sealed unsafe class FixedPattern(int width, int height, ImageSettings settings)
{
    /// <summary>In pixels: about a dot's radius.</summary>
    private const int Reach = 2;

    /// <summary>
    /// Half of the square ring at <see cref="Reach"/>. Any line through its middle passes within half a pixel of one of these offsets.
    /// The weight makes up for an offset's length, so that a round spot curves about equally along each.
    /// </summary>
    private static readonly (int X, int Y, float Weight)[] Directions =
        [.. new (int X, int Y)[] { (2, 0), (2, 1), (2, 2), (1, 2), (0, 2), (-1, 2), (-2, 2), (-2, 1) }
            .Select(offset => (offset.X, offset.Y, Reach / float.Hypot(offset.X, offset.Y)))];

    /// <summary>How much of a spot there was at each sampled pixel of the last image.</summary>
    private readonly AlignedArray<Floats> spots = new(Lanes.Blocks(width) * (height / settings.PatternRowStep + 1));
    private int repeats;

    public bool IsPresent => repeats >= settings.PatternRepeats;

    /// <summary>Looks at an image that was taken well away from the last.</summary>
    public void Compare(FloatImage image)
    {
        Correlation all = default;
        Correlation strongestRow = default;
        for (int row = 0; Reach + row * settings.PatternRowStep < height - Reach; row++)
        {
            Correlation ofRow = CompareRow(image, row);
            all = new(all.Products + ofRow.Products, all.Squares + ofRow.Squares);
            strongestRow = ofRow.Products > strongestRow.Products ? ofRow : strongestRow;
        }

        // One row does not make a pattern: the end of a bare corridor stays in place, and may be the only spot in view.
        bool isRepeated = all.Products - strongestRow.Products > settings.PatternCorrelation * (all.Squares - strongestRow.Squares);
        repeats = Math.Clamp(repeats + (isRepeated ? 1 : -1), 0, 2 * settings.PatternRepeats);
    }

    /// <summary>
    /// For a vector of pixels: by how much the weakest curvature in any direction exceeds what a straight line or edge can leave there.
    /// It is positive for a bright spot and negative for a dark one.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    private static Floats Spots(FloatImage image, float* pixels, Floats lineShare)
    {
        Floats twice = 2 * Vector.Load(pixels);
        Floats least = Lanes.All(float.PositiveInfinity);
        Floats most = Lanes.All(float.NegativeInfinity);
        Vector2Wide twiceGradient = image.TwiceGradients(pixels);
        Floats gradient = 0.5f * Vector.SquareRoot(twiceGradient.Dot(twiceGradient));
        Floats sum = gradient;
        foreach ((int x, int y, float weight) in Directions)
        {
            int offset = y * image.Stride + x;
            Floats curvature = weight * (twice - Vector.Load(pixels - offset) - Vector.Load(pixels + offset));
            least = Vector.MinNative(least, curvature);
            most = Vector.MaxNative(most, curvature);
            sum += curvature;
        }

        // Across a line the curvature is large. Across the middle of an edge it is zero, but the gradient is large.
        Floats ofLine = lineShare * (Vector.MaxNative(most, -least) + gradient);
        Floats spot = Vector.MaxNative(least - ofLine, Floats.Zero) + Vector.MinNative(most + ofLine, Floats.Zero);
        return spot.Where(sum.IsNumber());
    }

    /// <summary>Correlates the spots of a sampled row with those of the last image, and keeps them for the next.</summary>
    private Correlation CompareRow(FloatImage image, int row)
    {
        float* pixels = image.Pixels + (Reach + row * settings.PatternRowStep) * image.Stride;
        Floats lineShare = Lanes.All(settings.PatternLineShare);
        Floats products = Floats.Zero;
        Floats squares = Floats.Zero;
        int index = row * Lanes.Blocks(width);
        for (int x = Reach; x <= width - Reach - Lanes.Count; x += Lanes.Count)
        {
            Floats spot = Spots(image, pixels + x, lineShare);
            products += 2 * spot * spots[index];
            squares += spot * spot + spots[index] * spots[index];
            spots[index++] = spot;
        }

        return new(Vector.Sum(products), Vector.Sum(squares));
    }

    /// <summary>The sums of 2ab and of a² + b² over two images' spots. They are equal if the spots are.</summary>
    private readonly record struct Correlation(double Products, double Squares);
}
