using Sparrow.Formats.Cameras;
using static Sparrow.Formats.InputFile;

namespace Sparrow.Formats.Recordings;

/// <summary>Where a folder keeps its parts: as DSO does, or as TUM's data sets, EuRoC or KITTI come when downloaded.</summary>
/// <param name="Folder">The folder that holds one camera's files.</param>
/// <param name="Images">A folder or a zip archive.</param>
internal sealed record FolderLayout(string Folder, string Images)
{
    /// <summary>As deep as a recording lies after unpacking: in the archive's folder, KITTI's of the day, and its own.</summary>
    private const int DeepestWrapping = 3;

    private static readonly string[] TimesNames = ["times.txt", "data.csv", "rgb.txt", "timestamps.txt", "times.csv", "timestamps.csv"];

    public string? Times => Find(Folder, TimesNames) ?? Find(Images, TimesNames);

    public string? Wheels => Find(Folder, "wheel_odometry.txt");

    public string? Mount => Find(Folder, "mount.txt");

    /// <summary>EuRoC's, which need not exist.</summary>
    public string ImuFolder => Path.Join(Parent, "imu0");

    public string? Imu =>
        Find(Folder, "imu.txt", "imu.csv") ?? (IsOneOfSeveral ? Find(ImuFolder, "data.csv") ?? Find(Parent, "imu.txt") : null);

    public string? ImuMount => Find(Folder, "imu_mount.txt");

    /// <summary>The Kalibr chains that begin with this camera.</summary>
    public IEnumerable<string> Chains => ((string[])(Name == "cam0" ? [Folder, Parent] : [Folder]))
        .Select(folder => Find(folder, "*camchain-imucam*.yaml", "*imucam_chain.yaml", "camchain.yaml"))
        .OfType<string>();

    public CameraPaths Camera => new(
        Find(Folder, "camera.txt", "sensor.yaml", "calib.txt", "camchain.yaml", "camera_info.yaml", "camera.yaml")
            ?? KittiRawCalibration
            ?? Chains.FirstOrDefault(),
        Find(Folder, "pcalib.txt"),
        Find(Folder, "vignette.png"));

    private string Name => new DirectoryInfo(Folder).Name;

    private string Parent => Path.GetFullPath(Path.Join(Folder, ".."));

    private bool IsOneOfSeveral => Name is ['c', 'a', 'm', >= '0' and <= '9'];

    /// <summary>It lies with the day's drives. Its first camera is read, whose intrinsics the others share only once rectified.</summary>
    private string? KittiRawCalibration =>
        Name == "image_00" || (Name is ['i', .., '_', '0', _] && Parent.EndsWith("_sync", StringComparison.Ordinal))
            ? Find(Parent, "calib_cam_to_cam.txt") ?? Find(Path.Join(Parent, ".."), "calib_cam_to_cam.txt")
            : null;

    public static FolderLayout Of(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new InputException(path, File.Exists(path) ? "is not a folder" : "no such file or folder");
        }

        return Search(path, DeepestWrapping) ?? throw new InputException(
            path,
            "holds no recording: expected images/, images.zip, mav0/ (EuRoC, TUM-VI), rgb/ (TUM RGB-D), image_0/ or image_00/ (KITTI), "
            + "or a bag's metadata.yaml");
    }

    private static FolderLayout? Search(string path, int depth)
    {
        string asl = Path.Join(path, "mav0", "cam0");
        return TumVi(dso: Path.Join(path, "dso", "cam0"), asl)
            ?? In(path)
            ?? In(asl)
            ?? In(Path.Join(path, "cam0"))
            ?? In(Path.Join(path, "image_00"))
            ?? In(Path.Join(path, "image_02"))
            ?? Bare(path)
            ?? (depth > 0 && OnlySubfolder(path) is string inner ? Search(inner, depth - 1) : null);
    }

    /// <summary>TUM-VI has both layouts: its dso/ adds exposures and photometric files, but only links to the images in mav0/.</summary>
    private static FolderLayout? TumVi(string dso, string asl) =>
        In(dso) ?? (Directory.Exists(dso) && In(asl) is FolderLayout linked ? linked with { Folder = dso } : null);

    private static FolderLayout? In(string folder)
    {
        string? data = Find(folder, "data.csv", "sensor.yaml", "timestamps.txt") is null ? null : Subfolder(folder, "data");
        string? images =
            Subfolder(folder, "images") ?? Find(folder, "images.zip") ?? Subfolder(folder, "image_0", "image_2", "rgb") ?? data;
        return images is null ? null : new(folder, images);
    }

    private static FolderLayout? Bare(string folder) =>
        Directory.EnumerateFiles(folder).Any(ImageFiles.IsFrame) ? new(folder, folder) : null;

    private static string? Subfolder(string folder, params string[] names) =>
        Find(folder, names) is string path && Directory.Exists(path) ? path : null;

    /// <summary>Apart from hidden ones, and the one that macOS adds to an archive.</summary>
    private static string? OnlySubfolder(string folder) =>
        Directory.EnumerateDirectories(folder).Where(path => Path.GetFileName(path) is not (['.', ..] or "__MACOSX")).Take(2).ToArray()
            is [string only] ? only : null;
}
