namespace Sparrow;

/// <summary>The sensors that report the robot's motion.</summary>
[Flags]
internal enum Witnesses
{
    None = 0,
    Camera = 1,
    Wheels = 2,
    Imu = 4,
}
