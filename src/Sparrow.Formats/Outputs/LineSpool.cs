using Microsoft.Win32.SafeHandles;

namespace Sparrow.Formats.Outputs;

/// <summary>Lines of text that grow on disk, so that hours of them cost no memory. Any thread may use it.</summary>
internal sealed class LineSpool(FileStream scratch) : IDisposable
{
    private const int ChunkBytes = 1 << 16;

    private readonly Lock gate = new();
    private IOException? failure;

    public int Count { get; private set; }

    /// <summary>A full disk must not stop the odometry, so a failure is kept for <see cref="CopyTo"/> to throw.</summary>
    public void Add(ReadOnlySpan<byte> line)
    {
        lock (gate)
        {
            try
            {
                scratch.Write(line);
                Count++;
            }
            catch (IOException error)
            {
                failure ??= error;
            }
        }
    }

    /// <summary>Copies the lines so far, while more may be added.</summary>
    public void CopyTo(Stream target)
    {
        long length;
        SafeFileHandle file;
        lock (gate)
        {
            scratch.Flush();
            if (failure is not null)
            {
                throw failure;
            }

            length = scratch.Position;
            file = scratch.SafeFileHandle;
        }

        byte[] chunk = new byte[ChunkBytes];
        for (long at = 0; at < length; at += chunk.Length)
        {
            Span<byte> part = chunk.AsSpan(0, (int)Math.Min(chunk.Length, length - at));
            if (RandomAccess.Read(file, part, at) != part.Length)
            {
                throw new IOException("a scratch file could not be read back");
            }

            target.Write(part);
        }
    }

    public void Dispose()
    {
        try
        {
            scratch.Dispose();
        }
        catch (IOException)
        {
            // Closing flushes, which fails on a full disk; these lines are being thrown away in any case.
        }
    }
}
