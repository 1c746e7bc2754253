using Sparrow.Geometry;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Sensors;

/// <summary>The latest transform of each frame in TF: enough to find a mount, which does not move.</summary>
internal sealed class TransformTree
{
    /// <summary>More than any robot has. A sender that invents frames cannot make the tree grow beyond it.</summary>
    public const int MaxFrames = 4096;

    /// <summary>Ends the walk up a tree that has a loop.</summary>
    private const int MaxDepth = 64;

    private readonly Dictionary<string, TransformMessage> byChild = [];
    private readonly List<TransformMessage> received = [];
    private readonly NamePool names = new();

    /// <summary>Adds the transforms of a <c>tf2_msgs/TFMessage</c>, and returns them. The list is valid until the next call.</summary>
    public IReadOnlyList<TransformMessage> Add(ReadOnlySpan<byte> message, Predicate<TransformMessage>? leaveOut = null)
    {
        TransformMessage.Read(message, names, received);
        received.RemoveAll(leaveOut ?? (_ => false));
        foreach (TransformMessage transform in received)
        {
            if (byChild.Count < MaxFrames || byChild.ContainsKey(transform.Child))
            {
                byChild[transform.Child] = transform;
            }
        }

        return received;
    }

    /// <summary>The pose of <paramref name="source"/> in <paramref name="target"/>, through their nearest common ancestor.</summary>
    public Pose? Find(string target, string source)
    {
        Pose ancestorFromTarget = Pose.Identity;
        for (int depth = 0; depth < MaxDepth; depth++)
        {
            if (FromAncestor(target, source) is Pose ancestorFromSource)
            {
                return ancestorFromTarget.Inverse() * ancestorFromSource;
            }

            if (!byChild.TryGetValue(target, out TransformMessage link))
            {
                break;
            }

            ancestorFromTarget = link.ParentFromChild * ancestorFromTarget;
            target = link.Parent;
        }

        return null;
    }

    /// <summary>Images in the base's own frame are from a camera that looks forward, and a frame with no name is nowhere.</summary>
    public Pose? ImuFromCamera(string imuFrame, string cameraFrame, string baseFrame) =>
        imuFrame == "" ? null : Find(imuFrame, cameraFrame) * (cameraFrame == baseFrame ? Pose.BodyFromOptical : Pose.Identity);

    private Pose? FromAncestor(string ancestor, string frame)
    {
        Pose pose = Pose.Identity;
        int depth = 0;
        while (frame != ancestor)
        {
            if (depth == MaxDepth || !byChild.TryGetValue(frame, out TransformMessage link))
            {
                return null;
            }

            pose = link.ParentFromChild * pose;
            frame = link.Parent;
            depth++;
        }

        return pose;
    }
}
