global using Floats = System.Numerics.Vector<float>;
global using Ints = System.Numerics.Vector<int>;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Sparrow.Numerics;

/// <summary>
/// What the kernels need beyond <see cref="Vector{T}"/>. They put one point in each lane, and so read like scalar code
/// at any width. This is the only file that names an instruction set.
/// </summary>
internal static unsafe class Lanes
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => Floats.Count;

    /// <summary>How many vectors hold this many items.</summary>
    public static int Blocks(int items) => (items + Count - 1) / Count;

    [MethodImpl(Inline)]
    public static Floats All(float value) => new(value);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    [MethodImpl(Inline)]
    public static Floats Fma(Floats a, Floats b, Floats c) => Vector.MultiplyAddEstimate(a, b, c);

    /// <summary>The value where the mask is set and zero elsewhere, even where the value is NaN.</summary>
    [MethodImpl(Inline)]
    public static Floats Where(this Floats value, Ints mask) => value & Vector.AsVectorSingle(mask);

    [MethodImpl(Inline)]
    public static Ints IsNumber(this Floats value) => Vector.Equals(value, value);

    [MethodImpl(Inline)]
    public static Ints Has(this Ints bits, int bit) => Vector.GreaterThan(bits & new Ints(bit), Ints.Zero);

    [MethodImpl(Inline)]
    public static ref T Lane<T>(this ref Vector<T> vector, int lane) => ref Unsafe.Add(ref Unsafe.As<Vector<T>, T>(ref vector), lane);

    /// <summary>
    /// Reads four consecutive floats at each lane's offset. Short loads and a transposition are several times quicker
    /// than gather instructions, which ARM lacks anyway.
    /// </summary>
    [MethodImpl(Inline)]
    public static void GatherFour(float* data, uint* offsets, out Floats first, out Floats second, out Floats third, out Floats fourth)
    {
        Floats a = LoadQuads(data, offsets);
        Floats b = LoadQuads(data, offsets + 1);
        Floats c = LoadQuads(data, offsets + 2);
        Floats d = LoadQuads(data, offsets + 3);
        Floats lowEven = ZipLow(a, c);
        Floats lowOdd = ZipLow(b, d);
        Floats highEven = ZipHigh(a, c);
        Floats highOdd = ZipHigh(b, d);
        first = ZipLow(lowEven, lowOdd);
        second = ZipHigh(lowEven, lowOdd);
        third = ZipLow(highEven, highOdd);
        fourth = ZipHigh(highEven, highOdd);
    }

    /// <summary>Begins to load an address into the cache, where the processor can be asked to. Any address is safe.</summary>
    [MethodImpl(Inline)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>The sums of neighbouring lanes, first of <paramref name="low"/> and then of <paramref name="high"/>.</summary>
    [MethodImpl(Inline)]
    public static Floats AddPairs(Floats low, Floats high)
    {
        if (Count == 8 && Avx2.IsSupported)
        {
            const byte Evens = 0b10_00_10_00, Odds = 0b11_01_11_01, MiddleSwapped = 0b11_01_10_00;
            Vector256<float> sums = Avx.Shuffle(low.AsVector256(), high.AsVector256(), Evens)
                + Avx.Shuffle(low.AsVector256(), high.AsVector256(), Odds);
            return Avx2.Permute4x64(sums.AsDouble(), MiddleSwapped).AsSingle().AsVector();
        }

        Vector<ulong> a = Vector.AsVectorUInt64(low);
        Vector<ulong> b = Vector.AsVectorUInt64(high);
        return Vector.AsVectorSingle(Vector.Narrow(a, b)) + Vector.AsVectorSingle(Vector.Narrow(a >> 32, b >> 32));
    }

    /// <summary>The largest of the lanes.</summary>
    [MethodImpl(Inline)]
    public static int Largest(Ints values)
    {
        Vector128<int> four = values.AsVector128();
        if (Count > 4)
        {
            Vector256<int> eight =
                Count == 8 ? values.AsVector256() : Vector256.Max(values.AsVector512().GetLower(), values.AsVector512().GetUpper());
            four = Vector128.Max(eight.GetLower(), eight.GetUpper());
        }

        Vector128<int> two = Vector128.Max(four, Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1)));
        return Math.Max(two[0], two[1]);
    }

    /// <summary>The sums over the lanes of four vectors, for little more than the price of one.</summary>
    [MethodImpl(Inline)]
    public static Vector128<float> SumFour(Floats a, Floats b, Floats c, Floats d)
    {
        Floats even = ZipLow(a, c) + ZipHigh(a, c);
        Floats odd = ZipLow(b, d) + ZipHigh(b, d);
        Floats quads = ZipLow(even, odd) + ZipHigh(even, odd);
        if (Count == 4)
        {
            return quads.AsVector128();
        }

        Vector256<float> two = Count == 8 ? quads.AsVector256() : quads.AsVector512().GetLower() + quads.AsVector512().GetUpper();
        return two.GetLower() + two.GetUpper();
    }

    [MethodImpl(Inline)]
    private static Floats LoadQuads(float* data, uint* offsets)
    {
        if (Count == 16)
        {
            Vector512<float> all = Vector128.Load(data + offsets[0]).ToVector256Unsafe().ToVector512Unsafe();
            all = Avx512F.InsertVector128(all, Vector128.Load(data + offsets[4]), 1);
            all = Avx512F.InsertVector128(all, Vector128.Load(data + offsets[8]), 2);
            return Avx512F.InsertVector128(all, Vector128.Load(data + offsets[12]), 3).AsVector();
        }

        return Count == 8
            ? Avx.InsertVector128(Vector128.Load(data + offsets[0]).ToVector256Unsafe(), Vector128.Load(data + offsets[4]), 1).AsVector()
            : Vector128.Load(data + offsets[0]).AsVector();
    }

    [MethodImpl(Inline)]
    private static Floats ZipLow(Floats a, Floats b) =>
        Count == 16 ? Avx512F.UnpackLow(a.AsVector512(), b.AsVector512()).AsVector()
        : Count == 8 ? Avx.UnpackLow(a.AsVector256(), b.AsVector256()).AsVector()
        : Sse.IsSupported ? Sse.UnpackLow(a.AsVector128(), b.AsVector128()).AsVector()
        : AdvSimd.Arm64.ZipLow(a.AsVector128(), b.AsVector128()).AsVector();

    [MethodImpl(Inline)]
    private static Floats ZipHigh(Floats a, Floats b) =>
        Count == 16 ? Avx512F.UnpackHigh(a.AsVector512(), b.AsVector512()).AsVector()
        : Count == 8 ? Avx.UnpackHigh(a.AsVector256(), b.AsVector256()).AsVector()
        : Sse.IsSupported ? Sse.UnpackHigh(a.AsVector128(), b.AsVector128()).AsVector()
        : AdvSimd.Arm64.ZipHigh(a.AsVector128(), b.AsVector128()).AsVector();
}
