using MathNet.Numerics.Statistics;
using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>A calibration, and how well it explains the images.</summary>
/// <param name="InverseResponse">256 values from 0 to 255, if it was estimated.</param>
/// <param name="Vignette">For each pixel, at most 1, if it was estimated.</param>
/// <param name="Frames">How many frames it rests on.</param>
/// <param name="Residual">The RMS of what is left unexplained, in grey levels.</param>
internal sealed record PhotometricResult(float[]? InverseResponse, float[]? Vignette, int Frames, double Residual);

/// <summary>Finds the response from images of a still scene at many exposures. Of any number of images it keeps a few pixels.</summary>
internal sealed class ExposureSweep
{
    private const int Spots = 2500, FewestExposures = 5, NarrowestRatio = 8, DarkLevel = 40, BrightLevel = 215;
    private const double LargestShift = 0.2, LargestResidual = 10;
    private const string Advice =
        "record a still scene from a tripod, raising the exposure in small steps from nearly black to nearly white";

    /// <summary>The latest frame at each exposure, to 4 %: cameras take a frame or two to obey a new setting.</summary>
    private readonly SortedDictionary<int, (double Exposure, LevelSample[] Samples)> frames = [];

    public void Add(GreyImage image, double exposure)
    {
        if (exposure is > 1e-6 and < 1e6)
        {
            Random random = new(1);
            frames[(int)Math.Round(Math.Log(exposure, 1.04))] =
                (exposure, [.. Enumerable.Range(0, Spots).Select(_ =>
                    image.Sample(random.Next(1, image.Width - 2), random.Next(1, image.Height - 2)))]);
        }
    }

    /// <exception cref="CalibrationException">The sweep is too narrow, or something moved.</exception>
    public PhotometricResult Solve()
    {
        CheckExposures();
        (double Exposure, LevelSample[] Samples)[] sweep = [.. frames.Values];
        float white = CheckLevels([.. sweep.SelectMany(frame => frame.Samples).Select(sample => sample.Level)]);
        Sighting[][] tracks =
            [.. Enumerable.Range(0, Spots).Select(spot => UntilWhite([.. sweep.Select(frame => frame.Samples[spot])], white))];

        // A ripple in the response that repeats with the sweep's step cannot be seen, so a coarse sweep needs a stiffer curve.
        double step = Math.Log(sweep[^1].Exposure / sweep[0].Exposure) / (sweep.Length - 1);
        PhotometricFit fit = new(tracks, white) { Stiffness = 0.1 + 30 * step * step * step };
        PhotometricModel model = fit.Solve([.. sweep.Select(frame => Math.Log(frame.Exposure))]);
        return new(model.Response.Inverse(), null, sweep.Length, CheckStill([.. fit.Residuals(model)]));
    }

    /// <summary>Once a pixel is nearly white, longer exposures only show the noise of saturation.</summary>
    private static Sighting[] UntilWhite(LevelSample[] samples, float white) =>
        [.. samples.TakeWhile((_, frame) => frame == 0 || samples[frame - 1].Level < 0.94 * white)
            .Select((sample, frame) => new Sighting(frame, sample, 0))];

    /// <summary>Returns the level of white: some sensors saturate below 255.</summary>
    private static float CheckLevels(float[] levels)
    {
        float dark = levels.Percentile(1), bright = levels.Percentile(99);
        return dark <= DarkLevel && bright >= BrightLevel
            ? levels.Max()
            : throw new CalibrationException(
                $"the sweep is too narrow: its grey levels span {dark:0} to {bright:0}, "
                + $"and must reach under {DarkLevel} and over {BrightLevel}; {Advice}");
    }

    /// <summary>Returns the RMS residual.</summary>
    private static double CheckStill((Sighting Sighting, double Residual)[] errors)
    {
        double residual = errors.Select(error => error.Residual).RootMeanSquare();
        return errors.Length < Spots ? throw new CalibrationException($"nearly all pixels are black or white; {Advice}")
            : Shift(errors) > LargestShift ? throw new CalibrationException($"the camera or the scene moved during the sweep; {Advice}")
            : residual <= LargestResidual ? residual
            : throw new CalibrationException(
                $"the images are {residual:0} grey levels off: the camera moved, the light changed, or the exposures are wrong; {Advice}");
    }

    /// <summary>In pixels. At one grey level, edges are as noisy as flat spots, but a shift changes each spot by its gradient.</summary>
    private static double Shift((Sighting Sighting, double Residual)[] errors)
    {
        double excess = 0, steepness = 0;
        foreach (var alike in errors.GroupBy(error => (int)(error.Sighting.Sample.Level - error.Residual) / 16))
        {
            (Sighting Sighting, double Residual)[] byGradient = [.. alike.OrderBy(error => error.Sighting.Sample.Gradient)];
            double noise = byGradient[..(byGradient.Length / 2 + 1)].Average(error => error.Residual * error.Residual);
            foreach ((Sighting edge, double residual) in byGradient[^(byGradient.Length / 10)..])
            {
                excess += residual * residual - 1.5 * noise;
                steepness += edge.Sample.Gradient * edge.Sample.Gradient;
            }
        }

        return Math.Sqrt(2 * Math.Max(excess, 0) / steepness);
    }

    private void CheckExposures()
    {
        if (frames.Count == 0)
        {
            throw new CalibrationException(
                "no frame has an exposure time; give it as the third column of times.txt, or record the exposure topic");
        }

        (double shortest, double longest) = (frames.Values.First().Exposure, frames.Values.Last().Exposure);
        if (frames.Count < FewestExposures || longest < NarrowestRatio * shortest)
        {
            throw new CalibrationException(
                $"the sweep is too narrow: {frames.Count} exposure(s) from {shortest:0.###} to {longest:0.###} ms, "
                + $"where {FewestExposures} over a ratio of {NarrowestRatio} are the least; {Advice}");
        }
    }
}
