using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Outputs;

/// <summary>Publishes <c>~/odom</c> and <c>/tf</c>, on the tracking thread. The node itself always listens to the latter.</summary>
internal sealed class PosePublisher(NodeContext node, RobotInput robot)
{
    private readonly TopicWriter odometry = node.Advertise("~/odom", RosTypes.Odometry, new(Depth: 50));
    private readonly TopicWriter tf = node.Advertise("/tf", RosTypes.Transforms, new(Depth: 100));

    public void Publish(in Estimate estimate)
    {
        NodeSettings settings = node.Settings;
        if (odometry.Subscribers > 0)
        {
            OdometryMessage message = new(estimate.Stamp, settings.OdomFrame, settings.BaseFrame, estimate.OdomFromBase);
            odometry.Publish(message.Write(odometry.Cdr, estimate.PoseCovariance, estimate.Velocity, estimate.VelocityCovariance));
        }

        PublishTransform(new(estimate.Stamp, settings.OdomFrame, settings.BaseFrame, estimate.OdomFromBase));
    }

    /// <summary>Sends a transform, or its inverse, or nothing, as the parameters say.</summary>
    public void PublishTransform(TransformMessage transform)
    {
        NodeSettings settings = node.Settings;
        if (settings.PublishTf)
        {
            TransformMessage sent = settings.InvertTf
                ? new(transform.Stamp, transform.Child, transform.Parent, transform.ParentFromChild.Inverse())
                : transform;
            robot.Expect(sent);
            tf.Publish(sent.Write(tf.Cdr));
        }
    }
}
