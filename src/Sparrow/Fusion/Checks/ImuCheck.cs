using Sparrow.Fusion.Filter;
using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Checks;

/// <summary>Compares the IMU's raw readings with gravity and with the other sensors, to find wrong units and axes.</summary>
internal sealed class ImuCheck
{
    private static readonly CheckSettings Settings = CheckSettings.Default;

    /// <summary>The specific force along the base's axes, summed over <see cref="forceSeconds"/> with fading weights.</summary>
    private Vector3d force;
    private double forceSeconds;

    /// <summary>Against the camera, and against whichever sensor saw the robot turn: wheels cannot tell a skid from a wrong axis.</summary>
    private Rates byCamera;
    private Rates byAny;
    private double overruledSeconds;

    public void AddReadings(in ImuMotion raw, double seconds, Rotation baseFromImu)
    {
        double kept = Math.Exp(-seconds / Settings.ForceMemory);
        force = kept * force + baseFromImu * raw.Velocity;
        forceSeconds = kept * forceSeconds + seconds;
    }

    /// <param name="byGyroscope">A turn about the base's axes.</param>
    /// <param name="byOther">The same turn by another sensor.</param>
    /// <param name="seconds">How long it took.</param>
    /// <param name="other">Which sensor that is.</param>
    public void AddTurn(Vector3d byGyroscope, Vector3d byOther, double seconds, Witnesses other)
    {
        byAny = byAny.With(byGyroscope, byOther, seconds);
        byCamera = other == Witnesses.Camera ? byCamera.With(byGyroscope, byOther, seconds) : byCamera;
    }

    public void AddVerdict(bool isOverruled, double seconds)
    {
        if (overruledSeconds < Settings.LongestOverruled)
        {
            overruledSeconds = Math.Exp(-seconds / Settings.RateMemory) * overruledSeconds + (isOverruled ? seconds : 0);
        }
    }

    /// <param name="isUpright">Whether the base stands on wheels, so that gravity must point roughly down.</param>
    public SensorWarning? Fault(bool isUpright)
    {
        if (forceSeconds == 0)
        {
            return null;
        }

        double size = force.Length / forceSeconds;
        double bias = Settings.LargestBias * Settings.LargestBias;
        bool isTilted = isUpright && force.Z < Math.Cos(Settings.LargestTilt) * force.Length;
        bool turnsOtherwise = byCamera.Other > Settings.LeastTurning
            && byCamera.Difference > Settings.LargestUnexplained * byCamera.Other + bias * byCamera.Seconds;
        return Math.Abs(size - 1) < Settings.GravityTolerance ? Warnings.ImuInG
            : Math.Abs(size / FilterSettings.Default.Gravity - 1) > Settings.GravityTolerance ? Warnings.ImuWithoutGravity
            : byAny.IsInDegrees ? Warnings.ImuInDegrees
            : isTilted || turnsOtherwise || overruledSeconds >= Settings.LongestOverruled ? Warnings.ImuAxes
            : null;
    }

    /// <summary>Products of turn rates, integrated over time with fading weights.</summary>
    /// <param name="Gyroscope">The gyroscope's with itself.</param>
    /// <param name="Other">The other sensor's with itself.</param>
    /// <param name="Mixed">One with the other.</param>
    /// <param name="Seconds">The time.</param>
    /// <param name="ExcessSeconds">The part of it in which the gyroscope read far too much.</param>
    private readonly record struct Rates(double Gyroscope, double Other, double Mixed, double Seconds, double ExcessSeconds)
    {
        /// <summary>The squared difference of the two.</summary>
        public double Difference => Gyroscope - 2 * Mixed + Other;

        /// <summary>Degrees show in every turn, and at rest in the bias. A glitch does neither.</summary>
        public bool IsInDegrees =>
            ExcessSeconds > Seconds / 2
            || (ExcessSeconds > 0 && Mixed > Settings.DegreesRatio * Other && AreProportional);

        private bool AreProportional => Mixed * Mixed > (1 - Settings.LargestUnexplained) * Gyroscope * Other;

        public Rates With(Vector3d gyroscope, Vector3d other, double seconds)
        {
            double kept = Math.Exp(-seconds / Settings.RateMemory);
            bool isExcess = gyroscope.Length > Settings.DegreesRatio * other.Length + Settings.LargestBias * seconds;
            return new(
                kept * Gyroscope + gyroscope.Dot(gyroscope) / seconds,
                kept * Other + other.Dot(other) / seconds,
                kept * Mixed + gyroscope.Dot(other) / seconds,
                kept * Seconds + seconds,
                kept * ExcessSeconds + (isExcess ? seconds : 0));
        }
    }
}
