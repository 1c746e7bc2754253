using System.Runtime.InteropServices;
using Sparrow.Images;
using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>A feature of a place that looks like one that was asked for.</summary>
internal readonly record struct LookAlike(Place Place, int Feature, int Distance);

/// <summary>
/// Finds the features of all places that look like a given one, with no vocabulary: multi-index hashing, after Norouzi, Punjani and
/// Fleet. A descriptor is cut into words, and two that are near each other are likely to have a whole word in common.
/// </summary>
internal sealed class FeatureIndex(RecognitionSettings settings)
{
    /// <summary>Words of 16 bits. Two descriptors 40 bits apart share one in two cases of three; unrelated ones hardly ever.</summary>
    private const int Words = Descriptor.Bytes / sizeof(ushort);

    private const int WordValues = ushort.MaxValue + 1;

    /// <summary>How many of the features with one word are compared. It bounds a search's time in any size of map.</summary>
    private const int LongestChain = 48;

    /// <summary>One thing is seen from a dozen places, on two or three levels. Among more look-alikes than this are other things.</summary>
    private const int MostLookAlikes = 48;

    /// <summary>For each value of each word, one more than the newest entry that has it.</summary>
    private readonly int[] newest = new int[Words * WordValues];

    /// <summary>For each word of each entry, one more than the next older entry with the same value.</summary>
    private readonly List<int> older = [];
    private readonly List<Entry> entries = [];
    private int forgotten;

    public void Add(Place place)
    {
        Feature[] features = place.Appearance?.Features ?? [];
        for (int feature = 0; feature < features.Length; feature++)
        {
            Add(new Entry(features[feature].Corner.Descriptor, place, feature));
        }
    }

    /// <summary>Makes a waypoint of a place.</summary>
    public void Forget(Place place)
    {
        forgotten += place.Appearance?.Features.Length ?? 0;
        place.Appearance = null;
        if (2 * forgotten > entries.Count)
        {
            List<Entry> kept = entries.FindAll(entry => entry.Place.Appearance is not null);
            entries.Clear();
            older.Clear();
            Array.Clear(newest);
            kept.ForEach(Add);
            forgotten = 0;
        }
    }

    /// <returns>The most similar, best first.</returns>
    public List<LookAlike> Find(Descriptor descriptor)
    {
        Span<long> hits = stackalloc long[Words * LongestChain];
        hits = hits[..Collect(descriptor, hits)];
        hits.Sort();
        List<LookAlike> found = new(Math.Min(hits.Length, MostLookAlikes));
        for (int rank = 0; rank < hits.Length && found.Count < MostLookAlikes; rank++)
        {
            // A feature is met once for each word that it shares.
            Entry entry = entries[(int)hits[rank]];
            if ((rank == 0 || hits[rank] != hits[rank - 1]) && entry.Place.Appearance is not null)
            {
                found.Add(new(entry.Place, entry.Feature, (int)(hits[rank] >> 32)));
            }
        }

        return found;
    }

    private static ReadOnlySpan<ushort> WordsOf(ref readonly Descriptor descriptor) =>
        MemoryMarshal.Cast<Descriptor, ushort>(new ReadOnlySpan<Descriptor>(in descriptor));

    /// <summary>Walks the chain of each word. A hit has the distance in its upper half, and the entry in its lower.</summary>
    /// <returns>How many there are.</returns>
    private int Collect(Descriptor descriptor, Span<long> hits)
    {
        ReadOnlySpan<ushort> words = WordsOf(in descriptor);
        ReadOnlySpan<Entry> all = CollectionsMarshal.AsSpan(entries);
        int largestDistance = settings.LargestDistance + settings.RivalMargin;
        Span<int> next = stackalloc int[Words];
        for (int word = 0; word < Words; word++)
        {
            next[word] = newest[word * WordValues + words[word]];
        }

        // Each step misses the cache. Taking the chains in turn lets the processor wait for all of them at once.
        int count = 0;
        for (int step = 0; step < LongestChain && next.ContainsAnyExcept(0); step++)
        {
            for (int word = 0; word < Words; word++)
            {
                int index = next[word] - 1;
                if (index >= 0)
                {
                    long distance = descriptor.DistanceTo(all[index].Descriptor);
                    hits[count] = distance << 32 | (uint)index;
                    count += distance <= largestDistance ? 1 : 0;
                    next[word] = older[index * Words + word];
                }
            }
        }

        return count;
    }

    private void Add(Entry entry)
    {
        entries.Add(entry);
        Descriptor descriptor = entry.Descriptor;
        ReadOnlySpan<ushort> words = WordsOf(in descriptor);
        for (int word = 0; word < Words; word++)
        {
            older.Add(newest[word * WordValues + words[word]]);
            newest[word * WordValues + words[word]] = entries.Count;
        }
    }

    private readonly record struct Entry(Descriptor Descriptor, Place Place, int Feature);
}
