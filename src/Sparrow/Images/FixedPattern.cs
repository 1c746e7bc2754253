using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>
/// Finds spots that stay at their pixels while the camera moves, such as a projector's dots or dirt. Edges are left out, since those
/// that run along the motion stay in place too.
/// </summary>
internal sealed unsafe class FixedPattern(int width, int height, ImageSettings settings)
{
    /// <summary>How much of a spot there was at each sampled pixel of the last image.</summary>
    private readonly AlignedArray<Floats> spots = new(Lanes.Blocks(width) * (height / settings.PatternRowStep + 1));
    private int repeats;

    public bool IsPresent => repeats >= settings.PatternRepeats;

    /// <summary>Looks at an image that was taken well away from the last.</summary>
    public void Compare(FloatImage image)
    {
        int reach = settings.PatternReach;
        int index = 0;
        Floats products = Floats.Zero;
        Floats squares = Floats.Zero;
        for (int y = reach; y < height - reach; y += settings.PatternRowStep)
        {
            for (int x = reach; x <= width - reach - Lanes.Count; x += Lanes.Count)
            {
                Floats spot = Spots(image.Pixels + y * image.Stride + x, right: reach, down: reach * image.Stride);
                products += 2 * spot * spots[index];
                squares += spot * spot + spots[index] * spots[index];
                spots[index++] = spot;
            }
        }

        bool isRepeated = Vector.Sum(products) > settings.PatternCorrelation * Vector.Sum(squares);
        repeats = Math.Clamp(repeats + (isRepeated ? 1 : -1), 0, 2 * settings.PatternRepeats);
    }

    /// <summary>For a vector of pixels, the weakest of the curvatures in four directions, if they all have one sign.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Floats Spots(float* pixels, int right, int down)
    {
        Floats Curvature(int offset) => 2 * Vector.Load(pixels) - Vector.Load(pixels - offset) - Vector.Load(pixels + offset);

        Floats horizontal = Curvature(right);
        Floats vertical = Curvature(down);
        Floats falling = Curvature(down + right);
        Floats rising = Curvature(down - right);
        Floats least = Vector.MinNative(Vector.MinNative(horizontal, vertical), Vector.MinNative(falling, rising));
        Floats most = Vector.MaxNative(Vector.MaxNative(horizontal, vertical), Vector.MaxNative(falling, rising));
        Floats spot = Vector.MaxNative(least, Floats.Zero) + Vector.MinNative(most, Floats.Zero);
        return spot.Where((horizontal + vertical + falling + rising).IsNumber());
    }
}
