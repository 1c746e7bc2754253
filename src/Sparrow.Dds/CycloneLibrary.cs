using System.Runtime.InteropServices;
using Sparrow.Formats;

namespace Sparrow.Dds;

/// <summary>
/// Finds <c>libddsc</c>, from Debian or from a ROS installation, and makes sure that it is the version whose
/// layouts we know.
/// </summary>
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
        nint handle = Find();
        NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (name, _, _) => name == Native.Library ? handle : 0);

        // Left alone, glibc maps and unmaps each image's memory, and the page faults cost more than all the rest of receiving it.
        _ = Native.mallopt(MmapThreshold, KeptBlockSize);
        _ = Native.mallopt(TrimThreshold, KeptBlockSize);
        return handle;
    }

    private static nint Find()
    {
        IEnumerable<string> installations = Directory.Exists("/opt/ros") ? Directory.GetDirectories("/opt/ros").OrderDescending() : [];
        string architecture = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string[] candidates =
            ["libddsc.so.0debian", "libddsc.so.0", .. installations.Select(ros => $"{ros}/lib/{architecture}-linux-gnu/libddsc.so.0")];
        string cause = "libddsc was not found";
        foreach (string candidate in candidates)
        {
            if (!NativeLibrary.TryLoad(candidate, out nint handle))
            {
                continue;
            }

            // The library does not tell its version. The first of these came with 0.10, and the second went with it.
            if (NativeLibrary.TryGetExport(handle, "dds_qset_entity_name", out _)
                && NativeLibrary.TryGetExport(handle, "ddsi_sertopic_wrap_serdata", out _))
            {
                return handle;
            }

            NativeLibrary.Free(handle);
            cause = $"{candidate} is not version 0.10";
        }

        throw new InputException(
            Name, $"{cause}: install libddsc0debian (Debian 12), libddsc0t64 (Ubuntu 24.04) or ros-$ROS_DISTRO-cyclonedds");
    }
}
