using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Sparrow.Formats;

namespace Sparrow.Dds;

/// <summary>Finds the <c>libddsc</c> whose layouts we know, from the system or a ROS installation, or says how to get it.</summary>
internal static partial class LibrarySearch
{
    private const string Packages =
        "install libddsc0debian (Debian 12), libddsc0t64 (Ubuntu 24.04), ros-humble-cyclonedds (Ubuntu 22.04) or ros-jazzy-cyclonedds";

    private const string FromSource = "build Cyclone DDS 0.10.5 and put its lib folder in LD_LIBRARY_PATH";

    /// <summary>ROS's build needs iceoryx, which is four libraries deep.</summary>
    private const int MaxDependencies = 8;

    private static readonly string[] Names = ["libddsc.so.0debian", "libddsc.so.0", "libddsc.so.11"];

    /// <summary>The folders in /opt/ros, the latest release first.</summary>
    public static string[] RosInstallations =>
        Directory.Exists("/opt/ros") ? [.. Directory.GetDirectories("/opt/ros").OrderDescending()] : [];

    public static nint Find() => Find([.. Names, .. RosInstallations.SelectMany(FilesIn)]);

    public static IEnumerable<string> FilesIn(string installation)
    {
        string architecture = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string[] folders = [$"{installation}/lib/{architecture}-linux-gnu", $"{installation}/lib"];
        return folders.SelectMany(folder => Names.Select(name => $"{folder}/{name}")).Where(File.Exists);
    }

    /// <param name="candidates">Paths, or names for the system's loader.</param>
    public static nint Find(IEnumerable<string> candidates)
    {
        string? unloadable = null;
        string? otherVersion = null;
        foreach (string candidate in candidates)
        {
            if (Load(candidate, MaxDependencies, out string? missing) is not nint handle)
            {
                unloadable ??= missing == candidate ? null : WhyUnloadable(candidate, missing);
            }
            else if (WrongVersion(handle) is string cure)
            {
                NativeLibrary.Free(handle);
                otherVersion ??= $"{candidate} is not version 0.10, but {cure}";
            }
            else
            {
                return handle;
            }
        }

        throw new InputException(CycloneLibrary.Name, unloadable ?? otherVersion ?? $"libddsc was not found: {Packages}");
    }

    private static string WhyUnloadable(string library, string? missing) => missing is null
        ? $"{library} cannot be loaded, as it is damaged or for another system: {Packages}"
        : $"{library} cannot be loaded without {missing}: source ROS's setup.bash, or install the package that has that file";

    /// <summary>The library does not tell its version. The first of these functions came with 0.10, and the second went with it.</summary>
    private static string? WrongVersion(nint handle)
    {
        if (!NativeLibrary.TryGetExport(handle, "dds_qset_entity_name", out _))
        {
            return "older: on Ubuntu 22.04, install ros-humble-cyclonedds from ROS's apt repository; elsewhere, " + FromSource;
        }

        return NativeLibrary.TryGetExport(handle, "ddsi_sertopic_wrap_serdata", out _)
            ? null
            : $"newer: beside it, {Packages}; or {FromSource}";
    }

    /// <summary>
    /// ROS's libraries find each other only through a sourced LD_LIBRARY_PATH. Without one, what a library lacks is loaded first
    /// from its own folder or the one above, and the loader then knows it by name.
    /// </summary>
    private static nint? Load(string library, int attempts, out string? missing)
    {
        try
        {
            missing = null;
            return NativeLibrary.Load(library);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            missing = MissingFile().Match(error.Message) is { Success: true } match ? match.Groups[1].Value : null;
        }

        if (missing is null || missing == library || attempts == 0 || Path.GetDirectoryName(library) is not { Length: > 0 } folder)
        {
            return null;
        }

        string? dependency = Array.Find([Path.Join(folder, missing), Path.Join(folder, "..", missing)], File.Exists);
        return dependency is not null && Load(dependency, attempts - 1, out missing) is not null
            ? Load(library, attempts - 1, out missing)
            : null;
    }

    [GeneratedRegex(@"([^\s:][^\n:]*): cannot open shared object file")]
    private static partial Regex MissingFile();
}
