using Sparrow.Formats.Cameras;
using static Sparrow.Formats.InputFile;

namespace Sparrow.Formats.Recordings;

/// <summary>Where a folder keeps its parts: as DSO and TUM monoVO do, or as TUM-VI, EuRoC or KITTI come when downloaded.</summary>
/// <param name="Folder">The folder that holds one camera's files.</param>
/// <param name="Images">A folder or a zip archive.</param>
internal sealed record FolderLayout(string Folder, string Images)
{
    public string? Times => Find(Folder, "times.txt", "data.csv");

    public string? Wheels => Find(Folder, "wheel_odometry.txt");

    public string? Mount => Find(Folder, "mount.txt");

    public string? Imu => Find(Folder, "imu.txt");

    public string? ImuMount => Find(Folder, "imu_mount.txt");

    public CameraPaths Camera => new(
        Find(Folder, "camera.txt", "sensor.yaml", "calib.txt", "camchain.yaml", "camera_info.yaml", "camera.yaml"),
        Find(Folder, "pcalib.txt"),
        Find(Folder, "vignette.png"));

    public static FolderLayout Of(string path)
    {
        if (!Directory.Exists(path))
        {
            throw new InputException(path, File.Exists(path) ? "is not a folder" : "no such file or folder");
        }

        string asl = Path.Join(path, "mav0", "cam0");
        return TumVi(dso: Path.Join(path, "dso", "cam0"), asl)
            ?? In(path)
            ?? In(asl)
            ?? In(Path.Join(path, "cam0"))
            ?? Bare(path)
            ?? throw new InputException(
                path, "holds no recording: expected images/, images.zip, mav0/ (EuRoC, TUM-VI), image_0/ (KITTI) or a bag's metadata.yaml");
    }

    /// <summary>TUM-VI has both layouts: its dso/ adds exposures and photometric files, but only links to the images in mav0/.</summary>
    private static FolderLayout? TumVi(string dso, string asl) =>
        In(dso) ?? (Directory.Exists(dso) && In(asl) is FolderLayout linked ? linked with { Folder = dso } : null);

    private static FolderLayout? In(string folder)
    {
        string? euroc = Find(folder, "data.csv", "sensor.yaml") is null ? null : Subfolder(folder, "data");
        string? images = Subfolder(folder, "images") ?? Find(folder, "images.zip") ?? Subfolder(folder, "image_0", "image_2") ?? euroc;
        return images is null ? null : new(folder, images);
    }

    private static FolderLayout? Bare(string folder) =>
        Directory.EnumerateFiles(folder).Any(ImageFiles.IsFrame) ? new(folder, folder) : null;

    private static string? Subfolder(string folder, params string[] names) =>
        Find(folder, names) is string path && Directory.Exists(path) ? path : null;
}
