using System.Globalization;
using System.Text.Unicode;
using Microsoft.Win32.SafeHandles;
using Sparrow.Geometry;

namespace Sparrow.Formats.Outputs;

/// <summary>A trajectory in the TUM format that grows on disk, so that hours of it cost no memory. Any thread may use it.</summary>
internal sealed class TrajectorySpool(FileStream scratch) : IDisposable
{
    /// <summary>Room for three coordinates of the 309 digits that a double can have, and the rest of the line.</summary>
    private const int LongestLineBytes = 1200;

    private const int ChunkBytes = 1 << 16;

    private readonly Lock gate = new();
    private IOException? failure;

    public int Count { get; private set; }

    /// <summary>A full disk must not stop the odometry, so a failure is kept for <see cref="CopyTo"/> to throw.</summary>
    public void Add(long stamp, Pose pose)
    {
        Rotation q = pose.Rotation;
        Vector3d t = pose.Translation;
        Span<byte> line = stackalloc byte[LongestLineBytes];
        Utf8.TryWrite(
            line,
            CultureInfo.InvariantCulture,
            $"{stamp / 1e9m:F9} {t.X:F6} {t.Y:F6} {t.Z:F6} {q.X:F9} {q.Y:F9} {q.Z:F9} {q.W:F9}\n",
            out int length);
        lock (gate)
        {
            try
            {
                scratch.Write(line[..length]);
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
                throw new IOException("the trajectory could not be read back");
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
