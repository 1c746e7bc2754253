namespace Sparrow.Shutter;

/// <summary>The constants of finding a rolling shutter's readout time, and of taking its skew out of the images.</summary>
internal sealed record ShutterSettings
{
    /// <summary>In seconds: the deviation of the readout time before it is measured. Video cameras take up to a frame's period.</summary>
    public double FirstDeviation { get; init; } = 0.03;

    /// <summary>The shutter counts as rolling once its readout time is this many deviations from zero.</summary>
    public double Significance { get; init; } = 3;

    /// <summary>In seconds. A shorter readout skews a brisk turn by under a pixel, which is not worth a second resampling.</summary>
    public double ShortestReadout { get; init; } = 0.003;

    /// <summary>One keyframe's frames can all be wrong together, so the readout time needs the frames of this many.</summary>
    public int FewestKeyframes { get; init; } = 3;

    /// <summary>The readout time rests on the frames of this many keyframes at most. The least precise make room.</summary>
    public int MostKeyframes { get; init; } = 128;

    /// <summary>In deviations: where Cauchy's weight halves. It keeps 95 % of the efficiency under normal noise.</summary>
    public double CauchyScale { get; init; } = 2.4;

    /// <summary>
    /// Neighbouring residuals and their depths err together, so a fit's variance is this many times what independent ones would give.
    /// </summary>
    public double VarianceInflation { get; init; } = 30;

    /// <summary>In seconds: that of common cameras. Measurements are ranked by how precise they would be with it.</summary>
    public double TypicalReadout { get; init; } = 0.02;

    /// <summary>In seconds. However good its frames, a keyframe's measurement errs by this much, through the lens and the depths.</summary>
    public double LeastError { get; init; } = 0.002;

    /// <summary>A change of velocity with a larger relative error may be noise alone, and is left out.</summary>
    public double LargestRateError { get; init; } = 0.6;

    /// <summary>The newest frame's share in the running variance of a rate. It follows a change of driving within a few frames.</summary>
    public double RateVarianceGain { get; init; } = 0.2;

    /// <summary>The share of the parallax that errors of depth can pass off as skew.</summary>
    public double ParallaxError { get; init; } = 0.03;

    /// <summary>In pixels. A skew that is expected to be smaller is not measured, so a known global shutter costs no time.</summary>
    public double LeastMeasuredPixels { get; init; } = 0.25;

    /// <summary>In pixels from the first row to the last. A smaller change of skew is lost in the noise.</summary>
    public double NegligiblePixels { get; init; } = 0.15;

    /// <summary>In pixels: the least deviation of a predicted sweep, however steadily the camera has moved.</summary>
    public double LeastSweepError { get; init; } = 0.05;

    /// <summary>The coarsest pyramid level that a fit begins on. A skew of ten pixels is within its reach.</summary>
    public int CoarsestLevel { get; init; } = 2;

    /// <summary>Gauss-Newton iterations on each level, which begins within about a pixel.</summary>
    public int Iterations { get; init; } = 5;

    /// <summary>In grey levels: a larger residual is taken for an occlusion, as in the tracker.</summary>
    public float Cutoff { get; init; } = 20;

    /// <summary>In points: holds the scene's plane square to the axis while the points lie along a line.</summary>
    public double PlaneTiltWeight { get; init; } = 5;
}
