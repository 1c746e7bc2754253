using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>A stretch of driving at a speed in metres per second, turning left at a rate in radians per second.</summary>
internal readonly record struct Leg(double Seconds, double Speed, double TurnRate = 0);

/// <summary>Where the robot's base (x forward, z up) is at each time from 0 to <paramref name="Duration"/> seconds.</summary>
internal sealed record RobotPath(double Duration, Func<double, Pose> WorldFromBase)
{
    /// <summary>In seconds: the step at which the velocity is integrated, short against a change of it.</summary>
    private const double Tick = 0.005;

    /// <summary>In seconds: how long the robot takes to change from one leg's velocity to the next.</summary>
    private const double ChangeTime = 0.3;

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
            double ticks = Math.Clamp(seconds, 0, duration) / Tick;
            int tick = (int)ticks;
            return Pose.Interpolate(poses[tick], poses[tick + 1], ticks - tick);
        });
    }

    /// <summary>Each change is centred on the end of its leg, so distances and angles add up as if it were sudden.</summary>
    private static Twist Velocity(Leg[] legs, double seconds)
    {
        double speed = legs[0].Speed;
        double turnRate = legs[0].TurnRate;
        double end = 0;
        for (int next = 1; next < legs.Length; next++)
        {
            end += legs[next - 1].Seconds;
            double done = Math.Clamp((seconds - end) / ChangeTime + 0.5, 0, 1);
            speed += done * (legs[next].Speed - legs[next - 1].Speed);
            turnRate += done * (legs[next].TurnRate - legs[next - 1].TurnRate);
        }

        return new(new(speed, 0, 0), new(0, 0, turnRate));
    }
}
