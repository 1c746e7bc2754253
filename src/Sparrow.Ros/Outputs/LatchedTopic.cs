using System.Diagnostics;
using Sparrow.Ros.Graph;

namespace Sparrow.Ros.Outputs;

/// <summary>
/// Decides when a topic that holds one large message is sent: at most once a period, and only to somebody. A new subscriber
/// gets the content at once, since rviz by default does not ask for what is latched.
/// </summary>
internal sealed class LatchedTopic(TopicWriter writer, TimeSpan period)
{
    private long? lastSent;
    private int lastSubscribers;
    private bool hasChanged;
    private bool isWithdrawn;

    public static Qos Qos { get; } = new(Depth: 1, Latched: true);

    public TopicWriter Writer => writer;

    public void MarkChanged() => hasChanged = true;

    /// <summary>What was sent is wrong now. It is replaced even if nobody listens, or the latch would give it to whoever comes.</summary>
    public void Withdraw() => isWithdrawn = lastSent is not null;

    /// <summary>Whether to send now. If so, the content counts as sent.</summary>
    public bool TakeTurn(int subscribers, bool isUrgent)
    {
        bool hasNewSubscriber = subscribers > lastSubscribers;
        bool isPeriodOver = isUrgent || lastSent is null || Stopwatch.GetElapsedTime(lastSent.Value) >= period;
        bool isDue = hasNewSubscriber || isWithdrawn || (subscribers > 0 && hasChanged && isPeriodOver);
        lastSubscribers = subscribers;
        if (isDue)
        {
            lastSent = Stopwatch.GetTimestamp();
            hasChanged = false;
            isWithdrawn = false;
        }

        return isDue;
    }
}
