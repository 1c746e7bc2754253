using Sparrow.Places.Recognition;
using Sparrow.Sensors;

namespace Sparrow.Places;

/// <summary>Since the last sighting: the views that did not fit the expected place, and the time that the camera was blind.</summary>
internal sealed class Misses(PlaceSettings settings)
{
    private int count;
    private double blindSeconds;
    private long lastStamp;

    /// <summary>Whether the camera has been tracked ever since the last sighting, so that the robot cannot have been carried.</summary>
    public bool IsTrackUnbroken => blindSeconds == 0;

    /// <summary>Whether the camera has been blind for long enough to have been carried off.</summary>
    public bool MayBeCarried => blindSeconds > settings.LongestBlindness;

    /// <param name="isEstablished">Whether the pose has been proved so often that a change of the place is the likelier cause.</param>
    public bool AreTooMany(bool isEstablished = false) =>
        count >= (!IsTrackUnbroken ? settings.MostMissesAfterBlindness : isEstablished ? settings.MostMissesOfOldFix : settings.MostMisses);

    public void Add(View view, Outcome outcome)
    {
        blindSeconds += view.Step?.WasBlind == true ? Stamps.Seconds(view.Stamp - lastStamp) : 0;
        lastStamp = view.Stamp;
        count += outcome.IsMiss ? 1 : 0;
        if (outcome.Sighting is not null)
        {
            Clear();
        }
    }

    public void Clear()
    {
        count = 0;
        blindSeconds = 0;
    }
}
