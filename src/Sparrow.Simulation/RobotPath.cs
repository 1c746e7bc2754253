using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>A stretch of driving at a speed in metres per second, turning left at a rate in radians per second.</summary>
internal readonly record struct Leg(double Seconds, double Speed, double TurnRate = 0);

/// <summary>Where the robot's base (x forward, z up) is at each time from 0 to <paramref name="Duration"/> seconds.</summary>
internal sealed record RobotPath(double Duration, Func<double, Pose> WorldFromBase)
{
    private const double Tick = 0.005;

    /// <summary>How long the robot takes to change from one leg's velocity to the next.</summary>
    private const double Ramp = 0.3;

    /// <summary>Drives the legs in turn from the origin, along x, already at the first leg's velocity.</summary>
    public static RobotPath Drive(params Leg[] legs)
    {
        double duration = legs.Sum(leg => leg.Seconds);
        var poses = new Pose[(int)(duration / Tick) + 2];
        poses[0] = Pose.Identity;
        for (int tick = 1; tick < poses.Length; tick++)
        {
            poses[tick] = poses[tick - 1] * Pose.Exp(Tick * Velocity(legs, (tick - 0.5) * Tick));
        }

        return new(duration, seconds =>
        {
            (int tick, double fraction) = Split(Math.Clamp(seconds, 0, duration) / Tick);
            return Pose.Interpolate(poses[tick], poses[tick + 1], fraction);
        });
    }

    private static (int Whole, double Fraction) Split(double value) => ((int)value, value - (int)value);

    /// <summary>Each change is centred on the end of its leg, so distances and angles add up as if it were sudden.</summary>
    private static Twist Velocity(Leg[] legs, double seconds)
    {
        double speed = legs[0].Speed, turnRate = legs[0].TurnRate, end = 0;
        for (int next = 1; next < legs.Length; next++)
        {
            end += legs[next - 1].Seconds;
            double done = Math.Clamp((seconds - end) / Ramp + 0.5, 0, 1);
            speed += done * (legs[next].Speed - legs[next - 1].Speed);
            turnRate += done * (legs[next].TurnRate - legs[next - 1].TurnRate);
        }

        return new(new(speed, 0, 0), new(0, 0, turnRate));
    }
}
