using Sparrow.Geometry;
using Sparrow.OpenCv;
using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>What looking for a known place has shown.</summary>
/// <param name="Sighting">Null if none was sighted.</param>
/// <param name="IsMiss">Whether one should have been.</param>
internal readonly record struct Outcome(Sighting? Sighting, bool IsMiss);

/// <summary>Compares one view with the map: which places it resembles, and whether it fits them.</summary>
/// <param name="view">Its features.</param>
/// <param name="isMetric">Whether its unit is the metre.</param>
/// <param name="lookAlikes">Of its features, in the map.</param>
/// <param name="settings">The limits of a fit.</param>
internal sealed class Recognizer(Appearance view, bool isMetric, LookAlikes lookAlikes, RecognitionSettings settings)
{
    /// <summary>The error of a scale's logarithm when nothing has measured it.</summary>
    private const double UnknownScaleError = 2;

    /// <summary>How many of the nearest places are tried. The second helps when the first was seen through a passer-by.</summary>
    private const int PlacesTried = 2;

    private readonly Matcher matcher = new(view, settings);

    /// <summary>Tries the places that should be in sight, nearest first.</summary>
    /// <param name="places">To choose from.</param>
    /// <param name="mapFromCamera">Where the view is thought to be.</param>
    /// <param name="seenFrom">Its pose from one of them, with the error.</param>
    public Outcome Look(IEnumerable<Place> places, Pose mapFromCamera, Func<Place, UncertainPose> seenFrom)
    {
        bool isMiss = false;
        foreach ((Place near, double change) in Within(settings.SightingReach, places, mapFromCamera).Take(PlacesTried))
        {
            UncertainPose guess = seenFrom(near);
            if (guess.ViewError(near.InverseDepth * guess.Mean.Scale) > settings.GuidedError)
            {
                continue;
            }

            if (Follow(near, guess) is { } sighting)
            {
                return new(sighting, IsMiss: false);
            }

            isMiss |= change < settings.PlaceSpacing && IsTelling(near);
        }

        return new(null, isMiss);
    }

    /// <summary>The places within a change of view from a pose, each with its own, nearest first.</summary>
    public static IEnumerable<(Place Place, double Change)> Within(double reach, IEnumerable<Place> places, Pose mapFromCamera) =>
        places
            .Select(near => (Place: near, Change: near.Appearance!.ChangeOfView(near.MapFromCamera.Inverse() * mapFromCamera)))
            .Where(near => near.Change < reach)
            .OrderBy(near => near.Change);

    /// <summary>Seeks the view among some places, with no guess of its pose.</summary>
    public IEnumerable<Sighting> Search(Func<Place, bool> isAllowed) =>
        lookAlikes.MostSimilar(isAllowed).Select(Verify).OfType<Sighting>();

    /// <summary>Tries a place from which the view's pose is roughly known.</summary>
    /// <returns>Null if the view does not fit it, or not at a pose that the guess allows.</returns>
    public Sighting? Follow(Place place, UncertainPose placeFromView)
    {
        Similarity guess = placeFromView.Mean;
        Covariance covariance = Covariances.Transform(placeFromView.RigidCovariance, Pose.Identity, guess.Scale, 1);
        Sighting? sighting = Fit(place, guess, covariance);
        return sighting?.PlaceFromView.ChiSquare(placeFromView) < settings.PoseGate ? sighting : null;
    }

    /// <summary>Whether failing to fit a place counts as a miss. A bare wall or a dark room has too few features to fit anywhere.</summary>
    private bool IsTelling(Place place) =>
        Math.Min(view.Features.Length, place.Appearance?.Features.Length ?? 0) >= settings.FewestTellingFeatures;

    private Sighting? Verify(Place place)
    {
        Appearance known = place.Appearance!;
        List<Match> matches = matcher.ByLooks(known);
        if (matches.Count < settings.FewestMatches)
        {
            return null;
        }

        Pose? viewFromPlace = MultiView.FitPose(
            matches.ConvertAll(match => known.Position(match.InPlace)),
            matches.ConvertAll(match => view.Ray(match.InView)),
            settings.RansacTolerance / view.Camera.Fx,
            settings.FewestInliers,
            settings.RansacIterations);
        Covariance covariance = Covariances.Isotropic(settings.RansacError / known.TypicalInverseDepth, settings.RansacError);
        return viewFromPlace is { IsFinite: true } pose ? Fit(place, new(pose.Inverse()), covariance) : null;
    }

    /// <summary>Matches and fits twice. The second time the pose is better known, so fewer features are mistaken for their like.</summary>
    private Sighting? Fit(Place place, Similarity guess, Covariance covariance)
    {
        Appearance known = place.Appearance!;
        if (MatchAndFit(known, guess.Pose, covariance, out _) is not { } rough
            || MatchAndFit(known, rough.PlaceFromView, rough.Covariance, out int inView) is not { } fit
            || fit.Inliers.Count < settings.LeastInlierShare * inView
            || known.ChangeOfView(fit.PlaceFromView) > settings.SightingReach)
        {
            return null;
        }

        (double scale, double error) = isMetric && place.IsMetric ? (1, settings.MetricScaleError)
            : fit.Scale(known, view, settings.FewestInliers) is { } measured ? (measured, settings.SightedScaleError)
            : (guess.Scale, UnknownScaleError);
        Covariance inViewUnit = Covariances.Transform(fit.Covariance, Pose.Identity, 1 / scale, 1);
        UncertainPose placeFromView = UncertainPose.Of(new(fit.PlaceFromView, scale), inViewUnit, error * error);
        int evidence = lookAlikes.Evidence(fit.Inliers, place, place.MapFromCamera * fit.PlaceFromView);
        return new(place, placeFromView, fit.Inliers.Count, evidence, IsProof: evidence >= settings.LeastEvidence);
    }

    private PoseFit? MatchAndFit(Appearance place, Pose guess, in Covariance covariance, out int inView) =>
        PoseFit.Of(place, view, matcher.Near(place, guess, covariance, out inView), guess, settings);
}
