using System.Reflection;
using System.Runtime.InteropServices;

namespace Sparrow.Rcl;

/// <summary>The ways past rcldotnet to rcl: its handles, and <c>sparrow_rcl.c</c>.</summary>
internal static unsafe partial class Native
{
    private const string Library = "sparrow_rcl";

    public delegate void EndpointHandler(nint type, byte reliable, byte latched);

    public delegate void TopicHandler(nint topic, nint type);

    /// <summary>The handle of a node, publisher, subscription or service, which rcldotnet neither shows nor lets anyone release.</summary>
    public static SafeHandle HandleOf(object entity) =>
        (SafeHandle)entity.GetType().GetProperty("Handle", BindingFlags.Instance | BindingFlags.NonPublic)!.GetValue(entity)!;

    /// <summary>What <c>RCLdotnet.Init</c> calls, with the process's arguments. The node has applied those already.</summary>
    [LibraryImport("librcldotnet_native.so", EntryPoint = "native_rcl_init")]
    public static partial int Init(int argumentCount, nint arguments);

    [LibraryImport("librcutils.so", EntryPoint = "rcutils_get_error_string")]
    public static partial ErrorText LastError();

    [LibraryImport(Library, EntryPoint = "sparrow_serialize")]
    public static partial int Serialize(nint message, nint type, out byte* bytes, out nint size);

    [LibraryImport(Library, EntryPoint = "sparrow_deserialize")]
    public static partial int Deserialize(ReadOnlySpan<byte> bytes, nint size, nint type, nint message);

    [LibraryImport(Library, EntryPoint = "sparrow_publish")]
    public static partial int Publish(SafeHandle publisher, ReadOnlySpan<byte> bytes, nint size);

    [LibraryImport(Library, EntryPoint = "sparrow_flush")]
    public static partial int Flush(SafeHandle publisher, long nanoseconds);

    [LibraryImport(Library, EntryPoint = "sparrow_count_subscribers")]
    public static partial int CountSubscribers(SafeHandle publisher, out nint count);

    [LibraryImport(Library, EntryPoint = "sparrow_list_publishers", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int ListPublishers(SafeHandle node, string topic, EndpointHandler found);

    [LibraryImport(Library, EntryPoint = "sparrow_list_topics")]
    public static partial int ListTopics(SafeHandle node, TopicHandler found);

    [LibraryImport(Library, EntryPoint = "sparrow_prepare_for_images")]
    public static partial int PrepareForImages(int wantedBytes);

    /// <summary>An <c>rcutils_error_string_t</c>.</summary>
    public struct ErrorText
    {
        public fixed byte Bytes[1024];
    }
}
