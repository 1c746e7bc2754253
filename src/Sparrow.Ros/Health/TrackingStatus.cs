using Sparrow.Formats.Outputs;

namespace Sparrow.Ros.Health;

/// <summary>How tracking stands after the last frame.</summary>
internal readonly record struct TrackingStatus
{
    public TrackingState State { get; init; }

    /// <summary>Of all the odometers that the node has had.</summary>
    public OdometerHealth Health { get; init; }

    public long Tracked { get; init; }

    public long Posed { get; init; }

    public long PosedWithoutImage { get; init; }

    /// <summary>Whether the last pose was given for an image that never came.</summary>
    public bool IsWithoutImages { get; init; }

    public RejectedCounts Rejected { get; init; }

    /// <summary>Frames that no calibration fitted, or that came after a pose had been given for their time.</summary>
    public long Untracked { get; init; }

    /// <summary>From image received to odometry published, summed over all tracked frames.</summary>
    public double TotalLatencyMs { get; init; }

    public string StateText => State switch
    {
        _ when IsWithoutImages => "The images have stopped: the pose goes on from the other sensors",
        TrackingState.Starting => "Waiting for translation: the camera must move, not only turn, with texture in view",
        TrackingState.Tracking => "Tracking",
        _ => "Lost: the images cannot be tracked; it resumes by itself when they can",
    };

    public string ScaleText => Health.Scale switch
    {
        ScaleSource.Wheels => "metric, from wheel odometry",
        ScaleSource.Imu => "metric, from the IMU",
        ScaleSource.Auto => "metric",
        ScaleSource.Height => "metric, from the camera's height",
        _ => "arbitrary",
    };
}
