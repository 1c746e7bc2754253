using Sparrow.Geometry;

namespace Sparrow;

/// <summary>A number that was found while driving, and its standard deviation.</summary>
internal readonly record struct Found(double Value, double Deviation);

/// <summary>How the wheel odometry errs.</summary>
/// <param name="Distance">The share by which it overstates distances.</param>
/// <param name="Turn">The share by which it overstates turns.</param>
/// <param name="TurnPerMetre">In radians a metre: how far it veers to the left on a straight path.</param>
internal readonly record struct WheelErrors(Found Distance, Found Turn, Found TurnPerMetre);

/// <summary>What the IMU reads too much, in its own axes.</summary>
/// <param name="Gyroscope">In radians a second.</param>
/// <param name="Accelerometer">In metres a square second.</param>
internal readonly record struct ImuBiases(Vector3d Gyroscope, Vector3d Accelerometer);

/// <summary>What has been found of the sensors' installation while driving.</summary>
/// <param name="BaseFromCamera">The mount of the optical frame: the given position, and the rotation that was found.</param>
/// <param name="MountDeviation">In radians, about the base's x, y and z.</param>
/// <param name="CameraDelay">In seconds: how much later the images are stamped than the IMU or, without one, the wheels.</param>
/// <param name="Wheels">Null without wheels.</param>
/// <param name="Imu">Null without an IMU.</param>
internal readonly record struct FoundCalibration(
    Pose BaseFromCamera, Vector3d MountDeviation, Found CameraDelay, WheelErrors? Wheels, ImuBiases? Imu)
{
    /// <summary>In seconds: how much later than the IMU the wheels are stamped. Null without both.</summary>
    public Found? WheelDelay { get; init; }

    /// <summary>In seconds: how much the images' stamps scatter about the times when they were taken.</summary>
    public double StampJitter { get; init; }
}
