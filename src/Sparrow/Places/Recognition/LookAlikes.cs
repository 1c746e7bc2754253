using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>
/// For each feature of a view, those in the map that look like it. They vote for places, and show which matches are ambiguous:
/// a floor tile, a lamp or a door handle fits as well in the next corridor, or in the next building.
/// </summary>
/// <param name="view">Its features.</param>
/// <param name="intricacy">Of its image.</param>
/// <param name="index">The map's.</param>
/// <param name="isPossible">Whether a user's hint allows the view to be at a place.</param>
/// <param name="own">The view's own node, while a map is built.</param>
/// <param name="settings">What counts as a look-alike, and as a vote.</param>
internal sealed class LookAlikes(
    Appearance view, Intricacy intricacy, FeatureIndex index, Func<Place, bool> isPossible, Place? own, RecognitionSettings settings)
{
    /// <summary>In pixels. Corners this near each other share most of their patch, and count as one.</summary>
    private const int CellSide = 8;

    private readonly List<LookAlike>?[] found = new List<LookAlike>[view.Features.Length];
    private readonly bool?[] areIntricate = new bool?[view.Features.Length];

    /// <summary>The few places that the most features vote for, best first.</summary>
    public IEnumerable<Place> MostSimilar(Func<Place, bool> isAllowed)
    {
        Dictionary<Place, double> votes = [];
        HashSet<Place> chosen = [];
        for (int feature = 0; feature < found.Length; feature += settings.FeaturesPerVoter)
        {
            Choose(Of(feature), isAllowed, chosen);
            foreach (Place place in chosen)
            {
                votes[place] = votes.GetValueOrDefault(place) + Weight(feature) / chosen.Count;
            }
        }

        return votes
            .Where(vote => vote.Value >= settings.FewestVotes)
            .OrderByDescending(vote => vote.Value)
            .Take(settings.Candidates)
            .Select(vote => vote.Key);
    }

    /// <summary>The weight of those matches that have no look-alike in the map but other views of the same thing.</summary>
    /// <param name="matches">With one place.</param>
    /// <param name="place">That place.</param>
    /// <param name="mapFromView">Where they put the view in its piece.</param>
    public int Evidence(List<Match> matches, Place place, Pose mapFromView)
    {
        // A hint rules out the twin of a room. It does not make a plain corner rare.
        bool Counts(Match match, LookAlike alike) => isPossible(alike.Place) || !IsIntricate(match.InView);

        // Before a loop is closed the map has the same things twice: where they were, and where the odometry has drifted to.
        bool IsRival(Match match, LookAlike alike) =>
            alike.Distance <= match.Distance + settings.RivalMargin
            && Counts(match, alike)
            && !(alike.Place.Piece == place.Piece && IsSameThing(match.InView, mapFromView, alike))
            && !(alike.Place.Piece == own?.Piece && IsSameThing(match.InView, own.MapFromCamera.Pose, alike));

        return (int)matches
            .Where(match => !Of(match.InView).Exists(alike => IsRival(match, alike)))
            .GroupBy(match => CellOf(view.Features[match.InView].Corner), match => Weight(match.InView))
            .Sum(cell => cell.Max());
    }

    private static (int X, int Y) CellOf(Corner corner) => ((int)corner.Pixel.X / CellSide, (int)corner.Pixel.Y / CellSide);

    /// <summary>Finds the places whose look-alikes are about as good as the best.</summary>
    /// <param name="alikes">Most similar first.</param>
    /// <param name="isAllowed">Which places count.</param>
    /// <param name="chosen">Receives them.</param>
    private void Choose(List<LookAlike> alikes, Func<Place, bool> isAllowed, HashSet<Place> chosen)
    {
        chosen.Clear();
        int limit = settings.LargestDistance;
        for (int rank = 0; rank < alikes.Count && alikes[rank].Distance <= limit; rank++)
        {
            if (isAllowed(alikes[rank].Place))
            {
                limit = Math.Min(limit, alikes[rank].Distance + settings.RivalMargin);
                chosen.Add(alikes[rank].Place);
            }
        }
    }

    private List<LookAlike> Of(int feature) => found[feature] ??= index.Find(view.Features[feature].Corner.Descriptor);

    private bool IsIntricate(int feature) =>
        areIntricate[feature] ??= intricacy.DirectionsAt(view.Features[feature].Corner) > settings.IntricateDirections;

    private double Weight(int feature) => IsIntricate(feature) ? 1 : settings.PlainCornerWeight;

    private bool IsSameThing(int feature, Pose mapFromView, LookAlike alike)
    {
        Similarity mapFromPlace = alike.Place.MapFromCamera;
        Vector3d thing = mapFromPlace * alike.Place.Appearance!.Position(alike.Feature);
        Vector3d fromView = (thing - mapFromView.Translation).Normalized();
        Vector3d fromPlace = (thing - mapFromPlace.Translation).Normalized();
        Vector3d ray = mapFromView.Rotation * view.Ray(feature).Normalized();
        return (ray - fromView).Length < settings.SameLandmarkAngle + settings.SameLandmarkParallax * (fromView - fromPlace).Length;
    }
}
