using Sparrow.Geometry;

namespace Sparrow.Estimation.Installation;

/// <summary>How one sensor's readings must be taken, to agree with the others'.</summary>
/// <param name="Gain">Multiplies them. Of the wheels' readings, it multiplies the turn.</param>
/// <param name="Turn">About the base's axes. It turns the IMU's given mount, or for the wheels the camera's.</param>
/// <param name="Delay">In seconds: how much later than the images they are stamped.</param>
/// <param name="Refusal">Why the sensor is not used, if no single way to take it fits.</param>
internal readonly record struct SensorFit(double Gain, Rotation Turn, double Delay = 0, SensorWarning? Refusal = null)
{
    public static SensorFit AsGiven => new(1, Rotation.Identity);

    public bool IsTurned => Turn != Rotation.Identity;
}

/// <summary>The installation as it has been found. The accelerometer shares the gyroscope's turn and delay.</summary>
internal readonly record struct Installed(SensorFit Wheels, SensorFit Gyroscope, SensorFit Accelerometer)
{
    /// <summary>In radians. A mount that is turned by more is as well explained by wheels that count or turn the wrong way.</summary>
    private const double HalfTurn = 2.5;

    public static Installed AsGiven => new(SensorFit.AsGiven, SensorFit.AsGiven, SensorFit.AsGiven);

    /// <summary>Whether the camera's mount was mended although the wheels may be at fault.</summary>
    public bool IsAmbiguous => Wheels.Turn.Angle > HalfTurn;

    public Pose BaseFromCamera(Pose given) => Wheels.IsTurned ? given with { Rotation = Wheels.Turn * given.Rotation } : given;

    public Pose BaseFromImu(Pose given) => given with { Rotation = Gyroscope.Turn * given.Rotation };
}
