using System.Runtime.InteropServices;
using Sparrow.Formats;

namespace Sparrow.Dds;

/// <summary>Loads <c>libddsc</c> once, and words its errors.</summary>
internal static class CycloneLibrary
{
    public const string Name = "Cyclone DDS";

    // glibc's M_TRIM_THRESHOLD and M_MMAP_THRESHOLD.
    private const int TrimThreshold = -1;
    private const int MmapThreshold = -3;

    /// <summary>In bytes: blocks up to this size stay on the heap. It is the most that glibc allows.</summary>
    private const int KeptBlockSize = 32 << 20;

    private static readonly Lazy<nint> Handle = new(Prepare);

    public static void Load() => _ = Handle.Value;

    /// <summary>Passes on an entity or a count, and turns an error code into an exception.</summary>
    public static int Check(int result, string action) =>
        result >= 0 ? result : throw new InputException(Name, $"cannot {action}: {Describe(result)}");

    public static string Describe(int error) => Marshal.PtrToStringUTF8(Native.dds_strretcode(error)) ?? $"error {error}";

    private static nint Prepare()
    {
        nint handle = LibrarySearch.Find();
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) => name == Native.Library ? handle : 0);

        // Left alone, glibc maps and unmaps each image's memory, and the page faults cost more than all the rest of receiving it.
        _ = Native.mallopt(MmapThreshold, KeptBlockSize);
        _ = Native.mallopt(TrimThreshold, KeptBlockSize);
        return handle;
    }
}
