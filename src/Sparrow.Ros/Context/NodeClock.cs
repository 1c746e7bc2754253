using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Context;

/// <summary>ROS time: the system's, or with <c>use_sim_time</c> that of <c>/clock</c>, which is 0 until it has been heard.</summary>
internal sealed class NodeClock
{
    private readonly MatchedSubscription subscription;
    private long simulated;

    public NodeClock(IGraph graph, string topic) => subscription = new(graph, topic, [RosTypes.Clock], new(1, Reliable: false), Receive);

    public static long SystemTime => (DateTime.UtcNow - DateTime.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;

    public long Now => subscription.Type is null ? SystemTime : simulated;

    public void Refresh(bool useSimTime) => subscription.Refresh(useSimTime);

    private void Receive(string type, ReadOnlySpan<byte> message)
    {
        CdrReader reader = new(message);
        simulated = reader.ReadStamp();
    }
}
