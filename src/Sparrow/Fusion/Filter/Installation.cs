using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>The sensors that the filter may use, and what is known of their mounts before it begins.</summary>
/// <param name="BaseFromCamera">As it was given, or guessed.</param>
/// <param name="IsMountGuessed">Whether the given one has proved wrong.</param>
/// <param name="Wheels">Null if there are none to use.</param>
/// <param name="Imu">Likewise.</param>
/// <param name="BaseFromImu">Means nothing without an IMU.</param>
internal readonly record struct Installation(Pose BaseFromCamera, bool IsMountGuessed, WheelLog? Wheels, ImuLog? Imu, Pose BaseFromImu)
{
    public bool HasSensors => Wheels is not null || Imu is not null;

    /// <summary>Whether the time between two stamps is short enough to coast over, or a sensor has reported all through it.</summary>
    public bool Bridges(long from, long to) =>
        Stamps.Seconds(to - from) < FilterSettings.Default.LongestSilence
        || Wheels?.Between(from, to) is not null
        || Imu?.Between(from, to, default) is not null;
}
