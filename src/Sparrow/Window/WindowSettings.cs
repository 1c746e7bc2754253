using Sparrow.Images;

namespace Sparrow.Window;

/// <summary>
/// The constants of the photometric bundle adjustment. An energy is in squared grey levels, and a weight in energy per squared unit
/// of what it holds. Hessians of depths are for a typical inverse depth of 1.
/// </summary>
internal sealed record WindowSettings
{
    /// <summary>Room for points, over the number wanted: activation overshoots while its spacing adapts.</summary>
    public double PointHeadroom { get; init; } = 1.5;

    /// <summary>Gauss-Newton iterations for a keyframe, which begins near its optimum. DSO's value.</summary>
    public int Iterations { get; init; } = 6;

    /// <summary>Iterations for a map's first keyframes, whose depths are still rough. DSO's value.</summary>
    public int FirstIterations { get; init; } = 15;

    /// <summary>How many keyframes count as the first.</summary>
    public int FirstKeyframes { get; init; } = 4;

    /// <summary>
    /// In pixels. A step that moves the images less is the last: the next would be a fifth of it, and lost in their noise.
    /// </summary>
    public double ConvergedPixels { get; init; } = 0.12;

    /// <summary>The share by which the diagonal is raised: enough to factorise a system with a free gauge.</summary>
    public double Damping { get; init; } = 1e-7;

    /// <summary>Added to the diagonal, so that an unknown that nothing observes stays where it is. DSO's value.</summary>
    public double LeastCurvature { get; init; } = 10;

    /// <summary>
    /// Per square pixel that a step moves a keyframe's image: a direction that the whole window holds less firmly than one faint pixel
    /// would moves only slowly. Head on to a plane, a side-step with a turn is such a direction, and noise drives it.
    /// </summary>
    public double PoseDamping { get; init; } = 10;

    /// <summary>In typical inverse depths: the largest step of one. A longer one is far outside its linearisation.</summary>
    public float LargestDepthStep { get; init; } = 4;

    /// <summary>A pattern seen this many times larger or smaller is blurred differently, which biases the scale; it is left out.</summary>
    public float LargestZoom { get; init; } = 1.4f;

    /// <summary>The outlier energy of a map's first keyframe: 12 grey levels on each pixel. DSO's value.</summary>
    public float FirstOutlierEnergy { get; init; } = Pattern.Size * 12 * 12;

    /// <summary>Later the root of the outlier energy is this many grey levels, plus a share of the typical root. DSO's value.</summary>
    public float OutlierFloor { get; init; } = 13;

    /// <summary>That share. DSO's value.</summary>
    public float OutlierSlope { get; init; } = 0.75f;

    /// <summary>The quantile of a keyframe's energies that counts as typical. DSO's value.</summary>
    public double TypicalEnergyQuantile { get; init; } = 0.7;

    /// <summary>The share of the outlier energy at which Student's t halves a residual's weight.</summary>
    public float HalfWeightShare { get; init; } = 0.25f;

    /// <summary>Holds a residual's own log gain to a few percent. That freedom absorbs an unknown vignette or response.</summary>
    public float LocalGainWeight { get; init; } = 3000;

    /// <summary>Holds a residual's own offset to a grey level or two.</summary>
    public float LocalOffsetWeight { get; init; } = 3;

    /// <summary>With a photometric calibration both are held this many times harder: their freedom would only cost precision.</summary>
    public float CalibratedStiffness { get; init; } = 30;

    /// <summary>Holds the log gain between keyframes at the ratio of their exposures, all but exactly. DSO's value.</summary>
    public double KnownGainWeight { get; init; } = 1e10;

    /// <summary>Holds a keyframe's offset near zero when its exposure and the response are known. DSO's value.</summary>
    public double KnownOffsetWeight { get; init; } = 100;

    /// <summary>Without exposures, gain and offset are free: this weight only fixes their gauge.</summary>
    public double FreeBrightnessWeight { get; init; } = 1;

    /// <summary>A log gain this far from what the exposures say means that the light itself has changed.</summary>
    public double LightChange { get; init; } = 0.15;

    /// <summary>Per square pixel: it lets free intrinsics move by a few pixels.</summary>
    public double FreeIntrinsicsWeight { get; init; } = 30;

    /// <summary>The same for the mean of fx and fy. It is held least, since focus and a flat target leave it the least certain.</summary>
    public double FreeFocalWeight { get; init; } = 15;

    /// <summary>And for half their difference, which is the shape of a pixel and seldom wrong.</summary>
    public double FreeAspectWeight { get; init; } = 60;

    /// <summary>Per square pixel: it holds the intrinsics while the images agree with them. DSO's value.</summary>
    public double HeldIntrinsicsWeight { get; init; } = 2e6;

    /// <summary>A share of the focal length. Good calibrations seem off by less; beyond it the intrinsics are freed.</summary>
    public double CalibrationTolerance { get; init; } = 0.004;

    /// <summary>The same share. Poor calibrations need about 1 % mended, and that of another lens several times this.</summary>
    public double LargestCalibrationError { get; init; } = 0.02;

    /// <summary>A leaving point needs this many residuals to enter the prior, or a wrong depth could hide in it. DSO's value.</summary>
    public int FewestResidualsToMarginalize { get; init; } = 3;

    /// <summary>It also needs this many good residuals in its whole life. DSO's value.</summary>
    public int FewestResidualsEver { get; init; } = 4;

    /// <summary>And this Hessian, since its depth will never be linearised again. DSO's value.</summary>
    public float LeastHessianToMarginalize { get; init; } = 50;

    /// <summary>Added to a leaving depth's Hessian. Any real damping would enter the prior as knowledge of the scale.</summary>
    public float MarginalizedDepthDamping { get; init; } = 1e-4f;

    /// <summary>
    /// A share of the scene's depth. Keyframes closer together say little about scale, and holding their spread would turn each
    /// correction of a position into a change of the whole map's size.
    /// </summary>
    public double SmallestGaugeBaseline { get; init; } = 0.02;

    /// <summary>
    /// The newest keyframe's say in the gauge. Its step mostly corrects its tracking error, which others should not share.
    /// </summary>
    public double NewestGaugeWeight { get; init; } = 0.01;

    /// <summary>The most points that a window of this size, or any one of its keyframes, holds.</summary>
    public int MaxPointsFor(OdometerSettings size) => (int)(PointHeadroom * size.Points);
}
