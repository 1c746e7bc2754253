using System.Runtime.InteropServices;
using ROS2;
using Sparrow.Ros.Cdr;

namespace Sparrow.Rcl;

/// <summary>
/// Any message as CDR. A generated class makes a native call for each byte of an image; this one has the RMW copy the whole
/// C struct at once. rcldotnet finds the members with underscores by their names.
/// </summary>
/// <typeparam name="TKey">Stands for the ROS type, because rcldotnet keeps one type support for each class.</typeparam>
internal sealed unsafe class RawMessage<TKey> : IRosMessage
{
    private byte* bytes;
    private nint size;

    public static CMessageType Type { get; set; } = null!;

    /// <summary>What was received, valid until the thread receives again. Empty if the RMW could not serialise it.</summary>
    public ReadOnlySpan<byte> Received => new(bytes, (int)Math.Min(size, int.MaxValue));

    /// <summary>What to send.</summary>
    public CdrWriter? ToSend { get; set; }

    public static nint __GetTypeSupport() => Type.TypeSupport;

    public static SafeHandle __CreateMessageHandle() => Type.Create();

    public void __ReadFromHandle(nint messageHandle)
    {
        if (Native.Serialize(messageHandle, Type.TypeSupport, out bytes, out size) != 0)
        {
            size = 0;
        }
    }

    public void __WriteToHandle(nint messageHandle)
    {
        if (ToSend is not null && Native.Deserialize(ToSend.Message, ToSend.Message.Length, Type.TypeSupport, messageHandle) != 0)
        {
            throw new InvalidOperationException("A response does not fit its service's type.");
        }
    }
}

/// <summary>Any service, whose request and response are <see cref="RawMessage{TKey}"/>s.</summary>
internal sealed class RawService<TKey> : IRosServiceDefinition<RawMessage<TKey>, RawMessage<RawService<TKey>>>
{
    public static nint TypeSupport { get; set; }

    public static nint __GetTypeSupport() => TypeSupport;
}
