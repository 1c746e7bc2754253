using System.Runtime.CompilerServices;
using Sparrow.Geometry;

namespace Sparrow;

/// <summary>What the odometer is doing.</summary>
public enum TrackingState
{
    /// <summary>There is no map yet: it waits for the camera to translate.</summary>
    Starting,

    /// <summary>The frame was aligned to the map, or one a moment ago was while the robot is parked.</summary>
    Tracking,

    /// <summary>The frame could not be aligned: it looks for the last map, and for a new start.</summary>
    Lost,
}

/// <summary>A 6×6 covariance, row by row, of x, y, z and the rotations about those axes.</summary>
[InlineArray(36)]
public struct Covariance
{
    private double element;
}

/// <summary>What is known of the camera's motion as soon as a frame has been tracked.</summary>
public readonly struct Estimate
{
    /// <summary>The frame's time in nanoseconds.</summary>
    public long Stamp { get; internal init; }

    /// <summary>What the odometer is doing.</summary>
    public TrackingState State { get; internal init; }

    /// <summary>Whether the poses, twist and covariances hold anything. Without tracking, only wheels or an IMU can give them.</summary>
    public bool HasPose { get; internal init; }

    /// <summary>Whether lengths are in metres.</summary>
    public bool IsMetric { get; internal init; }

    /// <summary>The pose of the camera's optical frame. The odom frame is x-forward and z-up, where the base started.</summary>
    public Pose OdomFromCamera { get; internal init; }

    /// <summary>The pose of the robot's base.</summary>
    public Pose OdomFromBase { get; internal init; }

    /// <summary>The base's velocity per second, in its own axes.</summary>
    public Twist Velocity { get; internal init; }

    /// <summary>The uncertainty of <see cref="OdomFromBase"/>, in the odom frame's axes.</summary>
    public Covariance PoseCovariance { get; internal init; }

    /// <summary>The uncertainty of <see cref="Velocity"/>.</summary>
    public Covariance VelocityCovariance { get; internal init; }

    /// <summary>The sensors whose measurement of this frame's motion was rejected, because the others contradicted it.</summary>
    internal SensorSet Rejected { get; init; }
}
