using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Outputs;

/// <summary>Publishes <c>~/pose</c>, and the map's frame on <c>/tf</c>, on the tracking thread.</summary>
internal sealed class LocationPublisher(NodeContext node, PosePublisher poses)
{
    private readonly TopicWriter pose = node.Advertise("~/pose", RosTypes.Pose, new(Depth: 50));

    public void Publish(in Estimate estimate, in Location location)
    {
        NodeSettings settings = node.Settings;
        if (pose.Subscribers > 0)
        {
            pose.Publish(new PoseMessage(estimate.Stamp, settings.MapFrame, location.MapFromBase, location.Covariance).Write(pose.Cdr));
        }

        // By REP 105 it is whatever makes the chain through the odom frame end at the right pose.
        Pose mapFromOdom = location.MapFromBase * estimate.OdomFromBase.Inverse();
        poses.PublishTransform(new(estimate.Stamp, settings.MapFrame, settings.OdomFrame, mapFromOdom));
    }
}
