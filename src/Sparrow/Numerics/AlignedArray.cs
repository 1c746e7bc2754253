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
        storage = GC.AllocateArray<byte>(checked(length * sizeof(T) + CacheLine), pinned: true);
        Pointer = (T*)(((nuint)Unsafe.AsPointer(ref storage[0]) + CacheLine - 1) / CacheLine * CacheLine);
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
