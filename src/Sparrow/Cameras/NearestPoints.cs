using System.Numerics;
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

        // Work down from the pixel's own row and then up, each until the rows are further away than the furthest point kept.
        int below = ~points.BinarySearch(new Row(y));
        Sweep(points, below, direction: 1, new(x, y), nearest, squares);
        Sweep(points, below - 1, direction: -1, new(x, y), nearest, squares);
    }

    private static void Sweep(
        ReadOnlySpan<SeenPoint> points, int first, int direction, Vector2 from, Span<int> nearest, Span<float> squares)
    {
        float furthest = squares[^1];
        for (int index = first; (uint)index < (uint)points.Length; index += direction)
        {
            float dx = points[index].X - from.X;
            float dy = points[index].Y - from.Y;
            if (dy * dy >= furthest)
            {
                return;
            }

            if (dx * dx + dy * dy < furthest)
            {
                InsertInOrder(index, dx * dx + dy * dy, nearest, squares);
                furthest = squares[^1];
            }
        }
    }

    private static void InsertInOrder(int index, float square, Span<int> nearest, Span<float> squares)
    {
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
