namespace Sparrow.Formats.Outputs;

/// <summary>
/// Lines of text that grow on disk, so that hours of them cost no memory. While the disk is full they wait in memory, so that nothing
/// is lost if room is made in time. Any thread may use it.
/// </summary>
/// <param name="scratch">Seekable, and with no buffer of its own.</param>
internal sealed class LineSpool(Stream scratch) : IDisposable
{
    /// <summary>About an hour of odometry at 30 Hz.</summary>
    public const int MostWaitingBytes = 16 << 20;

    /// <summary>A block of the disk, and about a second of lines, so that a full disk shows at once.</summary>
    private const int BlockBytes = 4096;

    private const int CopyBytes = 1 << 16;

    private readonly Lock gate = new();
    private readonly MemoryStream waiting = new(2 * BlockBytes);
    private long written;
    private long nextAttempt = BlockBytes;
    private bool hasLostLines;

    public int Count { get; private set; }

    /// <summary>Why the last lines could not be written; null once they have been.</summary>
    public IOException? Failure { get; private set; }

    public void Add(ReadOnlySpan<byte> line)
    {
        lock (gate)
        {
            hasLostLines |= waiting.Length + line.Length > MostWaitingBytes;
            if (hasLostLines)
            {
                return;
            }

            waiting.Write(line);
            Count++;
            if (waiting.Length >= nextAttempt)
            {
                TryFlush();
            }
        }
    }

    /// <summary>Copies the lines so far, while more may be added.</summary>
    public void CopyTo(Stream target)
    {
        long length;
        byte[] tail;
        lock (gate)
        {
            length = hasLostLines ? throw new IOException("the disk was full for too long, and poses are lost", Failure) : written;
            tail = waiting.ToArray();
        }

        byte[] chunk = new byte[CopyBytes];
        for (long at = 0; at < length; at += chunk.Length)
        {
            Span<byte> part = chunk.AsSpan(0, (int)Math.Min(chunk.Length, length - at));
            lock (gate)
            {
                scratch.Position = at;
                scratch.ReadExactly(part);
            }

            target.Write(part);
        }

        target.Write(tail);
    }

    public void Dispose()
    {
        scratch.Dispose();
        waiting.Dispose();
    }

    private void TryFlush()
    {
        try
        {
            scratch.Position = written;
            waiting.WriteTo(scratch);
            written += waiting.Length;
            waiting.SetLength(0);
            Failure = null;
        }
        catch (IOException error)
        {
            Failure = error;
        }

        nextAttempt = waiting.Length + BlockBytes;
    }
}
