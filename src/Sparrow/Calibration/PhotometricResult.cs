namespace Sparrow.Calibration;

/// <summary>A calibration, and how well it explains the images.</summary>
/// <param name="InverseResponse">256 values from 0 to 255, if it was estimated.</param>
/// <param name="Vignette">For each pixel, at most 1, if it was estimated.</param>
/// <param name="Frames">How many frames it rests on.</param>
/// <param name="Residual">The RMS of what is left unexplained, in grey levels.</param>
internal sealed record PhotometricResult(float[]? InverseResponse, float[]? Vignette, int Frames, double Residual);
