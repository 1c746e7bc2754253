using System.Numerics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>A feature of a place, the feature of a view that is taken for it, and the distance of their descriptors.</summary>
internal readonly record struct Match(int InPlace, int InView, int Distance);

/// <summary>Pairs the features of a place with those of one view.</summary>
internal sealed class Matcher(Appearance view, RecognitionSettings settings)
{
    /// <summary>The view's features from left to right, so that a search can begin where a match is expected.</summary>
    private readonly int[] byColumn = [.. Enumerable.Range(0, view.Features.Length).OrderBy(index => view.Features[index].Corner.Pixel.X)];
    private readonly float[] columns = [.. view.Features.Select(feature => feature.Corner.Pixel.X).Order()];

    /// <summary>Seeks each feature in the whole view.</summary>
    public List<Match> ByLooks(Appearance place) =>
        OneEach(Enumerable.Range(0, place.Features.Length).Select(feature => Best(place, feature, byColumn)));

    /// <summary>Seeks each feature only where a pose allows it to be. That tells one floor tile from the next.</summary>
    /// <param name="place">Its features.</param>
    /// <param name="placeFromView">The pose, in the place's unit.</param>
    /// <param name="covariance">Of that pose, in the view's axes.</param>
    /// <param name="inView">How many of the features the view should see.</param>
    public List<Match> Near(Appearance place, Pose placeFromView, in Covariance covariance, out int inView)
    {
        Pose viewFromPlace = placeFromView.Inverse();
        List<Match?> matches = [];
        Span<int> allowed = stackalloc int[byColumn.Length];
        for (int feature = 0; feature < place.Features.Length; feature++)
        {
            if (Projection.Of(place, feature, viewFromPlace, view.Camera, settings) is { } expected && expected.IsInside(view.Camera))
            {
                matches.Add(Best(place, feature, allowed[..FindWithin(expected, expected.Spread(covariance), allowed)]));
            }
        }

        inView = matches.Count;
        return OneEach(matches);
    }

    /// <summary>A feature of the view that several have chosen goes to the most similar.</summary>
    private static List<Match> OneEach(IEnumerable<Match?> matches) =>
        [.. matches.OfType<Match>().OrderBy(match => match.Distance).DistinctBy(match => match.InView)];

    /// <returns>How many features of the view lie within the gate of a pixel.</returns>
    private int FindWithin(in Projection expected, PixelCovariance spread, Span<int> found)
    {
        double reach = Math.Sqrt(settings.PixelGate * spread.Xx);
        int first = Array.BinarySearch(columns, (float)(expected.X - reach));
        int count = 0;
        for (int rank = first < 0 ? ~first : first; rank < columns.Length && columns[rank] <= expected.X + reach; rank++)
        {
            Vector2 pixel = view.Features[byColumn[rank]].Corner.Pixel;
            if (spread.ChiSquare(pixel.X - expected.X, pixel.Y - expected.Y) < settings.PixelGate)
            {
                found[count++] = byColumn[rank];
            }
        }

        return count;
    }

    /// <summary>The most similar of some features of the view, unless another corner among them is nearly as similar.</summary>
    private Match? Best(Appearance place, int feature, ReadOnlySpan<int> allowed)
    {
        Descriptor sought = place.Features[feature].Corner.Descriptor;
        Match best = new(feature, -1, settings.LargestDistance + 1);
        foreach (int index in allowed)
        {
            int distance = sought.DistanceTo(view.Features[index].Corner.Descriptor);
            best = distance < best.Distance ? new(feature, index, distance) : best;
        }

        if (best.InView < 0)
        {
            return null;
        }

        Corner chosen = view.Features[best.InView].Corner;
        foreach (int index in allowed)
        {
            Corner other = view.Features[index].Corner;
            bool isAsGood = settings.MatchRatio * sought.DistanceTo(other.Descriptor) <= best.Distance;
            if (isAsGood && Vector2.Distance(other.Pixel, chosen.Pixel) > settings.SameCorner * Math.Max(other.Size, chosen.Size))
            {
                return null;
            }
        }

        return best;
    }
}
