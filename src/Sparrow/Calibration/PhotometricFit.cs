using MathNet.Numerics.Statistics;

namespace Sparrow.Calibration;

/// <summary>
/// Fits a <see cref="PhotometricModel"/> to tracks, each the sightings of one spot whose radiance is unknown, by Gauss-Newton.
/// Residuals are in grey levels, where the noise is: in light, a fit could shrink them by flattening the response.
/// </summary>
/// <param name="tracks">The sightings, spot by spot.</param>
/// <param name="white">The level at which the sensor saturates.</param>
internal sealed class PhotometricFit(IReadOnlyList<Sighting[]> tracks, float white)
{
    private const int Iterations = 25, FirstFalloff = ResponseCurve.KnotCount, FirstExposure = FirstFalloff + PhotometricModel.FalloffCount;

    /// <summary>Near black and white, clipping leaves only one side of the noise.</summary>
    private const double ClipMargin = 5;

    /// <summary>Errors of neighbouring sightings go together, so against the priors all count as only this many.</summary>
    private const double IndependentSightings = 20_000;

    private const double Pinned = 1e4;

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
        double noise = 10;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            TrackEquations equations = new(FirstExposure + (FreeExposures ? logExposures.Length : 0));
            noise = AddTracks(equations, model, noise);
            AddPriors(equations, model);
            double[] step = equations.Solve();
            double largest = step.Select((change, index) => Math.Abs(change) * (index < FirstFalloff ? 1 : 50)).Max();
            model = Moved(model, Array.ConvertAll(step, change => change * Math.Min(1, 30 / largest)));
            if (largest < 0.02 && iteration > 3)
            {
                break;
            }
        }

        return model;
    }

    /// <summary>Measured less predicted level, for each sighting that is clear of black and white.</summary>
    public IEnumerable<(Sighting Sighting, double Residual)> Residuals(PhotometricModel model)
    {
        double[] unused = new double[4];
        foreach (Sighting[] track in tracks)
        {
            double logRadiance = LogRadiance(track, model, noise: 10);
            foreach (Sighting sighting in track)
            {
                double level = model.Response.At(logRadiance + model.LogGain(sighting), unused).Level;
                if (IsClear(sighting, level))
                {
                    yield return (sighting, sighting.Sample.Level - level);
                }
            }
        }
    }

    private static PhotometricModel Moved(PhotometricModel model, double[] step) => new(
        model.Response.Plus(step),
        [.. model.Falloff.Select((value, index) => value + step[FirstFalloff + index])],
        [.. model.LogExposures.Select((value, index) => value + step.ElementAtOrDefault(FirstExposure + index))]);

    /// <summary>How many times the noise of a flat spot a sighting has, squared.</summary>
    private double Variance(in Sighting sighting) => 1 + Misplacement * Misplacement * sighting.Sample.Gradient * sighting.Sample.Gradient;

    /// <summary>Cauchy's weight, against reflections, shadows and things that moved.</summary>
    private double Weight(in Sighting sighting, double residual, double noise) =>
        1 / (Variance(sighting) * noise * noise + residual * residual / 6);

    private bool IsUnclipped(in Sighting sighting) =>
        sighting.Sample.Level > 0 && Math.Max(sighting.Sample.Level, sighting.Sample.Neighbour) < white;

    private bool IsClear(in Sighting sighting, double predicted) =>
        IsUnclipped(sighting) && predicted > ClipMargin / 2 && predicted < white - ClipMargin;

    /// <summary>Returns the noise that the residuals show.</summary>
    private double AddTracks(TrackEquations equations, PhotometricModel model, double noise)
    {
        double share = Math.Min(1, IndependentSightings / tracks.Sum(track => track.Length));
        int used = FreeExposures ? 8 : 7;
        List<float> errors = [];
        Span<double> byKnot = stackalloc double[4];
        foreach (Sighting[] track in tracks)
        {
            double logRadiance = LogRadiance(track, model, noise);
            foreach (Sighting sighting in track)
            {
                (double level, double slope, int first) = model.Response.At(logRadiance + model.LogGain(sighting), byKnot);
                if (IsClear(sighting, level))
                {
                    double residual = sighting.Sample.Level - level, r2 = sighting.SquaredRadius;
                    ReadOnlySpan<int> unknowns =
                        [first, first + 1, first + 2, first + 3, FirstFalloff, FirstFalloff + 1, FirstFalloff + 2,
                            FirstExposure + sighting.Frame];
                    ReadOnlySpan<double> derivatives =
                        [byKnot[0], byKnot[1], byKnot[2], byKnot[3], slope * r2, slope * r2 * r2, slope * r2 * r2 * r2, slope];
                    equations.Add(unknowns[..used], derivatives, residual, share * Weight(sighting, residual, noise), byOwn: slope);
                    errors.Add((float)Math.Sqrt(residual * residual / Variance(sighting)));
                }
            }

            equations.EndTrack();
        }

        return errors.Count > 0 ? Math.Max(1.48 * errors.Median(), 0.2) : noise;
    }

    /// <summary>The best radiance for a track: a mean through the inverse response, then two steps.</summary>
    private double LogRadiance(Sighting[] track, PhotometricModel model, double noise)
    {
        double sum = 0, total = 1e-12;
        foreach (Sighting sighting in track)
        {
            // Middle greys say most: near white, noise can make a saturated pixel look valid.
            double light = model.Response.LightOf(sighting.Sample.Level);
            double middling = sighting.Sample.Level * (white - sighting.Sample.Level);
            double weight = IsUnclipped(sighting) ? middling * middling * middling : 0;
            (sum, total) = (sum + weight * (Math.Log(light) - model.LogGain(sighting)), total + weight);
        }

        double logRadiance = sum / total;
        Span<double> unused = stackalloc double[4];
        for (int step = 0; step < 2; step++)
        {
            (sum, total) = (0, 1e-12);
            foreach (Sighting sighting in track)
            {
                (double level, double slope, _) = model.Response.At(logRadiance + model.LogGain(sighting), unused);
                double residual = sighting.Sample.Level - level, weight = IsClear(sighting, level) ? Weight(sighting, residual, noise) : 0;
                (sum, total) = (sum + weight * slope * residual, total + weight * slope * slope);
            }

            logRadiance += Math.Clamp(sum / total, -0.5, 0.5);
        }

        return logRadiance;
    }

    private void AddPriors(TrackEquations equations, PhotometricModel model)
    {
        // Where no sighting speaks, the response bends as a linear one does.
        ReadOnlySpan<double> knots = model.Response.Knots, linear = ResponseCurve.Linear.Knots, thirdDifference = [-1, 3, -3, 1];
        for (int first = 0; first + 3 < knots.Length; first++)
        {
            double kink = 0;
            for (int index = 0; index < 4; index++)
            {
                kink += thirdDifference[index] * (knots[first + index] - linear[first + index]);
            }

            equations.Add([first, first + 1, first + 2, first + 3], thirdDifference, -kink, Stiffness);
        }

        Pull(equations, model.Response, light: 1, level: 255, Pinned);
        Pull(equations, model.Response, light: 0.5, level: 127.5, FreeExposures ? Pinned : 1e-4);
        Pull(equations, model.Response, light: 0, level: 0, weight: 0.1);
        for (int index = 0; index < PhotometricModel.FalloffCount; index++)
        {
            equations.Add([FirstFalloff + index], [1], -model.Falloff[index], weight: 1);
        }

        for (int frame = 0; FreeExposures && frame < model.LogExposures.Length; frame++)
        {
            equations.Add([FirstExposure + frame], [1], -model.LogExposures[frame], weight: 0.01);
        }
    }

    private static void Pull(TrackEquations equations, ResponseCurve response, double light, double level, double weight)
    {
        Span<double> byKnot = stackalloc double[4];
        (double now, _, int first) = response.At(Math.Log(light), byKnot);
        equations.Add([first, first + 1, first + 2, first + 3], byKnot, level - now, weight);
    }
}
