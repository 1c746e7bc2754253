using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>The base's pose by the wheels, which start at the identity, at a stamp in nanoseconds.</summary>
internal readonly record struct SimulatedWheelReading(long Stamp, Pose OdomFromBase);

/// <summary>How wheel odometry errs. The defaults are those of a fair robot.</summary>
/// <param name="Distance">The share by which it overstates distances.</param>
/// <param name="Turn">The share by which it overstates turns.</param>
/// <param name="Drift">How far its heading drifts to the left, in radians per metre.</param>
internal sealed record Wheels(double Distance = 0.01, double Turn = 0.03, double Drift = 0.004)
{
    /// <summary>Readings per second.</summary>
    public double Rate { get; init; } = 50;

    /// <summary>The speed that slipping wheels add at a time, in metres per second.</summary>
    public Func<double, double> Slip { get; init; } = _ => 0;

    /// <summary>The motion on the floor that the wheels report for a short stretch of the path.</summary>
    public Pose Measure(RobotPath path, double from, double to)
    {
        Twist moved = (path.WorldFromBase(from).Inverse() * path.WorldFromBase(to)).Log();
        Twist slipped = path.Slipped(to) + -1 * path.Slipped(from);
        Twist step = moved + slipped;
        double forward = (1 + Distance) * step.Linear.X + Slip((from + to) / 2) * (to - from);
        double turn = (1 + Turn) * step.Angular.Z + Drift * step.Linear.X;
        return Pose.Exp(new(new(forward, (1 + Distance) * step.Linear.Y, 0), new(0, 0, turn)));
    }
}
