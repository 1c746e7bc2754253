using System.Numerics;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>Filters an image both ways with (side, 1 − 2·side, side), in place and row by row. The border stays as it is.</summary>
/// <param name="width">Of the widest image.</param>
internal sealed unsafe class BinomialFilter(int width)
{
    /// <summary>The row above as it was before filtering, and the present row blended with its neighbours.</summary>
    private readonly FloatImage twoRows = new(width, 2);

    /// <summary>
    /// Filters a row that is not the last. The rows must come in order from the first, each after the next has been filled.
    /// </summary>
    public void Apply(FloatImage image, int y, float side)
    {
        if (side == 0)
        {
            return;
        }

        if (y == 0)
        {
            image.Row(0).CopyTo(twoRows.Row(0));
            return;
        }

        Floats sideWeight = Lanes.All(side);
        Floats centreWeight = Lanes.All(1 - 2 * side);
        float* above = twoRows.Pixels;
        float* blended = above + twoRows.Stride;
        float* row = image.Pixels + y * image.Stride;
        float* below = row + image.Stride;
        nint last = image.Width - 1;
        for (nint x = 0; x <= last; x += Lanes.Count)
        {
            Floats centre = Vector.Load(row + x);
            Floats neighbours = Vector.Load(above + x) + Vector.Load(below + x);
            Lanes.Fma(centreWeight, centre, sideWeight * neighbours).Store(blended + x);
            centre.Store(above + x);
        }

        for (nint x = 0; x < last; x += Lanes.Count)
        {
            Floats neighbours = Vector.Load(blended + x - 1) + Vector.Load(blended + x + 1);
            Lanes.Fma(centreWeight, Vector.Load(blended + x), sideWeight * neighbours).Store(row + x);
        }

        row[0] = above[0];
        row[last] = above[last];
    }
}
