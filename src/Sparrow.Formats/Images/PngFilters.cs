using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Pixels = System.Runtime.Intrinsics.Vector128<short>;

namespace Sparrow.Formats.Images;

/// <summary>
/// Undoes PNG's prediction of each grey pixel from those to its left and above. Along a row each pixel waits for the last, so eight rows
/// are done at once, one in each lane and each a pixel behind the row above.
/// </summary>
internal sealed class PngFilters
{
    private const int Rows = 8;

    // The filters, as the standard numbers them. With the first, 0, nothing is predicted.
    private const short Sub = 1;
    private const short Up = 2;
    private const short Average = 3;
    private const short Paeth = 4;

    /// <summary>Eight rows of eight pixels to a word, each row shifted by its number, so that a column is a diagonal.</summary>
    private Vector<ulong>[] band = [];
    private byte[] zeros = [];

    /// <param name="filtered">Row by row, each after the number of its filter.</param>
    /// <param name="pixels">Receives the image.</param>
    /// <param name="width">Of the image.</param>
    /// <returns>False if a row names a filter that does not exist.</returns>
    public bool TryUndo(ReadOnlySpan<byte> filtered, Span<byte> pixels, int width)
    {
        Array.Resize(ref band, Rows * ((width + Rows) / Vector<byte>.Count + 1));
        Array.Resize(ref zeros, width);
        Span<byte> bytes = MemoryMarshal.AsBytes(band.AsSpan());
        int shiftedStride = bytes.Length / Rows + 1;
        int height = pixels.Length / width;
        for (int top = 0; top < height; top += Rows)
        {
            int rows = Math.Min(Rows, height - top);
            Pixels filters = Pixels.Zero;
            bytes.Clear();
            for (int row = 0; row < rows; row++)
            {
                ReadOnlySpan<byte> line = filtered.Slice((top + row) * (width + 1), width + 1);
                filters = filters.WithElement(row, line[0]);
                line[1..].CopyTo(bytes[(row * shiftedStride)..]);
            }

            if (Vector128.GreaterThanAny(filters, Vector128.Create(Paeth)))
            {
                return false;
            }

            TransposeSquares();
            Undo(filters, top == 0 ? zeros : pixels.Slice((top - 1) * width, width));
            TransposeSquares();
            for (int row = 0; row < rows; row++)
            {
                bytes.Slice(row * shiftedStride, width).CopyTo(pixels[((top + row) * width)..]);
            }
        }

        return true;
    }

    /// <summary>Of the three neighbours, the nearest to the plane through them. Of equals, the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pixels Nearest(Pixels left, Pixels above, Pixels corner)
    {
        Pixels fromLeft = Vector128.Abs(above - corner);
        Pixels fromAbove = Vector128.Abs(left - corner);
        Pixels fromCorner = Vector128.Abs(above - corner + (left - corner));
        Pixels other = Vector128.ConditionalSelect(Vector128.GreaterThan(fromAbove, fromCorner), corner, above);
        return Vector128.ConditionalSelect(Vector128.GreaterThan(fromLeft, Vector128.Min(fromAbove, fromCorner)), other, left);
    }

    /// <summary>Transposes each square of eight words, by exchanging its corner blocks of four, of two and of one pixel.</summary>
    private void TransposeSquares()
    {
        ExchangeBlocks(side: 4, firstBlocks: 0x00000000FFFFFFFF);
        ExchangeBlocks(side: 2, firstBlocks: 0x0000FFFF0000FFFF);
        ExchangeBlocks(side: 1, firstBlocks: 0x00FF00FF00FF00FF);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ExchangeBlocks(int side, ulong firstBlocks)
    {
        int length = side * band.Length / Rows;
        int bits = 8 * side;
        Vector<ulong> mask = new(firstBlocks);
        for (int start = 0; start < band.Length; start += 2 * length)
        {
            Span<Vector<ulong>> upper = band.AsSpan(start, length);
            Span<Vector<ulong>> lower = band.AsSpan(start + length, length);
            for (int index = 0; index < length; index++)
            {
                Vector<ulong> difference = ((upper[index] >> bits) ^ lower[index]) & mask;
                upper[index] ^= difference << bits;
                lower[index] ^= difference;
            }
        }
    }

    private void Undo(Pixels filters, ReadOnlySpan<byte> rowAbove)
    {
        Pixels Uses(short filter) => Vector128.Equals(filters, Vector128.Create(filter));

        Pixels isSub = Uses(Sub);
        Pixels isUp = Uses(Up);
        Pixels isAverage = Uses(Average);
        Pixels isPaeth = Uses(Paeth);
        Pixels left = Pixels.Zero;
        Pixels corner = Pixels.Zero;
        Span<ulong> words = MemoryMarshal.Cast<Vector<ulong>, ulong>(band.AsSpan());
        int stride = words.Length / Rows;
        for (int step = 0; step < words.Length; step++)
        {
            ref ulong diagonal = ref words[step % Rows * stride + step / Rows];
            Pixels residuals = Vector128.WidenLower(Vector128.CreateScalarUnsafe(diagonal).AsByte()).AsInt16();

            // What a row has just found lies above the next pixel of the row below.
            Pixels first = Vector128.CreateScalar<short>(step < rowAbove.Length ? rowAbove[step] : default);
            Pixels above = Vector128.Shuffle(left, Vector128.Create(Rows, 0, 1, 2, 3, 4, 5, 6)) | first;
            Pixels simple = (left & isSub) | (above & isUp) | (((left + above) >> 1) & isAverage);
            left = (residuals + simple + (Nearest(left, above, corner) & isPaeth)) & Vector128.Create<short>(byte.MaxValue);
            corner = above;
            diagonal = Vector128.Narrow(left, left).AsUInt64().ToScalar();
        }
    }
}
