using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>The sensors that the filter may use, and what is known of their mounts before it begins.</summary>
/// <param name="BaseFromCamera">As it was given, or guessed.</param>
/// <param name="IsMountGuessed">Whether the given one has proved wrong.</param>
/// <param name="Wheels">Null if there are none to use.</param>
/// <param name="Imu">Likewise.</param>
/// <param name="BaseFromImu">Means nothing without an IMU.</param>
internal readonly record struct Installation(Pose BaseFromCamera, bool IsMountGuessed, WheelLog? Wheels, ImuLog? Imu, Pose BaseFromImu);
