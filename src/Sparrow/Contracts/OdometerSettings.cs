namespace Sparrow;

/// <summary>Where metres come from. One camera alone has no scale.</summary>
public enum ScaleSource
{
    /// <summary>Every sensor that is there: wheel odometry and an IMU, or without either the camera's height if it is given.</summary>
    Auto,

    /// <summary>Wheel odometry. The IMU and the height are ignored.</summary>
    Wheels,

    /// <summary>The camera's height over the floor in the map.</summary>
    Height,

    /// <summary>Images alone: the scale is arbitrary, and wheels, IMU and height are ignored.</summary>
    None,

    /// <summary>An IMU. Wheels and height are ignored.</summary>
    Imu,
}

/// <summary>The choices that an <see cref="Odometer"/> leaves to its user.</summary>
public sealed record OdometerSettings
{
    /// <summary>Where metres come from.</summary>
    public ScaleSource ScaleSource { get; init; }

    /// <summary>The camera's height over the floor in metres, or 0 if it is not known.</summary>
    public double CameraHeight { get; init; }

    /// <summary>
    /// True to start and to map on threads of their own, so that <see cref="Odometer.Track"/> returns as soon as the pose is known.
    /// False to do all in turn, which gives the same result on every run.
    /// </summary>
    public bool Live { get; init; }

    /// <summary>How many points the window aims to hold, from 200 to 8,000.</summary>
    public int Points { get; init; } = 2000;

    /// <summary>How many keyframes the window holds at most, from 4 to 10.</summary>
    public int Keyframes { get; init; } = 7;

    internal void Validate()
    {
        if (Points is < 200 or > 8000 || Keyframes is < 4 or > 10 || !(CameraHeight >= 0 && double.IsFinite(CameraHeight))
            || !Enum.IsDefined(ScaleSource))
        {
            throw new ArgumentException($"A setting is out of range: {this}.");
        }
    }
}
