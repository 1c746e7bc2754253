using MathNet.Numerics.Statistics;
using Sparrow.Places.Graph;
using Sparrow.Places.Recognition;

namespace Sparrow.Places;

/// <summary>Finds the camera in a map that does not change, keeps it located, and notices when it is not where it was.</summary>
internal sealed class Localizer(PlaceMap map, bool keepsTrail) : IViewConsumer
{
    private readonly PlaceSettings settings = map.Settings;
    private readonly Hypotheses hypotheses = new(map.Settings.Recognition);
    private readonly Misses misses = new(map.Settings);
    private readonly List<Anchor> trail = [];

    /// <summary>Of the whole map, in its unit.</summary>
    private readonly double typicalInverseDepth =
        map.Graph.Places.Select(place => place.InverseDepth / place.MapFromCamera.Scale).DefaultIfEmpty(1).Median();
    private Hypothesis? fix;
    private HintedArea? area;
    private int views;
    private long proofsOfFix;

    /// <summary>How long the trail was at the last sighting. If the fix proves wrong, the later anchors lose their poses.</summary>
    private int sightedTrail;

    public IEnumerable<Anchor> Trail => trail;

    private bool IsEstablished => proofsOfFix >= settings.ProofsOfOldFix;

    public UncertainPose? Add(View view, Appearance seen, Hint? hint)
    {
        views++;
        Advance(view);
        if (hint is not null)
        {
            Take(new(hint, view, settings));
        }

        Recognizer recognizer = map.RecognizerOf(view, seen, area);
        Sighting? sighting = Follow(view, recognizer);
        if (sighting is not { IsProof: true })
        {
            Search(recognizer, sighting);
        }

        UncertainPose? located = fix is not null && IsSure(fix) ? fix.MapFromCamera : null;
        if (keepsTrail)
        {
            trail.Add(new(view.Stamp, view.Stretch, located?.Mean));
        }

        return located;
    }

    public void Finish(View last)
    {
    }

    private bool IsSure(Hypothesis found) =>
        found.Piece == map.Graph.Origin?.Piece
        && !misses.MayBeCarried
        && found.MapFromCamera.ViewError(typicalInverseDepth * found.MapFromCamera.Mean.Scale) < settings.LargestPublishedError;

    private void Advance(View view)
    {
        area = area?.Advanced(view);
        if (view.Step?.ToPose() is { } step)
        {
            fix?.Advance(step);
            hypotheses.Advance(step);
        }
        else
        {
            fix = null;
            hypotheses.Clear();
        }
    }

    /// <summary>A hint that contradicts the fix ends it. It never makes one: the camera must still recognise the place.</summary>
    private void Take(HintedArea hinted)
    {
        hypotheses.Clear();
        fix = fix is not null && fix.Piece == map.Graph.Origin?.Piece && hinted.Contains(fix.MapFromCamera.Mean.Pose) ? fix : null;
        area = fix is null ? hinted : null;
    }

    private Sighting? Follow(View view, Recognizer recognizer)
    {
        Outcome outcome = fix?.Follow(map.Graph.Places, recognizer) ?? default;
        misses.Add(view, outcome);
        proofsOfFix += outcome.Sighting is { IsProof: true } ? 1 : 0;
        sightedTrail = outcome.Sighting is null ? sightedTrail : trail.Count + 1;
        if (fix is not null && misses.AreTooMany(IsEstablished))
        {
            fix = null;
            UnlocateSinceLastSighting();
        }

        return outcome.Sighting;
    }

    private void Search(Recognizer recognizer, Sighting? ofFix)
    {
        if (hypotheses.Update(views, recognizer, map.Graph.Places, place => map.IsPossible(place, area)) is not { } found)
        {
            return;
        }

        if (fix?.AgreesWith(found.Piece, found.MapFromCamera) == false)
        {
            // The other pose is that of a thing that has been moved, if the robot cannot have come there or more of the view fits here.
            if ((IsEstablished && misses.IsTrackUnbroken) || ofFix?.Inliers > found.Proofs[^1].Sighting.Inliers)
            {
                return;
            }

            proofsOfFix = 0;
            UnlocateSinceLastSighting();
        }

        proofsOfFix = fix is null ? 0 : proofsOfFix;
        fix = found;
        area = null;
        sightedTrail = trail.Count + 1;
        hypotheses.Clear();
        misses.Clear();
    }

    private void UnlocateSinceLastSighting()
    {
        for (int index = sightedTrail; index < trail.Count; index++)
        {
            trail[index] = trail[index] with { MapFromCamera = null };
        }
    }
}
