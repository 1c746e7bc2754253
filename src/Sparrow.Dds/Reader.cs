namespace Sparrow.Dds;

/// <summary>Takes a serialised sample, valid only during the call, and the handle of its writer.</summary>
internal delegate void SampleHandler(ReadOnlySpan<byte> sample, ulong writer);

/// <summary>A DDS reader of serialised samples.</summary>
internal sealed unsafe class Reader(int entity, int topic)
{
    /// <summary>A busy topic must leave the others their turn.</summary>
    private const int MaxSamplesAtOnce = 32;

    public int Entity => entity;

    /// <summary>Hands over the samples that have arrived, in Cyclone's own memory.</summary>
    public void Take(SampleHandler handler)
    {
        for (int count = 0; count < MaxSamplesAtOnce; count++)
        {
            if (Native.dds_takecdr(entity, out Native.SerializedSample* sample, 1, out Native.SampleInfo info, Native.AnyState) <= 0)
            {
                return;
            }

            try
            {
                if (info.HasData != 0)
                {
                    Lend(sample, info.Writer, handler);
                }
            }
            finally
            {
                Native.ddsi_serdata_unref(sample);
            }
        }
    }

    /// <summary>The topic goes too, so that its name is free for another type.</summary>
    public void Delete()
    {
        _ = Native.dds_delete(entity);
        _ = Native.dds_delete(topic);
    }

    private static void Lend(Native.SerializedSample* sample, ulong writer, SampleHandler handler)
    {
        Native.SerializedSample* lent = Native.ddsi_serdata_to_ser_ref(sample, 0, Native.ddsi_serdata_size(sample), out Native.Bytes bytes);
        try
        {
            handler(new((void*)bytes.Start, (int)bytes.Length), writer);
        }
        finally
        {
            Native.ddsi_serdata_to_ser_unref(lent, bytes);
        }
    }
}
