using System.Text;
using Microsoft.Extensions.Logging;
using Sparrow.Formats.Parameters;
using Sparrow.Formats.Text;
using Sparrow.Geometry;

namespace Sparrow.Formats.Recordings;

/// <summary>Where the optical frame is from the IMU, by the files that parameters name.</summary>
internal sealed partial class ImuMount
{
    // Kalibr writes the first, and OpenVINS's copies of its chains have the second.
    private const string CameraFromImuKey = "T_cam_imu";
    private const string ImuFromCameraKey = "T_imu_cam";

    private readonly Pose? given;
    private readonly Pose? calibrated;

    /// <exception cref="InputException">The file that <c>imu.mount</c> names is bad.</exception>
    public ImuMount(ParameterSet parameters, ILogger logger)
    {
        given = parameters.PathOf(ParameterTable.ImuMount) is string mount ? Read(mount) : null;
        calibrated = parameters.PathOf(ParameterTable.Calibration) is string camera ? Optional(() => FromChain(camera), logger) : null;
    }

    /// <summary>From a Kalibr chain's first camera, or a line of <c>x y z qx qy qz qw</c>.</summary>
    public static Pose Read(string path) => FromChain(path) ?? (Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml"
        ? throw new InputException(path, $"has no {CameraFromImuKey}; use the camchain-imucam.yaml of kalibr_calibrate_imu_camera")
        : PoseFile.ReadOne(path));

    /// <summary>What a folder says of it, if anything. A bad file only costs the IMU.</summary>
    public static Pose? Of(FolderLayout layout, ILogger logger) => Optional(
        () => layout.ImuMount is string path ? Read(path)
            : FromEuroc(layout) ?? layout.Chains.Select(FromChain).FirstOrDefault(mount => mount is not null),
        logger);

    /// <summary><c>imu.mount</c> overrides TF or the recording, and they a chain that was given for the camera's sake.</summary>
    public Pose? Choose(Pose? described) => given ?? described ?? calibrated;

    /// <summary>Null if the file is of another kind, or says nothing of an IMU.</summary>
    private static Pose? FromChain(string path)
    {
        byte[] content = InputFile.Read(path, Limits.SettingsFileBytes);
        string letters = Encoding.Latin1.GetString(content).Replace("\0", "");
        if (!letters.Contains(CameraFromImuKey, StringComparison.OrdinalIgnoreCase)
            && !letters.Contains(ImuFromCameraKey, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        YamlValue chain = LooseYaml.Read(TextFile.Decode(path, content));
        YamlValue? camera = (chain.Find("cam0") ?? chain).MapWith(CameraFromImuKey, ImuFromCameraKey);
        return camera?.Find(CameraFromImuKey) is YamlValue cameraFromImu ? PoseFile.FromMatrix(cameraFromImu).Inverse()
            : camera?.Find(ImuFromCameraKey) is YamlValue imuFromCamera ? PoseFile.FromMatrix(imuFromCamera)
            : null;
    }

    /// <summary>Each sensor's file has its pose on the body, which is the IMU itself unless that has a file too.</summary>
    private static Pose? FromEuroc(FolderLayout layout)
    {
        static Pose? BodyFromSensor(string folder) =>
            InputFile.Find(folder, "sensor.yaml") is string path && LooseYaml.Read(TextFile.Read(path)).Find("T_BS") is YamlValue matrix
                ? PoseFile.FromMatrix(matrix)
                : null;

        return (BodyFromSensor(layout.ImuFolder) ?? Pose.Identity).Inverse() * BodyFromSensor(layout.Folder);
    }

    private static Pose? Optional(Func<Pose?> read, ILogger logger)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            LogBadMount(logger, error.Message);
            return null;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Fault}; the IMU's mount is not taken from it")]
    private static partial void LogBadMount(ILogger logger, string fault);
}
