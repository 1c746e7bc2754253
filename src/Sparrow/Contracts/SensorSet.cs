namespace Sparrow;

/// <summary>Some of the sensors that measure the robot's motion.</summary>
[Flags]
internal enum SensorSet
{
    None = 0,
    Camera = 1,
    Wheels = 2,
    Gyroscope = 4,
    Accelerometer = 8,
    Imu = Gyroscope | Accelerometer,
}
