using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>
/// The search for a pose that is not known. One becomes sure when several views, each by things that are found nowhere else in the map,
/// agree on it through the odometry between them, and no other pose has such support.
/// </summary>
internal sealed class Hypotheses(RecognitionSettings settings)
{
    /// <summary>Each costs a millisecond a view. A map with more likely poses than this gives no fix anyway.</summary>
    private const int MostKept = 4;

    private readonly List<Hypothesis> all = [];

    public void Clear() => all.Clear();

    public void Advance(UncertainPose previousFromView) => all.ForEach(hypothesis => hypothesis.Advance(previousFromView));

    /// <param name="view">The view's number.</param>
    /// <param name="recognizer">Of the view.</param>
    /// <param name="places">The map's.</param>
    /// <param name="isAllowed">Which of them to search.</param>
    /// <returns>The pose that is sure, if there is one.</returns>
    public Hypothesis? Update(int view, Recognizer recognizer, IEnumerable<Place> places, Func<Place, bool> isAllowed)
    {
        all.RemoveAll(hypothesis => view - hypothesis.Proofs[^1].View > settings.Patience);
        bool isProved = false;
        foreach (Hypothesis hypothesis in all)
        {
            if (hypothesis.Follow(places.Where(isAllowed), recognizer).Sighting is { IsProof: true } sighting)
            {
                hypothesis.Prove(view, sighting);
                isProved = true;
            }
        }

        // A twin of a place that has just been proved would have spoilt its evidence, so there is none to search for.
        foreach (Sighting sighting in isProved ? [] : recognizer.Search(isAllowed).Where(sighting => sighting.IsProof))
        {
            Add(view, sighting);
        }

        List<Hypothesis> ranked = [.. all.OrderByDescending(hypothesis => hypothesis.Evidence)];
        all.Clear();

        // Two that began apart may have been led to the same pose. They are then one, and no rivals.
        foreach (Hypothesis hypothesis in ranked)
        {
            if (all.Count < MostKept && !all.Exists(better => better.AgreesWith(hypothesis.Piece, hypothesis.MapFromCamera)))
            {
                all.Add(hypothesis);
            }
        }

        bool isSure = all is [var best, ..]
            && best.Proofs.Count >= settings.FewestProofs
            && best.Proofs[^1].View == view
            && best.Evidence >= settings.LeadOverRivals * (all.ElementAtOrDefault(1)?.Evidence ?? 0);
        return isSure ? all[0] : null;
    }

    private void Add(int view, Sighting sighting)
    {
        Hypothesis? known = all.Find(hypothesis => hypothesis.AgreesWith(sighting.Place.Piece, sighting.MapFromView));
        if (known is null)
        {
            all.Add(new(sighting, settings) { Proofs = { (view, sighting) } });
        }
        else if (known.Proofs[^1].View != view)
        {
            known.Correct(sighting);
            known.Prove(view, sighting);
        }
    }
}
