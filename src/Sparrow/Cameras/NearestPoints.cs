using System.Runtime.InteropServices;

namespace Sparrow.Cameras;

/// <summary>Finds the points nearest to a pixel.</summary>
internal static class NearestPoints
{
    /// <summary>Fills <paramref name="nearest"/> with indices into points that are sorted by row, nearest first, then with −1.</summary>
    public static void Find(List<SeenPoint> sorted, float x, float y, Span<int> nearest)
    {
        ReadOnlySpan<SeenPoint> points = CollectionsMarshal.AsSpan(sorted);
        Span<float> squares = stackalloc float[nearest.Length];
        squares.Fill(float.PositiveInfinity);
        nearest.Fill(-1);

        // Work outwards from the pixel's own row, until the rows are further away than the furthest point kept.
        int below = ~points.BinarySearch(new Row(y));
        int above = below - 1;
        while (above >= 0 || below < points.Length)
        {
            bool goesUp = below == points.Length || (above >= 0 && y - points[above].Y < points[below].Y - y);
            int index = goesUp ? above-- : below++;
            float dx = points[index].X - x;
            float dy = points[index].Y - y;
            if (dy * dy >= squares[^1])
            {
                return;
            }

            InsertInOrder(index, dx * dx + dy * dy, nearest, squares);
        }
    }

    private static void InsertInOrder(int index, float square, Span<int> nearest, Span<float> squares)
    {
        if (square >= squares[^1])
        {
            return;
        }

        int rank = nearest.Length - 1;
        while (rank > 0 && square < squares[rank - 1])
        {
            squares[rank] = squares[rank - 1];
            nearest[rank] = nearest[rank - 1];
            rank--;
        }

        squares[rank] = square;
        nearest[rank] = index;
    }

    private readonly struct Row(float y) : IComparable<SeenPoint>
    {
        public int CompareTo(SeenPoint other) => y <= other.Y ? -1 : 1;
    }
}
