namespace Sparrow.Calibration;

/// <summary>A spot of the scene as one frame saw it.</summary>
/// <param name="Frame">The index of the frame's exposure.</param>
/// <param name="Sample">What the image holds there.</param>
/// <param name="SquaredRadius">From the principal point, with the farthest corner at 1.</param>
internal readonly record struct Sighting(int Frame, LevelSample Sample, float SquaredRadius);

/// <summary>A sighting, and its measured less its predicted grey level.</summary>
internal readonly record struct SightingError(Sighting Sighting, double Residual);

/// <summary>How images come about: <c>level = G(exposure · V(radius) · radiance)</c>.</summary>
/// <param name="Response">G.</param>
/// <param name="Falloff">The logarithm of V, as coefficients of r², r⁴ and r⁶.</param>
/// <param name="LogExposures">For each frame.</param>
internal sealed record PhotometricModel(ResponseCurve Response, double[] Falloff, double[] LogExposures)
{
    public const int FalloffCount = 3;

    public double LogVignette(double squaredRadius) =>
        squaredRadius * (Falloff[0] + squaredRadius * (Falloff[1] + squaredRadius * Falloff[2]));

    /// <summary>The logarithm of what the spot's radiance is multiplied by.</summary>
    public double LogGain(in Sighting sighting) => LogExposures[sighting.Frame] + LogVignette(sighting.SquaredRadius);
}
