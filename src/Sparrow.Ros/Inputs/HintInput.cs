using Sparrow.Places;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Inputs;

/// <summary>Listens to <c>initialpose</c>, where rviz sends the user's guess of where the robot is in the map.</summary>
internal sealed class HintInput
{
    /// <summary>In deviations: how far from a guess the search reaches.</summary>
    private const double Reach = 3;

    /// <summary>
    /// In radians: the least for the heading, since scripts often send a covariance of zero. It is what rviz's own gives.
    /// </summary>
    private const double LeastTurn = Math.PI / 4;

    // The diagonal's elements for x, y and the heading.
    private const int X = 0;
    private const int Y = 7;
    private const int Yaw = 35;

    private readonly NodeContext node;
    private readonly MapBackEnd backEnd;
    private readonly NamePool names = new();

    public HintInput(NodeContext node, MapBackEnd backEnd)
    {
        this.node = node;
        this.backEnd = backEnd;
        Subscription = new(node.Graph, node.Arguments.Resolve("initialpose"), [RosTypes.Pose], new(Depth: 1), (_, bytes) => Receive(bytes));
    }

    public MatchedSubscription Subscription { get; }

    private static double ReachOf(double variance) => variance > 0 ? Reach * Math.Sqrt(variance) : 0;

    private void Receive(ReadOnlySpan<byte> bytes)
    {
        PoseMessage guess = PoseMessage.Read(bytes, names);
        string frame = guess.Frame.TrimStart('/');
        if (frame.Length > 0 && frame != node.Settings.MapFrame)
        {
            node.Log.HintInOtherFrame(Subscription.Topic, frame, node.Settings.MapFrame);
            return;
        }

        Covariance variances = guess.Covariance;
        double radius = Math.Max(ReachOf(variances[X]), ReachOf(variances[Y]));
        backEnd.Suggest(new(guess.Pose, radius, Math.Max(ReachOf(variances[Yaw]), LeastTurn)));
        node.Log.HintTaken(guess.Pose.Translation.X, guess.Pose.Translation.Y);
    }
}
