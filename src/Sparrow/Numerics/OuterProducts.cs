using System.Runtime.CompilerServices;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Numerics;

/// <summary>Sums the outer products of a Jacobian's rows, lane by lane.</summary>
internal static unsafe class OuterProducts
{
    /// <summary>Adds to the upper triangle, three columns at a time. It is inlined, so that each kernel's sizes stay constants.</summary>
    /// <param name="products">The sums, row by row.</param>
    /// <param name="left">The first row's left factor.</param>
    /// <param name="right">Its right factor.</param>
    /// <param name="count">How many rows there are.</param>
    /// <param name="stride">From one row to the next.</param>
    /// <param name="unknowns">The length of a left factor.</param>
    /// <param name="columns">That of a right one: a multiple of three.</param>
    [MethodImpl(Inline)]
    public static void Accumulate(Floats* products, Floats* left, Floats* right, int count, int stride, int unknowns, int columns)
    {
        for (int unknown = 0; unknown < unknowns; unknown++)
        {
            for (int column = unknown / 3 * 3; column < columns; column += 3)
            {
                Floats* sums = products + unknown * columns + column;
                Floats* factor = left + unknown;
                Floats* row = right + column;
                Floats first = sums[0];
                Floats second = sums[1];
                Floats third = sums[2];
                for (int index = 0; index < count; index++)
                {
                    first = Fma(*factor, row[0], first);
                    second = Fma(*factor, row[1], second);
                    third = Fma(*factor, row[2], third);
                    factor += stride;
                    row += stride;
                }

                sums[0] = first;
                sums[1] = second;
                sums[2] = third;
            }
        }
    }
}
