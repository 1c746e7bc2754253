using System.Diagnostics;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;

namespace Sparrow.Ros.Outputs;

/// <summary>
/// A topic that holds one large message, which is built at most once a period, and only for somebody. A new subscriber
/// gets the content at once, since rviz by default does not ask for what is latched. One thread sends; any may mark.
/// </summary>
internal sealed class LatchedTopic(NodeContext node, string name, string type, TimeSpan period, Func<CdrWriter, ReadOnlySpan<byte>> build)
{
    private readonly TopicWriter writer = node.Advertise(name, type, new(Depth: 1, Latched: true));
    private readonly Lock gate = new();
    private long? lastSent;
    private int lastSubscribers;
    private bool hasChanged;
    private bool isWithdrawn;

    public void MarkChanged()
    {
        lock (gate)
        {
            hasChanged = true;
        }
    }

    /// <summary>What was sent is wrong now. It is replaced even if nobody listens, or the latch would give it to whoever comes.</summary>
    public void Withdraw()
    {
        lock (gate)
        {
            isWithdrawn = lastSent is not null;
        }
    }

    /// <summary>A message that fails is tried again after a period.</summary>
    public void PublishIfDue(PublishingFailures failures, bool isUrgent = false)
    {
        try
        {
            if (TakeTurn(writer.Subscribers, isUrgent))
            {
                writer.Publish(build(writer.Cdr));
            }
        }
        catch (Exception error)
        {
            failures.Report(writer.Topic, error);
            MarkChanged();
        }
    }

    public void Flush(TimeSpan timeout) => writer.Flush(timeout);

    /// <summary>Whether to send now. If so, the content counts as sent.</summary>
    private bool TakeTurn(int subscribers, bool isUrgent)
    {
        lock (gate)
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
}
