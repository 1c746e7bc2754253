using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Sparrow.Formats.Images;

/// <summary>A decompressor of libdeflate, which unpacks a whole buffer about twice as fast as zlib. For one thread at a time.</summary>
internal sealed class LibDeflate() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    /// <summary>On Debian and Ubuntu it comes with GTK, which OpenCV needs.</summary>
    private const string Library = "libdeflate.so.0";

    private const int Success = 0;

    private static readonly bool IsInstalled = NativeLibrary.TryLoad(Library, out _);

    /// <summary>Null where the library is not installed.</summary>
    public static LibDeflate? TryCreate() => IsInstalled && Allocate() is { IsInvalid: false } made ? made : null;

    /// <returns>False unless it is a sound zlib stream that fills the target exactly.</returns>
    public bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> target) => Success == Decompress(
        this, in MemoryMarshal.GetReference(packed), packed.Length, ref MemoryMarshal.GetReference(target), target.Length, written: 0);

    protected override bool ReleaseHandle()
    {
        Free(handle);
        return true;
    }

    [DllImport(Library, EntryPoint = "libdeflate_alloc_decompressor")]
    private static extern LibDeflate Allocate();

    [DllImport(Library, EntryPoint = "libdeflate_free_decompressor")]
    private static extern void Free(nint decompressor);

    [DllImport(Library, EntryPoint = "libdeflate_zlib_decompress")]
    private static extern int Decompress(LibDeflate decompressor, in byte packed, nint length, ref byte target, nint room, nint written);
}
