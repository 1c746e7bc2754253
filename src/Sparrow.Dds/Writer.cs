using Sparrow.Ros.Graph;

namespace Sparrow.Dds;

/// <summary>A DDS writer of serialised samples. It lives as long as its domain.</summary>
internal sealed unsafe class Writer(int entity, nint opaqueType, string topic, Domain domain) : IPublisher
{
    /// <summary>How many subscribers are asked for their user data; their handles are kept on the stack.</summary>
    private const int MaxAsked = 256;

    public int Entity => entity;

    public int Subscribers => Math.Max(Native.dds_get_matched_subscriptions(entity, null, 0), 0);

    public List<string> SubscribersUserData()
    {
        ulong* readers = stackalloc ulong[MaxAsked];
        int count = Math.Min(Native.dds_get_matched_subscriptions(entity, readers, MaxAsked), MaxAsked);
        List<string> userData = [];
        for (int index = 0; index < count; index++)
        {
            userData.Add(UserData.Take(Native.dds_get_matched_subscription_data(entity, readers[index])));
        }

        return userData;
    }

    public void Publish(ReadOnlySpan<byte> message)
    {
        // RTPS carries whole words.
        int zero = 0;
        int padding = -message.Length & 3;
        fixed (byte* start = message)
        {
            Native.Bytes* parts = stackalloc Native.Bytes[] { new((nint)start, (nuint)message.Length), new((nint)(&zero), (nuint)padding) };
            Native.SerializedSample* sample =
                Native.ddsi_serdata_from_ser_iov(opaqueType, Native.DataKind, 2, parts, (nuint)(message.Length + padding));
            if (sample is null)
            {
                throw new ArgumentException("The message is not CDR.", nameof(message));
            }

            // This takes over the sample. It fails only when the network does, which the next message may outlive.
            int result = Native.dds_writecdr(entity, sample);
            if (result < 0)
            {
                domain.ReportUnsent(topic, CycloneLibrary.Describe(result));
            }
        }
    }

    public void Flush(TimeSpan timeout) => _ = Native.dds_wait_for_acks(entity, (long)timeout.TotalNanoseconds);
}
