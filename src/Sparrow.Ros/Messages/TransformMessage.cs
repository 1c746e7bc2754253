using Sparrow.Geometry;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary>One transform of a <c>tf2_msgs/TFMessage</c>.</summary>
internal readonly record struct TransformMessage(long Stamp, string Parent, string Child, Pose ParentFromChild)
{
    /// <summary>In bytes: a stamp, two empty names and a pose.</summary>
    private const int SmallestSize = 72;

    /// <summary>In one message: more than any robot has frames.</summary>
    private const int MaxTransforms = 4096;

    /// <summary>Replaces the list's content with the message's transforms.</summary>
    public static void Read(ReadOnlySpan<byte> message, NamePool names, List<TransformMessage> transforms)
    {
        CdrReader reader = new(message);
        transforms.Clear();
        for (int left = reader.ReadCount(SmallestSize, MaxTransforms); left > 0; left--)
        {
            transforms.Add(new(reader.ReadStamp(), names.Get(reader.ReadUtf8()), names.Get(reader.ReadUtf8()), reader.ReadPose()));
        }
    }

    /// <summary>Writes a message that holds this transform alone.</summary>
    public ReadOnlySpan<byte> Write(CdrWriter writer) => Write(writer, [this]);

    public static ReadOnlySpan<byte> Write(CdrWriter writer, scoped ReadOnlySpan<TransformMessage> transforms)
    {
        writer.Restart().WriteInt32(transforms.Length);
        foreach (TransformMessage transform in transforms)
        {
            writer.WriteHeader(transform.Stamp, transform.Parent);
            writer.WriteString(transform.Child);
            writer.WritePose(transform.ParentFromChild);
        }

        return writer.Message;
    }
}
