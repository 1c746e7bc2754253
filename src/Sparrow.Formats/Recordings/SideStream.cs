namespace Sparrow.Formats.Recordings;

/// <summary>
/// A topic or file that is read alongside the images, at its own place. So it does not matter whether the recorder got
/// its messages before or after their image, and no image has to be held back.
/// </summary>
/// <param name="messages">Each with the time of its recording and its own stamp, which is 0 if it has none.</param>
internal sealed class SideStream<T>(IEnumerable<(long Time, long Stamp, T Value)> messages) : IDisposable
{
    /// <summary>How far apart messages with the same stamp may be recorded. It keeps topics in step when stamps jump.</summary>
    private const long Slack = TimeUnit.Second;

    private readonly IEnumerator<(long Time, long Stamp, T Value)> cursor = messages.GetEnumerator();
    private bool hasPeeked;
    private long lastStamp = long.MinValue;

    /// <summary>The messages up to the first that is not older than an image, which was recorded at a time.</summary>
    public IEnumerable<T> UpTo(long time, long stamp)
    {
        while (Peek() && IsDue(time, stamp))
        {
            hasPeeked = false;
            lastStamp = cursor.Current.Stamp;
            yield return cursor.Current.Value;
        }
    }

    /// <summary>After <see cref="UpTo"/>: the stamp of the first message that is not older, whether handed out or not.</summary>
    public long? FirstFrom(long stamp) =>
        lastStamp >= stamp ? lastStamp
        : Peek() && cursor.Current.Stamp >= stamp ? cursor.Current.Stamp
        : null;

    public void Dispose() => cursor.Dispose();

    /// <summary>Whether the cursor is on a message that has not been handed out.</summary>
    private bool Peek()
    {
        hasPeeked = hasPeeked || cursor.MoveNext();
        return hasPeeked;
    }

    private bool IsDue(long time, long stamp)
    {
        long nextTime = cursor.Current.Time;
        long nextStamp = cursor.Current.Stamp;
        if (nextStamp == 0)
        {
            return nextTime <= time;
        }

        bool isLongPast = nextTime < time - Slack;
        bool isFarAhead = nextTime > time + Slack;
        bool isStillNeeded = lastStamp < stamp;
        bool followsJumpBack = nextStamp < lastStamp && nextStamp <= stamp && nextTime <= time;
        return isLongPast || (!isFarAhead && (isStillNeeded || followsJumpBack));
    }
}
