namespace Sparrow.Sensors;

/// <summary>The constants of keeping and integrating the readings of wheels and IMU. Times are in seconds.</summary>
internal sealed record SensorSettings
{
    /// <summary>How long readings are kept. The filter goes back no further than half of this.</summary>
    public double Retention { get; init; } = 40;

    /// <summary>A stamp that is this much before the last is a clock that was set back, not a reading out of order.</summary>
    public double ClockReset { get; init; } = 0.6;

    /// <summary>Wheel readings closer together than this came in a burst. Only the last of them is of that time.</summary>
    public double Burst { get; init; } = 0.005;

    /// <summary>The longest silence of the wheels to interpolate over. It admits those that report once a second.</summary>
    public double LongestWheelGap { get; init; } = 1.5;

    /// <summary>How far beyond their readings the wheels are taken to keep their velocity.</summary>
    public double LongestWheelExtrapolation { get; init; } = 0.2;

    /// <summary>In metres and radians: how far a step of the wheels may differ from the one before, however short it is.</summary>
    public double LargestJitter { get; init; } = 0.1;

    /// <summary>In metres and radians a square second. A step that needs more is a reset or a wild reading.</summary>
    public double LargestAcceleration { get; init; } = 10;

    /// <summary>In metres and radians a square second: what may happen between two readings even if their neighbours show none.</summary>
    public double LeastAcceleration { get; init; } = 0.4;

    /// <summary>The longest silence of the IMU to integrate over. A robot's turn rate changes in about this time.</summary>
    public double LongestImuGap { get; init; } = 0.11;

    /// <summary>How far beyond its readings the IMU is taken to read the same.</summary>
    public double LongestImuExtrapolation { get; init; } = 0.02;
}
