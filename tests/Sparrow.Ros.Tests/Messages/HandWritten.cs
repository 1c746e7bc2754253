using System.Text;

namespace Sparrow.Ros.Tests.Messages;

/// <summary>
/// Serialises fields in either byte order without <c>CdrWriter</c>, so that the reader is not tested against
/// its own twin.
/// </summary>
internal static class HandWritten
{
    /// <summary>A string gets its length and closing zero, a byte array its length, and an array of doubles nothing.</summary>
    public static byte[] Message(bool bigEndian, params object[] fields)
    {
        List<byte> body = [];
        void Number(byte[] bytes)
        {
            body.AddRange(new byte[(bytes.Length - body.Count % bytes.Length) % bytes.Length]);
            body.AddRange(bigEndian ? Enumerable.Reverse(bytes) : bytes);
        }

        foreach (object field in fields.SelectMany(field => field is double[] array ? array.Cast<object>() : [field]))
        {
            byte[]? sequence = field is string text ? [.. Encoding.UTF8.GetBytes(text), 0] : field as byte[];
            Number((sequence?.Length ?? field) switch
            {
                byte value => [value],
                bool value => BitConverter.GetBytes(value),
                short value => BitConverter.GetBytes(value),
                int value => BitConverter.GetBytes(value),
                long value => BitConverter.GetBytes(value),
                float value => BitConverter.GetBytes(value),
                _ => BitConverter.GetBytes((double)field),
            });
            body.AddRange(sequence ?? []);
        }

        return [0, bigEndian ? (byte)0 : (byte)1, 0, 0, .. body];
    }

    public static object[] Header(long stamp, string frame = "camera") =>
        [(int)(stamp / 1_000_000_000), (int)(stamp % 1_000_000_000), frame];

    public static byte[] Flir(long stamp, int microseconds, float decibels, bool bigEndian = false) =>
        Message(bigEndian, [.. Header(stamp), 123456789L, (short)100, microseconds, 25_000, decibels]);

    public static byte[] RealSense(long stamp, string json, bool bigEndian = false) => Message(bigEndian, [.. Header(stamp), json]);

    public static byte[] Libcamera(long stamp, string[] keysAndValues, bool bigEndian = false, string frame = "camera") =>
        Message(bigEndian, [.. Header(stamp, frame), 1, (byte)0, "", "", "/base/soc/imx296", keysAndValues.Length / 2, .. keysAndValues]);

    public static byte[] Image(int width, int height, string encoding, int step, byte[] data, bool bigEndian = false) =>
        Message(bigEndian, [.. Header(5_000_000_007), height, width, encoding, bigEndian, step, data]);

    public static byte[] Compressed(long stamp, string format, byte[] data) => Message(false, [.. Header(stamp), format, data]);
}
