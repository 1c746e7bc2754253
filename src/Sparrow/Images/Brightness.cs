namespace Sparrow.Images;

/// <summary>
/// An affine change of intensity, <c>I ↦ e^LogGain · I + Offset</c>. Like a pose it is named for both ends and composes:
/// <c>targetFromHost = targetFromScene * hostFromScene.Inverse()</c>. The exposure is part of the gain.
/// </summary>
internal readonly record struct Brightness(double LogGain, double Offset)
{
    public double Gain => Math.Exp(LogGain);

    public static Brightness operator *(Brightness a, Brightness b) => new(a.LogGain + b.LogGain, a.Gain * b.Offset + a.Offset);

    /// <summary>The change that two exposures predict, or none if either is not known.</summary>
    public static Brightness OfExposures(double target, double host) => new(target > 0 && host > 0 ? Math.Log(target / host) : 0, 0);

    /// <summary>The change that two mean intensities suggest. A grey level is added to each, for the sake of a black image.</summary>
    public static Brightness OfMeans(double target, double host) => new(Math.Log((target + 1) / (host + 1)), 0);

    public Brightness Inverse() => new(-LogGain, -Offset / Gain);
}
