using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Context;

/// <summary>ROS time: the system's, or with <c>use_sim_time</c> that of <c>/clock</c>, which is 0 until it has been heard.</summary>
internal sealed class NodeClock
{
    private long simulated;

    public NodeClock(IGraph graph, string topic) =>
        Subscription = new(graph, topic, [RosTypes.Clock], new(Depth: 1, Reliable: false), Receive);

    public MatchedSubscription Subscription { get; }

    public static long SystemTime => (DateTime.UtcNow - DateTime.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;

    public long Now => Subscription.Type is null ? SystemTime : simulated;

    public void Refresh(bool useSimTime) => Subscription.Refresh(useSimTime);

    private void Receive(string type, ReadOnlySpan<byte> message)
    {
        CdrReader reader = new(message);
        simulated = reader.ReadStamp();
    }
}
