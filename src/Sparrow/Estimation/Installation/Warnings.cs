namespace Sparrow.Estimation.Installation;

/// <summary>All that the odometry itself can find wrong with the sensors.</summary>
internal static class Warnings
{
    public static SensorWarning ImuInG { get; } = new(
        "IMU in g", "at rest the accelerometer reads about 1, so its readings are multiplied by 9.8; make its driver send m/s²");

    public static SensorWarning ImuWithoutGravity { get; } = new(
        "IMU without gravity",
        "the accelerometer does not read 9.8 m/s² at rest, so only the gyroscope is used; send raw readings, with gravity in them");

    public static SensorWarning ImuInDegrees { get; } = new(
        "IMU in degrees",
        "the gyroscope reads in another unit, such as degrees, so its readings are scaled to fit; make its driver send rad/s");

    public static SensorWarning ImuAxes { get; } = new(
        "IMU axes",
        "the IMU's readings do not fit its mount, as when axes are swapped or a sign is reversed; they are mended where the motion "
        + "shows how, and otherwise not used; correct its mount or its driver");

    public static SensorWarning ImuWithoutMount { get; } = new(
        "No IMU mount", "there are IMU readings but no mount for them, so they are not used; give the IMU's pose in TF or imu_mount.txt");

    public static SensorWarning ImuClock { get; } = new(
        "IMU out of step",
        "the IMU's stamps are far from the images'; up to 2 s is allowed for, and beyond that it is not used; stamp both by one clock");

    public static SensorWarning WheelClock { get; } = new(
        "Wheels out of step",
        "the wheel odometry's stamps are far from the images'; up to 2 s is allowed for, and beyond that it is not used; "
        + "stamp both by one clock");

    public static SensorWarning DeadWheels { get; } = new(
        "Wheels never move",
        "the camera travels but the wheel odometry does not change, so it is not used; see that the encoders and their driver run");

    public static SensorWarning WheelTurns { get; } = new(
        "Wheels turn wrongly",
        "the wheel odometry turns the other way than the robot, or by another angle, so its turns are scaled to fit; "
        + "check the track's width, and that left and right are not swapped");

    public static SensorWarning WrongMount { get; } = new(
        "Wrong mount",
        "by its mount the camera does not travel the way the wheels do, so a rotation that fits is used; "
        + "give the pose of the optical frame (z forward, y down) on the base");

    public static SensorWarning Reversed { get; } = new(
        "Wheels and camera reversed",
        "either the wheel odometry counts backwards or turns the opposite way, or the camera is upside down or faces backwards against "
        + "its mount; the covariance covers both; correct the one that is wrong");

    public static SensorWarning FixedPattern { get; } = new(
        "Pattern fixed in the image",
        "spots stay in place while the robot moves, such as a depth camera's projector dots, dirt, or something that moves with the "
        + "camera; turn the projector off, clean the lens, or exclude the part with camera.mask");

    public static SensorWarning RepeatedImage { get; } = new(
        "Image repeats",
        "the camera's driver sends the same image with new stamps, which shows nothing of the motion; check the camera's cable and driver");

    public static SensorWarning CameraRejected { get; } = new(
        "Camera often rejected",
        "the other sensors often contradict the camera; look for things that move in its view, and check its calibration and mount");

    public static SensorWarning WheelsRejected { get; } = new(
        "Wheels often rejected",
        "the other sensors often contradict the wheel odometry; look for slip, and check the wheels' radius and their stamps");

    public static SensorWarning ImuRejected { get; } = new(
        "IMU often rejected",
        "the other sensors often contradict the IMU; check its axes and signs, its range, its stamps, and that it is firmly mounted");
}
