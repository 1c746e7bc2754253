using System.Buffers.Binary;

namespace Sparrow.Ros.Sensors;

/// <summary>Reads the size of a PNG or JPEG file without decoding it.</summary>
internal static class CompressedImageHeader
{
    public static (int Width, int Height) Size(ReadOnlySpan<byte> file)
    {
        if (file is [0x89, (byte)'P', (byte)'N', (byte)'G', ..] && file.Length >= 24)
        {
            return (BinaryPrimitives.ReadInt32BigEndian(file[16..]), BinaryPrimitives.ReadInt32BigEndian(file[20..]));
        }

        for (int at = 2; file is [0xFF, 0xD8, ..] && at + 9 <= file.Length && file[at] == 0xFF;)
        {
            if (file[at + 1] is >= 0xC0 and <= 0xCF and not (0xC4 or 0xC8 or 0xCC))
            {
                return file[at..].LastIndexOf((ReadOnlySpan<byte>)[0xFF, 0xD9]) < 0
                    ? throw new InvalidDataException("the compressed image is cut short")
                    : (BinaryPrimitives.ReadUInt16BigEndian(file[(at + 7)..]), BinaryPrimitives.ReadUInt16BigEndian(file[(at + 5)..]));
            }

            at += file[at + 1] == 0xFF ? 1 : 2 + BinaryPrimitives.ReadUInt16BigEndian(file[(at + 2)..]);
        }

        throw new InvalidDataException("the compressed image is neither JPEG nor PNG");
    }
}
