using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>Where the robot's base (x forward, z up) is at each time from 0 to <paramref name="Duration"/> seconds.</summary>
internal sealed record RobotPath(double Duration, Func<double, Pose> WorldFromBase)
{
    /// <summary>
    /// In seconds: the step at which legs are integrated. The velocity is constant within a tick, so a derivative must be
    /// taken over a whole number of them.
    /// </summary>
    public const double Tick = 0.005;

    /// <summary>In seconds: how long the robot takes to change from one leg's velocity to the next.</summary>
    private const double ChangeTime = 0.3;

    /// <summary>How much farther the wheels have rolled by a time than the base has moved, summed in the base's frame.</summary>
    public Func<double, Twist> Slipped { get; init; } = _ => default;

    /// <summary>The ramp that the path leads over, if any.</summary>
    public Ramp? Ramp { get; private init; }

    /// <summary>Drives the legs in turn from the origin, along x, already at the first leg's velocity.</summary>
    public static RobotPath Drive(params Leg[] legs)
    {
        double duration = legs.Sum(leg => leg.Seconds);
        var poses = new Pose[(int)(duration / Tick) + 2];
        var slips = new Twist[poses.Length];
        poses[0] = Pose.Identity;
        for (int tick = 1; tick < poses.Length; tick++)
        {
            double middle = (tick - 0.5) * Tick;
            poses[tick] = poses[tick - 1] * Pose.Exp(Tick * Blend(legs, middle, leg => leg.Velocity));
            slips[tick] = slips[tick - 1] + Tick * Blend(legs, middle, leg => leg.Slip);
        }

        T At<T>(T[] table, double seconds, Func<T, T, double, T> interpolate)
        {
            double ticks = Math.Clamp(seconds, 0, duration) / Tick;
            int tick = (int)ticks;
            return interpolate(table[tick], table[tick + 1], ticks - tick);
        }

        return new(duration, seconds => At(poses, seconds, Pose.Interpolate))
        {
            Slipped = seconds => At(slips, seconds, (from, to, share) => (1 - share) * from + share * to),
        };
    }

    /// <summary>This path on the floor, lifted onto a ramp. Seen from above it stays the same.</summary>
    public RobotPath Over(Ramp ramp) => this with { WorldFromBase = seconds => ramp.Lift(WorldFromBase(seconds)), Ramp = ramp };

    /// <summary>Each change is centred on the end of its leg, so distances and angles add up as if it were sudden.</summary>
    private static Twist Blend(Leg[] legs, double seconds, Func<Leg, Twist> velocityOf)
    {
        Twist velocity = velocityOf(legs[0]);
        double end = 0;
        for (int next = 1; next < legs.Length; next++)
        {
            end += legs[next - 1].Seconds;
            double done = Math.Clamp((seconds - end) / ChangeTime + 0.5, 0, 1);
            Twist change = velocityOf(legs[next]) + -1 * velocityOf(legs[next - 1]);
            velocity += done * change;
        }

        return velocity;
    }
}
