using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Filter;

/// <summary>When an image was taken, by the camera's stamps.</summary>
/// <param name="Stamp">As the driver gave it.</param>
/// <param name="Clock">How that stamp lies against a regular clock.</param>
/// <param name="BaseFromCamera">The given mount at that time.</param>
/// <param name="Present">The other sensors that were running then.</param>
internal readonly record struct Shot(long Stamp, ClockFit Clock, Pose BaseFromCamera, SensorSet Present);

/// <summary>One end of the span that the wheels were integrated over.</summary>
/// <param name="Delay">In seconds: how much later than the state's time it is, by their stamps.</param>
/// <param name="Velocity">Theirs at that end.</param>
internal readonly record struct WheelBound(double Delay, Twist Velocity);

/// <summary>What the wheels and the IMU read from one frame to the next. All hypotheses share it.</summary>
internal readonly record struct Interval
{
    /// <summary>Its length, which is zero for the first frame.</summary>
    public double Seconds { get; init; }

    /// <summary>The sensors that are running, whether or not their readings have arrived.</summary>
    public SensorSet Present { get; init; }

    /// <summary>From its end to the image's stamp.</summary>
    public double SecondsToStamp { get; init; }

    public ClockFit Clock { get; init; }

    public Pose BaseFromCamera { get; init; }

    public Pose BaseFromImu { get; init; }

    public ImuMotion? Imu { get; init; }

    /// <summary>The biases that were taken off before integrating.</summary>
    public ImuReading ImuBias { get; init; }

    public WheelMotion? Wheels { get; init; }

    public WheelBound WheelsFrom { get; init; }

    public WheelBound WheelsTo { get; init; }

    /// <summary>Whether a sensor is running that can give the map a scale.</summary>
    public bool HasMetricSensor => (Present & (SensorSet.Wheels | SensorSet.Accelerometer)) != 0;
}

/// <summary>What the camera measures in one frame. Lengths are in the map's unit.</summary>
/// <param name="Motion">This frame's pose in the last tracked frame. Null for a map's first.</param>
/// <param name="Noise">The covariance of the frame's tracked pose, which does not add up over frames.</param>
/// <param name="Drift">The covariance of the motion, which does.</param>
/// <param name="ScaleDrift">The variance that the motion adds to the logarithm of the scale.</param>
/// <param name="InverseDepth">Of a typical point in view.</param>
/// <param name="Agreement">How well the frame fits its keyframe.</param>
internal readonly record struct CameraReading(
    Pose? Motion, Covariance Noise, Covariance Drift, double ScaleDrift, double InverseDepth, double Agreement)
{
    /// <summary>The scale to use where no sensor can measure one, and its error as a share.</summary>
    public Found GivenScale { get; init; } = new(1, 0);
}
