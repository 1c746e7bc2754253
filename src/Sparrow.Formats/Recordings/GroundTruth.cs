using Sparrow.Formats.Text;
using Sparrow.Geometry;
using static Sparrow.Formats.InputFile;

namespace Sparrow.Formats.Recordings;

/// <summary>The true poses of a folder's camera. Only the report after a run reads them.</summary>
internal static class GroundTruth
{
    /// <summary>In time order; empty if the folder has none.</summary>
    public static StampedPose[] Of(FolderLayout layout) =>
        [.. (FromTum(layout) ?? FromEuroc(layout) ?? FromTumVi(layout) ?? FromKitti(layout) ?? []).OrderBy(pose => pose.Stamp)];

    /// <summary>TUM monoVO writes NaN where it has no truth.</summary>
    private static StampedPose[]? FromTum(FolderLayout layout) =>
        Find(layout.Folder, "groundtruth.txt", "groundtruthSync.txt") is string path
            ? PoseFile.Read(Rows(path).Where(row => !row.Fields.Contains("nan", StringComparer.OrdinalIgnoreCase)))
            : null;

    private static StampedPose[]? FromEuroc(FolderLayout layout) =>
        Find(Path.Join(layout.Folder, "..", "state_groundtruth_estimate0"), "data.csv") is string path
        && Find(layout.Folder, "sensor.yaml") is string sensor
            ? FromBodyPoses(path, PoseFile.FromMatrix(Yaml(sensor).Require("T_BS")))
            : null;

    private static StampedPose[]? FromTumVi(FolderLayout layout) =>
        Find(Path.Join(layout.Folder, ".."), "gt_imu.csv") is string path
        && Find(Path.Join(layout.Folder, ".."), "camchain.yaml") is string chain
            ? FromBodyPoses(path, PoseFile.FromMatrix(Yaml(chain).Require("cam0").Require("T_cam_imu")).Inverse())
            : null;

    /// <summary>KITTI keeps the poses of sequences/00 in poses/00.txt, a 3×4 matrix for each line of times.txt.</summary>
    private static StampedPose[]? FromKitti(FolderLayout layout)
    {
        string name = new DirectoryInfo(layout.Folder).Name + ".txt";
        string path = Path.Join(layout.Folder, "..", "..", "poses", name);
        if (!File.Exists(path) || layout.Times is not string times)
        {
            return null;
        }

        static Pose PoseOf(TextLine row) =>
            row.Fields.Length == 12 ? PoseFile.FromMatrix(row.NumbersFrom(0), row.Source) : throw row.Error("expected 12 numbers");

        return [.. Rows(times).Zip(Rows(path), (time, row) => new StampedPose(time.Seconds(0), PoseOf(row)))];
    }

    private static StampedPose[] FromBodyPoses(string path, Pose bodyFromCamera) => [.. Rows(path).Select(row =>
        row.NumbersFrom(1) is [double x, double y, double z, double qw, double qx, double qy, double qz, ..]
            ? new StampedPose(row.Nanoseconds(0), PoseFile.ToPose([x, y, z, qx, qy, qz, qw], row.Source) * bodyFromCamera)
            : throw row.Error("expected 'nanoseconds,x,y,z,qw,qx,qy,qz'"))];

    private static YamlValue Yaml(string path) => LooseYaml.Read(TextFile.Read(path));

    private static IEnumerable<TextLine> Rows(string path) => TextFile.Read(path, Limits.TableFileBytes).Rows();
}
