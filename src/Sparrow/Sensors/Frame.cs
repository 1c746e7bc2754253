using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Sensors;

/// <summary>What came with an image.</summary>
/// <param name="Stamp">Nanoseconds.</param>
/// <param name="Exposure">Exposure time times gain, or 0 if it is not known.</param>
/// <param name="DeadReckoning">Where the other sensors put the robot then, if there are any.</param>
internal readonly record struct FrameHeader(long Stamp, double Exposure, DeadReckoning? DeadReckoning = null)
{
    /// <summary>In radians a second about the camera's axes, at this time, by a gyroscope or wheels. Null without them.</summary>
    public Vector3d? TurnRate { get; init; }

    /// <summary>In seconds: how much later the stamp is than the camera's regular clock makes it.</summary>
    public double Jitter { get; init; }

    public double SecondsSince(in FrameHeader earlier) => Stamps.Seconds(Stamp - earlier.Stamp) - (Jitter - earlier.Jitter);

    /// <summary>The camera's motion from an earlier frame to this one, as the other sensors predict it.</summary>
    public Pose? PredictionSince(in FrameHeader earlier) =>
        earlier.DeadReckoning is { } before ? DeadReckoning?.Since(before) : null;
}

/// <summary>An image on its way through the stages. It has one owner at a time, and the last returns it to its pool.</summary>
internal sealed class Frame(Pinhole camera, ImageSettings settings)
{
    public Pyramid Pyramid { get; } = new(camera, settings);

    public FrameHeader Header { get; set; }

    public Frame CopyFrom(Frame other)
    {
        Pyramid.CopyFrom(other.Pyramid);
        Header = other.Header;
        return this;
    }
}
