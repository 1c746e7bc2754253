using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Sparrow.Numerics;

/// <summary>A zeroed array that starts on a cache line and never moves, so that no vector in it straddles two lines.</summary>
internal sealed unsafe class AlignedArray<T>
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly byte[] storage;

    public AlignedArray(int length)
    {
        Length = length;
        int bytes = checked(length * sizeof(T));
        int hugePages = HugePages.CountFor(bytes);
        int alignment = hugePages > 0 ? HugePages.Size : CacheLine;
        storage = GC.AllocateArray<byte>(checked(Math.Max(bytes, hugePages * HugePages.Size) + alignment), pinned: true);
        Pointer = (T*)(((nint)Unsafe.AsPointer(ref storage[0]) + alignment - 1) & -alignment);
        HugePages.Request(Pointer, hugePages);
    }

    public int Length { get; }

    /// <summary>Valid for as long as this object is reachable.</summary>
    public T* Pointer { get; }

    public Span<T> Span => new(Pointer, Length);

    public ref T this[int index]
    {
        [MethodImpl(Lanes.Inline)]
        get
        {
            Debug.Assert((uint)index < Length);
            return ref Pointer[index];
        }
    }
}
