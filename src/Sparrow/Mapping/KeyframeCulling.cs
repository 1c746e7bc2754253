using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>Chooses the keyframes to marginalise, so that those that stay are useful and well spread. The rules are DSO's.</summary>
internal static class KeyframeCulling
{
    /// <summary>The newest two always stay.</summary>
    private const int AlwaysStaying = 2;

    /// <summary>In the map's unit: keeps two keyframes at one place from dividing by zero.</summary>
    private const double LeastDistance = 1e-5;

    /// <summary>Marks the keyframes that will leave once the newest has been optimised.</summary>
    public static void MarkLeaving(SlidingWindow window, Candidates candidates, MappingSettings settings)
    {
        int fewest = Math.Max(window.Capacity - settings.MostEarlyLeavers, settings.FewestKeyframes);
        int staying = window.Count;
        for (int index = 0; index < window.Count - AlwaysStaying; index++)
        {
            Keyframe keyframe = window[index];
            double logGain = keyframe.State.Brightness.LogGain - window.Newest.State.Brightness.LogGain;
            if (staying > fewest && (candidates.IsSpent(keyframe) || Math.Abs(logGain) > settings.LargestLogGain))
            {
                keyframe.IsLeaving = true;
                staying--;
            }
        }

        if (staying == window.Capacity)
        {
            MostRedundant(window).IsLeaving = true;
        }
    }

    /// <summary>The keyframe that is near others and far from the newest.</summary>
    private static Keyframe MostRedundant(SlidingWindow window)
    {
        Keyframe chosen = window[0];
        double highestScore = 0;
        for (int index = 0; index < window.Count - AlwaysStaying; index++)
        {
            double crowding = 0;
            for (int other = 0; other < window.Count - AlwaysStaying; other++)
            {
                crowding += other == index ? 0 : 1 / (Distance(window[index], window[other]) + LeastDistance);
            }

            double score = Math.Sqrt(Distance(window[index], window.Newest)) * crowding;
            if (score > highestScore)
            {
                highestScore = score;
                chosen = window[index];
            }
        }

        return chosen;
    }

    private static double Distance(Keyframe a, Keyframe b) =>
        (a.State.WorldFromCamera.Translation - b.State.WorldFromCamera.Translation).Length;
}
