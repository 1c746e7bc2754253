namespace Sparrow.Estimation;

/// <summary>
/// The camera's errors that the tracker's Hessian cannot show, since it takes the calibration and the depths as exact. A walk is the
/// deviation after one radian of image motion, with a translation counted in scene depths.
/// </summary>
internal sealed record CameraNoiseSettings
{
    /// <summary>
    /// The tracker takes its residuals as independent. But each point has three, and smoothing spreads a pixel's noise over 8/3 of
    /// the points along an edge.
    /// </summary>
    public double ResidualsPerSample { get; init; } = 8;

    /// <summary>In pixels: what interpolation and the lens model shift all points by together, which no number of them averages.</summary>
    public double CommonShift { get; init; } = 0.02;

    /// <summary>
    /// Multiplies the tracker's covariance into the variance of a walk. Errors of the lens and of the depths move the pose most where the
    /// view holds it least, as between a turn and a side-step.
    /// </summary>
    public double TrackingWalk { get; init; } = 200;

    /// <summary>A share of the turn. Points that come into view with this much parallax get depths that are wrong by half.</summary>
    public double PoorParallax { get; init; } = 0.03;

    /// <summary>The share by which the depths in view may be wrong before they bend the map.</summary>
    public double PoorDepths { get; init; } = 0.3;

    /// <summary>In seconds. A longer step spans a loss, in which nothing measured the depths of what came into view.</summary>
    public double LongestTracedStep { get; init; } = 1.5;

    /// <summary>In radians: the parallax over which the window renews its depths. A turn does so over half the field of view.</summary>
    public double RenewingParallax { get; init; } = 0.15;

    /// <summary>The walk of the rotation, from the errors of the lens and of the depths.</summary>
    public double TurnWalk { get; init; } = 0.0005;

    /// <summary>The walk of the position, in scene depths.</summary>
    public double TravelWalk { get; init; } = 0.002;

    /// <summary>The walk of the scale's logarithm.</summary>
    public double ScaleWalk { get; init; } = 0.01;

    /// <summary>In radians and scene depths a second: what the camera may do where its view shows nothing of it.</summary>
    public double UnseenMotion { get; init; } = 0.3;
}
