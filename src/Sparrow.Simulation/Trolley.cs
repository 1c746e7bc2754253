using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>
/// A loaded trolley, textured and large enough to fill the default camera's view. It is for a robot that faces along x, and
/// comes from its right. Distances are in metres, and run from the base to the trolley's near side.
/// </summary>
internal static class Trolley
{
    /// <summary>So near that the default camera sees no floor before it.</summary>
    private const double FillingDistance = 0.8;

    /// <summary>In metres per second: a walk.</summary>
    private const double WalkingSpeed = 1;

    private const double Depth = 0.6;
    private const double Width = 2.4;
    private const double Height = 1.8;

    /// <summary>One that crosses steadily, and is straight ahead of the robot at the time <paramref name="at"/>.</summary>
    public static Box Crossing(RobotPath path, double at, double distance = FillingDistance, double speed = WalkingSpeed)
    {
        Vector3d robot = path.WorldFromBase(at).Translation;
        return Standing(distance) with { Offset = seconds => robot + new Vector3d(0, speed * (seconds - at), 0) };
    }

    /// <summary>One that keeps the robot's pace. It has pulled in by the time <paramref name="from"/>, and later pulls out.</summary>
    public static Box Leading(RobotPath path, double from = 0, double until = double.PositiveInfinity, double distance = FillingDistance)
    {
        Vector3d Aside(double seconds) => new(0, WalkingSpeed * (seconds - Math.Clamp(seconds, from, until)), 0);
        return Standing(distance) with { Offset = seconds => path.WorldFromBase(seconds).Translation + Aside(seconds) };
    }

    private static Box Standing(double distance) => new(new(distance, -Width / 2, 0), new(distance + Depth, Width / 2, Height));
}
