using System.Runtime.InteropServices;

namespace Sparrow.Numerics;

/// <summary>
/// Linux's transparent huge pages. A window's images span more ordinary pages than the processor can keep the addresses of, and each
/// of those pages costs a fault when it is first used.
/// </summary>
internal static unsafe partial class HugePages
{
    /// <summary>In bytes, on x86-64 and on ARM with pages of 4 kB.</summary>
    public const int Size = 2 << 20;

    /// <summary><c>MADV_HUGEPAGE</c>.</summary>
    private const int Advice = 14;

    /// <summary>How many an array should have. One is worth it if the array fills two thirds of it.</summary>
    public static int CountFor(int bytes) => OperatingSystem.IsLinux() ? (int)(((long)bytes + Size / 3) / Size) : 0;

    /// <summary>Asks for them. The system may refuse, which changes only the speed.</summary>
    public static void Request(void* first, int count) => _ = count > 0 ? Advise(first, (nuint)count * Size, Advice) : 0;

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint length, int advice);
}
