namespace Sparrow.Estimation.Installation;

/// <summary>The constants of fitting the sensors' installation, in metres, radians and seconds.</summary>
internal sealed record InstallationSettings
{
    /// <summary>The largest delay between two sensors that is sought. Two motions must overlap for as long to be compared.</summary>
    public double LargestDelay { get; init; } = 2;

    /// <summary>A delay beyond this is no driver's latency, but another clock, and draws a warning.</summary>
    public double LargestLatency { get; init; } = 0.2;

    /// <summary>
    /// In square radians a second: how much varied turning it takes to tell. Half a second of a turn; a delay needs less.
    /// </summary>
    public double LeastTurning { get; init; } = 0.08;

    /// <summary>The share of a motion's energy that a fit may leave unexplained, and still be one.</summary>
    public double LargestUnexplained { get; init; } = 0.2;

    /// <summary>An installation is changed only for one that leaves this many times less unexplained.</summary>
    public double Improvement { get; init; } = 3;

    /// <summary>A mount that is off by more is a mistake, not an installer's error.</summary>
    public double LargestMountError { get; init; } = 0.12;

    /// <summary>How far it must have led the camera's path from the wheels': more than people in the way bend a start.</summary>
    public double LeastDetour { get; init; } = 0.35;

    /// <summary>
    /// The logarithm of a factor on a sensor's readings beyond which it is another unit, not a skid or a poor calibration.
    /// </summary>
    public double LargestLogGain { get; init; } = 0.4;

    /// <summary>
    /// A robot whose wheels give less than this in metres and radians a second stands. So does a camera, in scene depths.
    /// </summary>
    public double RestingSpeed { get; init; } = 0.01;

    /// <summary>A sensor draws a warning while it has been rejected for this share of the recent time, and for over a second.</summary>
    public double OftenRejected { get; init; } = 0.08;
}
