using MathNet.Numerics.Statistics;
using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>Finds the response from images of a still scene at many exposures. Of any number of images it keeps a few pixels.</summary>
internal sealed class ExposureSweep(SweepSettings settings)
{
    private const string Advice =
        "record a still scene from a tripod, raising the exposure in small steps from nearly black to nearly white";

    /// <summary>The latest frame at each step of exposure: cameras take a frame or two to obey a new setting.</summary>
    private readonly SortedDictionary<int, SweepFrame> frames = [];

    public void Add(GreyImage image, double exposure)
    {
        if (exposure > settings.ShortestExposure && exposure < settings.LongestExposure)
        {
            // The same seed picks the same pixels in every frame.
            Random random = new(Seed: 1);
            LevelSample NextSample() => image.Sample(random.Next(1, image.Width - 2), random.Next(1, image.Height - 2));

            int step = (int)Math.Round(Math.Log(exposure, settings.SameExposureRatio));
            frames[step] = new(exposure, [.. Enumerable.Range(0, settings.Spots).Select(_ => NextSample())]);
        }
    }

    /// <exception cref="CalibrationException">The sweep is too narrow, or something moved.</exception>
    public PhotometricResult Solve()
    {
        CheckExposures();
        SweepFrame[] sweep = [.. frames.Values];
        float white = CheckLevels([.. sweep.SelectMany(frame => frame.Samples).Select(sample => sample.Level)]);
        Sighting[][] tracks =
            [.. Enumerable.Range(0, settings.Spots).Select(spot => UntilWhite([.. sweep.Select(frame => frame.Samples[spot])], white))];

        double step = Math.Log(sweep[^1].Exposure / sweep[0].Exposure) / (sweep.Length - 1);
        double stiffness = settings.LeastStiffness + settings.StiffnessPerCubedStep * step * step * step;
        PhotometricFit fit = new(tracks, white, settings.Fit) { Stiffness = stiffness };
        PhotometricModel model = fit.Solve([.. sweep.Select(frame => Math.Log(frame.Exposure))]);
        return new(model.Response.Inverse(), null, sweep.Length, CheckStill([.. fit.Residuals(model)]));
    }

    /// <summary>Once a pixel is nearly white, longer exposures only show the noise of saturation.</summary>
    private Sighting[] UntilWhite(LevelSample[] samples, float white) =>
        [.. samples.TakeWhile((_, frame) => frame == 0 || samples[frame - 1].Level < settings.NearlyWhite * white)
            .Select((sample, frame) => new Sighting(frame, sample, 0))];

    /// <summary>Returns the level of white: some sensors saturate below 255.</summary>
    private float CheckLevels(float[] levels)
    {
        float dark = levels.Percentile(settings.StrayPercent);
        float bright = levels.Percentile(100 - settings.StrayPercent);
        return dark <= settings.DarkLevel && bright >= settings.BrightLevel
            ? levels.Max()
            : throw new CalibrationException(
                $"the sweep is too narrow: its grey levels span {dark:0} to {bright:0}, "
                + $"and must reach under {settings.DarkLevel} and over {settings.BrightLevel}; {Advice}");
    }

    /// <summary>Returns the RMS residual.</summary>
    private double CheckStill(SightingError[] errors)
    {
        if (errors.Length < settings.Spots)
        {
            throw new CalibrationException($"nearly all pixels are black or white; {Advice}");
        }

        if (Shift(errors) > settings.LargestShift)
        {
            throw new CalibrationException($"the camera or the scene moved during the sweep; {Advice}");
        }

        double residual = errors.Select(error => error.Residual).RootMeanSquare();
        return residual <= settings.LargestResidual
            ? residual
            : throw new CalibrationException(
                $"the images are {residual:0} grey levels off: the camera moved, the light changed, or the exposures are wrong; {Advice}");
    }

    /// <summary>In pixels. At one grey level, edges are as noisy as flat spots, but a shift changes each spot by its gradient.</summary>
    private double Shift(SightingError[] errors)
    {
        int Band(SightingError error) => (int)(error.Sighting.Sample.Level - error.Residual) / settings.LevelsPerBand;

        double excess = 0;
        double steepness = 0;
        foreach (IGrouping<int, SightingError> alike in errors.GroupBy(Band))
        {
            SightingError[] byGradient = [.. alike.OrderBy(error => error.Sighting.Sample.Gradient)];
            SightingError[] flatterHalf = byGradient[..(byGradient.Length / 2 + 1)];
            SightingError[] edges = byGradient[^(byGradient.Length / settings.SpotsPerEdge)..];
            double variance = flatterHalf.Average(error => error.Residual * error.Residual);
            foreach ((Sighting edge, double residual) in edges)
            {
                excess += residual * residual - settings.EdgeNoiseAllowance * variance;
                steepness += edge.Sample.Gradient * edge.Sample.Gradient;
            }
        }

        // On average, half of a squared shift lies along the gradient.
        return Math.Sqrt(2 * Math.Max(excess, 0) / steepness);
    }

    private void CheckExposures()
    {
        if (frames.Count == 0)
        {
            throw new CalibrationException(
                "no frame has an exposure time; give it as the third column of times.txt, or record the exposure topic");
        }

        double shortest = frames.Values.First().Exposure;
        double longest = frames.Values.Last().Exposure;
        if (frames.Count < settings.FewestExposures || longest < settings.NarrowestRatio * shortest)
        {
            throw new CalibrationException(
                $"the sweep is too narrow: {frames.Count} exposure(s) from {shortest:0.###} to {longest:0.###} ms, "
                + $"where {settings.FewestExposures} over a ratio of {settings.NarrowestRatio} are the least; {Advice}");
        }
    }

    private readonly record struct SweepFrame(double Exposure, LevelSample[] Samples);
}
