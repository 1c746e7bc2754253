using System.Runtime.InteropServices;

namespace Sparrow.Numerics;

internal static class NearestPoints
{
    /// <summary>Fills <paramref name="nearest"/> with indices into points that are sorted by row, nearest first, then with −1.</summary>
    public static void Find(List<SeenPoint> sorted, float x, float y, Span<int> nearest)
    {
        ReadOnlySpan<SeenPoint> points = CollectionsMarshal.AsSpan(sorted);
        Span<float> squares = stackalloc float[nearest.Length];
        squares.Fill(float.PositiveInfinity);
        nearest.Fill(-1);

        // Work outwards from the place's own row, until the rows are further away than the furthest point kept.
        int below = ~points.BinarySearch(new Row(y)), above = below - 1;
        while (above >= 0 || below < points.Length)
        {
            int index = below == points.Length || (above >= 0 && y - points[above].Y < points[below].Y - y) ? above-- : below++;
            float dx = points[index].X - x, dy = points[index].Y - y, square = dx * dx + dy * dy;
            if (dy * dy >= squares[^1])
            {
                return;
            }

            for (int rank = nearest.Length - 1; rank >= 0 && square < squares[rank]; rank--)
            {
                (squares[rank], nearest[rank]) = rank > 0 && square < squares[rank - 1]
                    ? (squares[rank - 1], nearest[rank - 1])
                    : (square, index);
            }
        }
    }

    private readonly struct Row(float y) : IComparable<SeenPoint>
    {
        public int CompareTo(SeenPoint other) => y <= other.Y ? -1 : 1;
    }
}
