using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Outputs;

/// <summary>Publishes <c>~/odom</c> and <c>/tf</c>, on the tracking thread.</summary>
internal sealed class PosePublisher(NodeContext node, RobotInput robot)
{
    private readonly TopicWriter odometry = node.Advertise("~/odom", RosTypes.Odometry, new(Depth: 50));
    private readonly TopicWriter tf = node.Advertise("/tf", RosTypes.Transforms, new(Depth: 100));

    public void Publish(in Estimate estimate)
    {
        NodeSettings settings = node.Settings;
        OdometryMessage message = new(estimate.Stamp, settings.OdomFrame, settings.BaseFrame, estimate.OdomFromBase);
        odometry.Publish(message.Write(odometry.Cdr, estimate.PoseCovariance, estimate.Velocity, estimate.VelocityCovariance));
        if (settings.PublishTf)
        {
            TransformMessage transform = settings.InvertTf
                ? new(estimate.Stamp, settings.BaseFrame, settings.OdomFrame, estimate.OdomFromBase.Inverse())
                : new(estimate.Stamp, settings.OdomFrame, settings.BaseFrame, estimate.OdomFromBase);
            robot.Expect(transform);
            tf.Publish(transform.Write(tf.Cdr));
        }
    }
}
