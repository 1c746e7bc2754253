namespace Sparrow.Fusion;

/// <summary>The constants of the published covariance. Errors are standard deviations.</summary>
internal sealed record DriftSettings
{
    public static DriftSettings Default { get; } = new();

    /// <summary>The tracker takes its residuals as independent and its depths as exact. This factor was fitted on simulated runs.</summary>
    public double TrackingInflation { get; init; } = 4;

    /// <summary>A share of a scale from the wheels: the error of a tyre's radius.</summary>
    public double WheelScaleError { get; init; } = 0.01;

    /// <summary>A share of a scale from the camera's height: that of a floor's fit.</summary>
    public double HeightScaleError { get; init; } = 0.03;

    /// <summary>A share of a scale that was carried over from another map, whose scene may have been another.</summary>
    public double CarriedScaleError { get; init; } = 0.2;

    /// <summary>The share by which an arbitrary scale drifts with each keyframe.</summary>
    public double ScaleDrift { get; init; } = 0.0005;

    /// <summary>In radians, and as a share of the scene's depth: what the camera may have done while it was lost.</summary>
    public double UnseenMotion { get; init; } = 0.3;

    /// <summary>A share of the wheels' distance.</summary>
    public double WheelDistanceError { get; init; } = 0.02;

    /// <summary>A share of their turning, since the track's width is poorly known.</summary>
    public double WheelTurnError { get; init; } = 0.05;

    /// <summary>In radians a metre: unequal tyres.</summary>
    public double WheelTurnPerMetre { get; init; } = 0.01;

    /// <summary>In metres and radians a second: the encoders' ticks.</summary>
    public double WheelNoise { get; init; } = 1e-3;
}
