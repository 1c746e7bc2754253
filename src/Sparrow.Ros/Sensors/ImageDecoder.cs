using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Sparrow.Formats;
using Sparrow.Formats.Images;
using Sparrow.Images;
using Sparrow.OpenCv;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Sensors;

/// <summary>What an image message says beside its pixels.</summary>
/// <param name="Stamp">In nanoseconds.</param>
/// <param name="Frame">The camera's frame in TF.</param>
/// <param name="Gain">What to multiply the exposure by: under 1 once 16-bit images have shown more bits than the first did.</param>
internal readonly record struct DecodedImage(long Stamp, string Frame, double Gain);

/// <summary>
/// Turns one camera's raw or compressed image messages into grey images. A bad one is an
/// <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class ImageDecoder : IDisposable
{
    // Sensors have 10, 12, 14 or 16 bits.
    private const int LeastBits = 10;
    private const int BitsStep = 2;
    private const int WordBits = 16;

    private readonly NamePool names = new();
    private ColourConverter? converter;
    private ImageFileDecoder? files;
    private int firstBits;
    private int bits;

    /// <summary>Made when it is first needed, so that a grey camera needs no OpenCV here.</summary>
    private ColourConverter Converter => converter ??= new();

    /// <summary>Decodes a message of the type <see cref="RosTypes.Image"/> or <see cref="RosTypes.CompressedImage"/>.</summary>
    public DecodedImage Decode(string type, ReadOnlySpan<byte> message, GreyBuffer grey) =>
        type == RosTypes.CompressedImage ? Decompress(message, grey) : Decode(ImageMessage.Read(message, names), grey);

    public void Dispose() => converter?.Dispose();

    private DecodedImage Decode(ImageMessage image, GreyBuffer grey)
    {
        PixelFormat format = PixelFormat.Find(image.Encoding)
            ?? throw UnreadFormats.Refusal(image.Encoding) ?? new($"the encoding '{image.Encoding}' is not supported");
        if (Math.Min(image.Width, image.Height) < Limits.SmallestImageSide || Math.Max(image.Width, image.Height) > Limits.ImageSide)
        {
            throw new InvalidDataException(
                $"an image of {image.Width}x{image.Height} is outside the limits of "
                + $"{Limits.SmallestImageSide} to {Limits.ImageSide} pixels a side");
        }

        int rowSize = image.Width * format.PixelSize;
        int step = image.Step == 0 ? rowSize : format.RowStep(image.Step, image.Width, image.Height, image.Data.Length);
        if (step < rowSize || (long)step * (image.Height - 1) + rowSize > image.Data.Length)
        {
            throw new InvalidDataException(
                $"{image.Data.Length} bytes with a step of {image.Step} "
                + $"do not hold {image.Width}x{image.Height} pixels of {image.Encoding}");
        }

        Span<byte> pixels = grey.Reshape(image.Width, image.Height, format.Wide);
        Span<byte> rows = format.Colour is null ? pixels : Converter.Reshape(image.Width, image.Height, format.Channels, format.Wide);
        for (int y = 0; y < image.Height; y++)
        {
            image.Data.Slice(y * step, rowSize).CopyTo(rows[(y * rowSize)..]);
        }

        if (format.Wide)
        {
            Normalize(MemoryMarshal.Cast<byte, ushort>(rows), image.IsBigEndian);
        }

        if (format.Colour is ColourLayout layout)
        {
            Converter.ToGrey(layout, pixels);
        }

        return new(image.Stamp, image.Frame, format.Wide ? Math.ScaleB(1, firstBits - bits) : 1);
    }

    private DecodedImage Decompress(ReadOnlySpan<byte> message, GreyBuffer grey)
    {
        CdrReader reader = new(message);
        long stamp = reader.ReadStamp();
        string frame = names.Get(reader.ReadUtf8());

        // image_transport writes "bayer_rggb8; jpeg compressed mono8": the original encoding comes first, and last the one that
        // it was converted to. Only where there is none is the mosaic still there.
        ReadOnlySpan<byte> format = reader.ReadUtf8();
        string original = names.Get(format.IndexOf((byte)';') is >= 0 and int end ? format[..end] : format);
        ImageMessage image = ImageMessage.From(stamp, frame, DecodeFile(reader.ReadBytes(), format));
        bool isConverted = format.IndexOf(" mono"u8) >= 0 || format.IndexOf(" bgr"u8) >= 0;
        bool isMosaic = original.StartsWith("bayer_", StringComparison.Ordinal) && !isConverted
            && PixelFormat.Find(original)?.PixelSize * image.Width == image.Step;
        return Decode(isMosaic ? image with { Encoding = original } : image, grey);
    }

    private GreyImage DecodeFile(ReadOnlySpan<byte> file, ReadOnlySpan<byte> format)
    {
        try
        {
            return (files ??= new()).Decode(file, "data");
        }
        catch (InputException error)
        {
            throw UnreadFormats.Refusal(Encoding.UTF8.GetString(format), file) ?? new(error.Message, error);
        }
    }

    /// <summary>
    /// Makes white 65,535. Drivers put 10, 12 or 14 bits into 16 and do not say so, so the depth is the least that holds
    /// every sample seen so far.
    /// </summary>
    private void Normalize(Span<ushort> samples, bool bigEndian)
    {
        if (bigEndian)
        {
            BinaryPrimitives.ReverseEndianness(samples, samples);
        }

        bits = Math.Max(bits, LeastBits);
        while (bits < WordBits && samples.ContainsAnyExceptInRange((ushort)0, (ushort)((1 << bits) - 1)))
        {
            bits += BitsStep;
        }

        firstBits = firstBits == 0 ? bits : firstBits;
        if (bits == WordBits)
        {
            return;
        }

        // Repeating the high bits in the low ones maps the largest value to 65,535 exactly.
        int up = WordBits - bits;
        int down = 2 * bits - WordBits;
        Span<Vector<ushort>> vectors = MemoryMarshal.Cast<ushort, Vector<ushort>>(samples);
        foreach (ref Vector<ushort> vector in vectors)
        {
            vector = (vector << up) | (vector >> down);
        }

        foreach (ref ushort sample in samples[(vectors.Length * Vector<ushort>.Count)..])
        {
            sample = (ushort)((sample << up) | (sample >> down));
        }
    }
}
