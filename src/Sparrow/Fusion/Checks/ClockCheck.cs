using Sparrow.Fusion.Filter;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Checks;

/// <summary>Compares a sensor's newest stamp with each frame's.</summary>
internal sealed class ClockCheck
{
    private long? lastNewest;
    private bool wasEverPresent;

    /// <summary>Whether the sensor has reported at about the frame's time.</summary>
    public bool IsPresent { get; private set; }

    /// <summary>Whether it reports, but of another time. One that has stopped, or has yet to begin, is merely absent.</summary>
    public bool IsOnAnotherClock { get; private set; }

    public void Update(long frameStamp, long? newest)
    {
        double apart = newest is { } stamp ? Math.Abs(Stamps.Seconds(stamp) - Stamps.Seconds(frameStamp)) : double.NaN;
        bool goesOn = lastNewest is not null && newest != lastNewest;
        IsPresent = apart < FilterSettings.Default.LongestSilence;
        wasEverPresent |= IsPresent;
        bool wasNeverNear = !wasEverPresent && apart > CheckSettings.Default.ClockDistance;
        IsOnAnotherClock = !IsPresent && (IsOnAnotherClock || wasNeverNear || (goesOn && !wasEverPresent));
        lastNewest = newest;
    }
}
