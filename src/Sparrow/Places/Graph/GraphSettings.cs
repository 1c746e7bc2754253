namespace Sparrow.Places.Graph;

/// <summary>The constants of the pose graph.</summary>
internal sealed record GraphSettings
{
    /// <summary>In radians: how well an IMU knows which way is up, given its accelerometer's bias.</summary>
    public double LevelError { get; init; } = 0.02;

    /// <summary>The χ² at which Cauchy's kernel halves a link's weight. A link with a Gaussian error exceeds it once in 10,000.</summary>
    public double KernelWidth { get; init; } = 30;
}
