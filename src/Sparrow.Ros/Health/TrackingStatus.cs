namespace Sparrow.Ros.Health;

/// <summary>How tracking stands after the last frame.</summary>
internal readonly record struct TrackingStatus
{
    public TrackingState State { get; init; }

    /// <summary>Of all the odometers that the node has had.</summary>
    public OdometerHealth Health { get; init; }

    public long Tracked { get; init; }

    public long Posed { get; init; }

    /// <summary>Frames that no calibration fitted.</summary>
    public long Uncalibrated { get; init; }

    /// <summary>From image received to odometry published, summed over all tracked frames.</summary>
    public double TotalLatencyMs { get; init; }

    public string StateText => State switch
    {
        TrackingState.Starting => "Waiting for translation: the camera must move, not only turn, with texture in view",
        TrackingState.Tracking => "Tracking",
        _ => "Lost: the images cannot be tracked; it resumes by itself when they can",
    };

    public string ScaleText => Health.Scale switch
    {
        ScaleSource.Wheels => "metric, from wheel odometry",
        ScaleSource.Height => "metric, from the camera's height",
        _ => "arbitrary",
    };
}
