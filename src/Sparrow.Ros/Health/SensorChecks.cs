using Sparrow.Formats;
using Sparrow.Geometry;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Health;

/// <summary>What can be wrong with a robot's sensors, live or recorded. The node, <c>check</c> and <c>run</c> all ask here.</summary>
internal static class SensorChecks
{
    /// <summary>The share of images that may be lost or refused without a warning: a driver's odd hiccup stays below it.</summary>
    private const double TolerableLoss = 0.03;

    /// <summary>In radians. An optical frame that is turned less than this from the base has its z axis, the view, pointing up.</summary>
    private const double LeastMountAngle = 0.3;

    /// <summary>In seconds between the newest stamps of a sensor and the images. No transport delays a message as long.</summary>
    private const double MostOffset = 3;

    public static Fault? LostFrames(StampGuard stamps, string cure) => stamps.MissingShare is > TolerableLoss and double share
        ? Fault.Warning(
            "Lost frames",
            $"by their stamps, {100 * share:0} % of the images never arrive; "
            + $"lower the rate or size, see to the cable or network, or {cure}")
        : null;

    public static Fault? Unstamped(Stamping stamping) => stamping switch
    {
        Stamping.Zero => Fault.Warning(
            "No stamps", "the images' stamps are zero, so their time of arrival is used; make the driver stamp them"),
        Stamping.Constant => Fault.Warning(
            "Constant stamps", "the images' stamps never change, so their time of arrival is used; make the driver stamp each image"),
        _ => null,
    };

    public static Fault? Stamps(StampGuard stamps, long images) => Unstamped(stamps.Stamping) ?? stamps switch
    {
        { IsFrozen: true } => Fault.Error(
            "Constant stamps", "the images' stamps have stopped changing, so the images are dropped; see to the driver's clock"),
        { Refused: long refused } when refused > TolerableLoss * images => Fault.Warning(
            "Bad stamps",
            $"{refused} images repeated a stamp or stepped back, and were dropped; see that one driver publishes, and to its clock"),
        _ => null,
    };

    public static Fault UnusableExposure(string topic) => Fault.Warning(
        "No usable exposure",
        $"the messages on {topic} have stopped, hold no exposure time, or fit no image's stamp; "
        + "turn on the driver's metadata (FLIR: chunk mode; RealSense colour: only with auto exposure off)");

    /// <param name="baseFromCamera">The mount.</param>
    /// <param name="frame">The images' frame in TF; null if the mount is from a file.</param>
    public static Fault? ImplausibleMount(Pose baseFromCamera, string? frame) => baseFromCamera.Rotation.Angle > LeastMountAngle ? null
        : Fault.Warning(
            "Doubtful mount",
            frame is null
                ? "by mount.txt the camera looks up; give the pose of the optical frame (z forward, y down)"
                : $"by TF the camera looks up, as when '{frame}' is not an optical frame (z forward, y down); "
                + "set the driver's frame_id to the optical frame");

    public static Fault NoMount(string baseFrame, string? frame, string? cure = null)
    {
        const string Assumed = "so the camera is taken to be the base, looking forward";
        cure ??= "publish it with robot_state_publisher or static_transform_publisher";
        return frame is null
            ? Fault.Warning("No mount", $"there is no mount.txt, {Assumed}; add one with the optical frame's pose on the base")
            : Fault.Warning("No mount in TF", $"there is no transform from {baseFrame} to '{frame}', {Assumed}; {cure}");
    }

    /// <param name="imuFrame">The IMU's frame in TF; null if its readings are from a file.</param>
    /// <param name="cameraFrame">Likewise.</param>
    public static Fault NoImuMount(string? imuFrame, string? cameraFrame) => Fault.Warning(
        "No IMU mount",
        imuFrame is null
            ? "nothing says where the IMU is, so it is not used; add imu_mount.txt, or name a Kalibr chain with -p imu.mount:=FILE"
            : $"TF has no transform from '{imuFrame}' to '{cameraFrame}', so the IMU is not used; "
            + "add it to the URDF, or name a Kalibr chain with -p imu.mount:=FILE");

    public static Fault? NoWheels(ScaleSource source, string absence) =>
        source == ScaleSource.Wheels ? Fault.Warning("No wheel odometry", $"scale.source is wheels, but {absence}") : null;

    public static Fault? NoImu(ScaleSource source, string absence) =>
        source == ScaleSource.Imu ? Fault.Warning("No IMU", $"scale.source is imu, but {absence}") : null;

    public static Fault? WheelsOutOfStep(string source, long newest, long? image) => OutOfStep("Wheels", source, newest, image);

    public static Fault? ImuOutOfStep(string source, long newest, long? image) => OutOfStep("IMU", source, newest, image);

    private static Fault? OutOfStep(string sensor, string source, long newest, long? image) =>
        (newest - image) / (double)CommonFields.Second is (< -MostOffset or > MostOffset) and double apart
            ? Fault.Warning(
                $"{sensor} out of step",
                $"the last stamp of {source} is {apart:+0;-0} s from the images'; see that it runs, on the camera's clock")
            : null;
}
