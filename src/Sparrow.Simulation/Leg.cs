using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>A stretch of driving at a speed in metres per second, turning left at a rate in radians per second.</summary>
internal readonly record struct Leg(double Seconds, double Speed, double TurnRate = 0)
{
    /// <summary>In metres per second: how fast the robot is shoved to its left, which its wheels do not notice.</summary>
    public double Shove { get; init; }

    /// <summary>In metres per second: how much faster the wheels turn than the robot goes.</summary>
    public double Spin { get; init; }

    /// <summary>The share of speed and turn that the wheels miss because they skid: 1 when they are locked.</summary>
    public double Skid { get; init; }

    /// <summary>The base's true velocity, in its own frame.</summary>
    public Twist Velocity => new(new(Speed, Shove, 0), new(0, 0, TurnRate));

    /// <summary>The velocity that the wheels roll at, less the true one.</summary>
    public Twist Slip => new(new(Spin - Skid * Speed, -Shove, 0), new(0, 0, -Skid * TurnRate));
}
