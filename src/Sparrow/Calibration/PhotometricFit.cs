using MathNet.Numerics.Statistics;

namespace Sparrow.Calibration;

/// <summary>
/// Fits a <see cref="PhotometricModel"/> to tracks, each the sightings of one spot whose radiance is unknown, by Gauss-Newton.
/// Residuals are in grey levels, where the noise is: in light, a fit could shrink them by flattening the response.
/// </summary>
/// <param name="tracks">The sightings, spot by spot.</param>
/// <param name="white">The level at which the sensor saturates.</param>
/// <param name="settings">The priors and the iterations.</param>
internal sealed class PhotometricFit(IReadOnlyList<Sighting[]> tracks, float white, PhotometricFitSettings settings)
{
    // The unknowns, in order: the response's knots, the vignette's coefficients, and the exposures if they are free.
    private const int FirstFalloff = ResponseCurve.KnotCount;
    private const int FirstExposure = FirstFalloff + PhotometricModel.FalloffCount;

    /// <summary>The standard deviation of normal noise, over the median of its size.</summary>
    private const double DeviationPerMedian = 1.48;

    /// <summary>Keeps a sum of weights off zero, for a track with no usable sighting.</summary>
    private const double Tiny = 1e-12;

    /// <summary>How far a sighting may lie from its spot, in pixels for each grey level of noise. Steep spots then count less.</summary>
    public double Misplacement { get; init; }

    /// <summary>The weight against kinks in the response.</summary>
    public required double Stiffness { get; init; }

    /// <summary>
    /// Whether to estimate each frame's exposure too. Any power of the response, vignette and exposures then explains the
    /// images equally well, and the fit picks the one in which half of white's light gives half its level.
    /// </summary>
    public bool FreeExposures { get; init; }

    public PhotometricModel Solve(double[] logExposures)
    {
        PhotometricModel model = new(ResponseCurve.Linear, new double[PhotometricModel.FalloffCount], logExposures);
        double noise = settings.FirstNoise;
        for (int iteration = 1; iteration <= settings.MostIterations; iteration++)
        {
            TrackEquations equations = new(FirstExposure + (FreeExposures ? logExposures.Length : 0));
            noise = AddTracks(equations, model, noise);
            AddPriors(equations, model);
            double[] step = equations.Solve();
            double largest = step.Select(InGreyLevels).Max();
            double damping = Math.Min(1, settings.LargestStep / largest);
            model = Moved(model, Array.ConvertAll(step, change => change * damping));
            if (largest < settings.ConvergedStep && iteration >= settings.FewestIterations)
            {
                break;
            }
        }

        return model;
    }

    /// <summary>Measured less predicted level, for each sighting that is clear of black and white.</summary>
    public IEnumerable<SightingError> Residuals(PhotometricModel model)
    {
        foreach (Sighting[] track in tracks)
        {
            double logRadiance = LogRadiance(track, model, settings.FirstNoise);
            foreach (Sighting sighting in track)
            {
                double level = model.Response.At(logRadiance + model.LogGain(sighting)).Level;
                if (IsClear(sighting, level))
                {
                    yield return new(sighting, sighting.Sample.Level - level);
                }
            }
        }
    }

    private double InGreyLevels(double change, int unknown) =>
        Math.Abs(change) * (unknown < FirstFalloff ? 1 : settings.LevelsPerLogGain);

    private static PhotometricModel Moved(PhotometricModel model, double[] step) => new(
        model.Response.Plus(step),
        [.. model.Falloff.Select((value, index) => value + step[FirstFalloff + index])],
        [.. model.LogExposures.Select((value, index) => value + step.ElementAtOrDefault(FirstExposure + index))]);

    /// <summary>How many times the noise of a flat spot a sighting has, squared.</summary>
    private double Variance(in Sighting sighting) => 1 + Misplacement * Misplacement * sighting.Sample.Gradient * sighting.Sample.Gradient;

    /// <summary>Cauchy's weight, against reflections, shadows and things that moved.</summary>
    private double Weight(in Sighting sighting, double residual, double noise) =>
        1 / (Variance(sighting) * noise * noise + residual * residual / settings.SquaredCauchyScale);

    private bool IsUnclipped(in Sighting sighting) =>
        sighting.Sample.Level > 0 && Math.Max(sighting.Sample.Level, sighting.Sample.Neighbour) < white;

    private bool IsClear(in Sighting sighting, double predicted) =>
        IsUnclipped(sighting) && predicted > settings.ClipMargin / 2 && predicted < white - settings.ClipMargin;

    /// <summary>Returns the noise that the residuals show.</summary>
    private double AddTracks(TrackEquations equations, PhotometricModel model, double noise)
    {
        double share = Math.Min(1, settings.IndependentSightings / tracks.Sum(track => track.Length));
        List<float> errors = [];
        Span<double> byKnot = stackalloc double[ResponseCurve.KnotsPerSegment];
        foreach (Sighting[] track in tracks)
        {
            double logRadiance = LogRadiance(track, model, noise);
            foreach (Sighting sighting in track)
            {
                (double level, double slope, int first) = model.Response.At(logRadiance + model.LogGain(sighting), byKnot);
                if (IsClear(sighting, level))
                {
                    double residual = sighting.Sample.Level - level;
                    double r2 = sighting.SquaredRadius;
                    ReadOnlySpan<int> unknowns =
                        [first, first + 1, first + 2, first + 3, FirstFalloff, FirstFalloff + 1, FirstFalloff + 2,
                            FirstExposure + sighting.Frame];
                    ReadOnlySpan<double> derivatives =
                        [byKnot[0], byKnot[1], byKnot[2], byKnot[3], slope * r2, slope * r2 * r2, slope * r2 * r2 * r2, slope];
                    double weight = share * Weight(sighting, residual, noise);
                    equations.Add(FreeExposures ? unknowns : unknowns[..^1], derivatives, residual, weight, byOwn: slope);
                    errors.Add((float)Math.Sqrt(residual * residual / Variance(sighting)));
                }
            }

            equations.EndTrack();
        }

        return errors.Count > 0 ? Math.Max(DeviationPerMedian * errors.Median(), settings.LeastNoise) : noise;
    }

    /// <summary>The best radiance for a track, with the model held fixed.</summary>
    private double LogRadiance(Sighting[] track, PhotometricModel model, double noise)
    {
        double logRadiance = GuessLogRadiance(track, model);
        for (int step = 0; step < settings.RadianceSteps; step++)
        {
            double gradient = 0;
            double hessian = Tiny;
            foreach (Sighting sighting in track)
            {
                (double level, double slope, _) = model.Response.At(logRadiance + model.LogGain(sighting));
                double residual = sighting.Sample.Level - level;
                double weight = IsClear(sighting, level) ? Weight(sighting, residual, noise) : 0;
                gradient += weight * slope * residual;
                hessian += weight * slope * slope;
            }

            logRadiance += Math.Clamp(gradient / hessian, -settings.LargestRadianceStep, settings.LargestRadianceStep);
        }

        return logRadiance;
    }

    /// <summary>A weighted mean through the inverse response.</summary>
    private double GuessLogRadiance(Sighting[] track, PhotometricModel model)
    {
        double sum = 0;
        double totalWeight = Tiny;
        foreach (Sighting sighting in track)
        {
            // Middle greys say most: near white, noise can make a saturated pixel look valid.
            double light = model.Response.LightOf(sighting.Sample.Level);
            double middling = sighting.Sample.Level * (white - sighting.Sample.Level);
            double weight = IsUnclipped(sighting) ? middling * middling * middling : 0;
            sum += weight * (Math.Log(light) - model.LogGain(sighting));
            totalWeight += weight;
        }

        return sum / totalWeight;
    }

    private void AddPriors(TrackEquations equations, PhotometricModel model)
    {
        // Where no sighting speaks, the response bends as a linear one does.
        ReadOnlySpan<double> knots = model.Response.Knots;
        ReadOnlySpan<double> linear = ResponseCurve.Linear.Knots;
        ReadOnlySpan<double> thirdDifference = [-1, 3, -3, 1];
        for (int first = 0; first + thirdDifference.Length <= knots.Length; first++)
        {
            double kink = 0;
            for (int index = 0; index < thirdDifference.Length; index++)
            {
                kink += thirdDifference[index] * (knots[first + index] - linear[first + index]);
            }

            equations.Add([first, first + 1, first + 2, first + 3], thirdDifference, -kink, Stiffness);
        }

        double midGreyWeight = FreeExposures ? settings.PinWeight : settings.MidGreyWeight;
        Pull(equations, model.Response, light: 1, level: GreyLevels.White, settings.PinWeight);
        Pull(equations, model.Response, light: 0.5, level: 0.5 * GreyLevels.White, midGreyWeight);
        Pull(equations, model.Response, light: 0, level: 0, settings.BlackWeight);
        for (int index = 0; index < PhotometricModel.FalloffCount; index++)
        {
            equations.Add([FirstFalloff + index], [1], -model.Falloff[index], settings.FalloffWeight);
        }

        if (FreeExposures)
        {
            foreach ((int frame, double logExposure) in model.LogExposures.Index())
            {
                equations.Add([FirstExposure + frame], [1], -logExposure, settings.ExposureWeight);
            }
        }
    }

    /// <summary>Adds the prior that this much light gives this level.</summary>
    private static void Pull(TrackEquations equations, ResponseCurve response, double light, double level, double weight)
    {
        Span<double> byKnot = stackalloc double[ResponseCurve.KnotsPerSegment];
        (double now, _, int first) = response.At(Math.Log(light), byKnot);
        equations.Add([first, first + 1, first + 2, first + 3], byKnot, level - now, weight);
    }
}
