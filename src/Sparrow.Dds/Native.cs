using System.Runtime.InteropServices;

namespace Sparrow.Dds;

/// <summary>
/// The functions and structures of Cyclone DDS 0.10 that we use, under their own names. Layouts are those of
/// 64-bit Linux.
/// </summary>
internal static unsafe partial class Native
{
    public const string Library = "ddsc";

    /// <summary>The bytes 01 10 with which Cyclone begins its ids, read as a little-endian number.</summary>
    public const ushort CycloneVendor = 0x1001;

    public const int PublicationsTopic = 0x7FFF0003;
    public const uint AnyState = 127;

    // Values of Cyclone's enumerations.
    public const int BestEffort = 0;
    public const int Reliable = 1;
    public const int Volatile = 0;
    public const int TransientLocal = 1;
    public const int KeepLast = 0;
    public const int Alive = 16;
    public const int DataKind = 2;

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int dds_create_domain(uint id, string configuration);

    [LibraryImport(Library)]
    public static partial int dds_create_participant(uint domain, nint qos, nint listener);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int dds_create_topic(int participant, TopicDescriptor* descriptor, string name, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_create_reader(int participant, int topic, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_create_writer(int participant, int topic, nint qos, nint listener);

    [LibraryImport(Library)]
    public static partial int dds_create_readcondition(int reader, uint states);

    [LibraryImport(Library)]
    public static partial int dds_create_waitset(int participant);

    [LibraryImport(Library)]
    public static partial int dds_waitset_attach(int waitset, int entity, nint tag);

    [LibraryImport(Library)]
    public static partial int dds_waitset_wait(int waitset, nint* tags, nuint count, long nanoseconds);

    [LibraryImport(Library)]
    public static partial int dds_delete(int entity);

    [LibraryImport(Library)]
    public static partial int dds_get_guid(int entity, out Guid guid);

    [LibraryImport(Library)]
    public static partial nint dds_strretcode(int code);

    [LibraryImport(Library)]
    public static partial void dds_free(void* memory);

    [LibraryImport(Library)]
    public static partial void dds_set_log_sink(delegate* unmanaged<nint, LogData*, void> sink, nint argument);

    [LibraryImport(Library)]
    public static partial nint dds_create_qos();

    [LibraryImport(Library)]
    public static partial void dds_delete_qos(nint qos);

    [LibraryImport(Library)]
    public static partial void dds_qset_reliability(nint qos, int kind, long maxBlockingNanoseconds);

    [LibraryImport(Library)]
    public static partial void dds_qset_durability(nint qos, int kind);

    [LibraryImport(Library)]
    public static partial void dds_qset_durability_service(
        nint qos, long cleanupDelay, int history, int depth, int samples, int instances, int samplesPerInstance);

    [LibraryImport(Library)]
    public static partial void dds_qset_history(nint qos, int kind, int depth);

    [LibraryImport(Library)]
    public static partial void dds_qset_writer_data_lifecycle(nint qos, [MarshalAs(UnmanagedType.U1)] bool disposeOnUnregister);

    [LibraryImport(Library)]
    public static partial void dds_qset_userdata(nint qos, ReadOnlySpan<byte> value, nuint size);

    [LibraryImport(Library)]
    public static partial byte dds_qget_userdata(nint qos, out byte* value, out nuint size);

    [LibraryImport(Library)]
    public static partial byte dds_qget_reliability(nint qos, out int kind, out long maxBlockingNanoseconds);

    [LibraryImport(Library)]
    public static partial byte dds_qget_durability(nint qos, out int kind);

    [LibraryImport(Library)]
    public static partial int dds_write(int writer, void* sample);

    [LibraryImport(Library)]
    public static partial int dds_writecdr(int writer, SerializedSample* sample);

    [LibraryImport(Library)]
    public static partial int dds_wait_for_acks(int writer, long nanoseconds);

    [LibraryImport(Library)]
    public static partial int dds_take(int reader, void** samples, out SampleInfo info, nuint size, uint count);

    [LibraryImport(Library)]
    public static partial int dds_return_loan(int reader, void** samples, int count);

    [LibraryImport(Library)]
    public static partial int dds_takecdr(int reader, out SerializedSample* sample, uint count, out SampleInfo info, uint states);

    [LibraryImport(Library)]
    public static partial int dds_get_matched_subscriptions(int writer, ulong* handles, nuint count);

    [LibraryImport(Library)]
    public static partial EndpointData* dds_get_matched_subscription_data(int writer, ulong handle);

    [LibraryImport(Library)]
    public static partial EndpointData* dds_get_matched_publication_data(int reader, ulong handle);

    [LibraryImport(Library)]
    public static partial void dds_builtintopic_free_endpoint(EndpointData* endpoint);

    [LibraryImport(Library)]
    public static partial SerializedSample* ddsi_serdata_from_ser_iov(nint type, int kind, nuint count, Bytes* parts, nuint size);

    [LibraryImport(Library)]
    public static partial uint ddsi_serdata_size(SerializedSample* sample);

    [LibraryImport(Library)]
    public static partial SerializedSample* ddsi_serdata_to_ser_ref(SerializedSample* sample, nuint offset, nuint size, out Bytes bytes);

    [LibraryImport(Library)]
    public static partial void ddsi_serdata_to_ser_unref(SerializedSample* sample, in Bytes bytes);

    [LibraryImport(Library)]
    public static partial void ddsi_serdata_unref(SerializedSample* sample);

    [LibraryImport("libc")]
    public static partial int mallopt(int parameter, int value);

    [LibraryImport("libc")]
    public static partial int getsockopt(int socket, int level, int option, out int value, ref int size);

    /// <summary><c>struct iovec</c>.</summary>
    public readonly record struct Bytes(nint Start, nuint Length);

    /// <summary><c>dds_topic_descriptor_t</c>.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 96)]
    public struct TopicDescriptor
    {
        [FieldOffset(0)] public uint Size;
        [FieldOffset(4)] public uint Alignment;
        [FieldOffset(16)] public byte* TypeName;
        [FieldOffset(32)] public uint OperationCount;
        [FieldOffset(40)] public uint* Operations;
    }

    /// <summary><c>dds_sample_info_t</c>.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 64)]
    public struct SampleInfo
    {
        [FieldOffset(8)] public int InstanceState;
        [FieldOffset(12)] public byte HasData;
        [FieldOffset(24)] public ulong Instance;
        [FieldOffset(32)] public ulong Writer;
    }

    /// <summary><c>struct ddsi_serdata</c>.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct SerializedSample
    {
        [FieldOffset(24)] public nint Type;
    }

    /// <summary><c>dds_builtintopic_endpoint_t</c>.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct EndpointData
    {
        [FieldOffset(0)] public ushort Vendor;
        [FieldOffset(40)] public nint Topic;
        [FieldOffset(48)] public nint Type;
        [FieldOffset(56)] public nint Qos;

        /// <summary>A GUID begins with its vendor's id, and Eclipse has 1.16.</summary>
        public readonly bool IsForeign => Vendor != CycloneVendor;
    }

    /// <summary><c>dds_log_data_t</c>.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public struct LogData
    {
        [FieldOffset(0)] public uint Priority;
        [FieldOffset(32)] public nint Message;

        /// <summary>The length of the text that stands before the message.</summary>
        [FieldOffset(48)] public int HeaderSize;
    }
}
