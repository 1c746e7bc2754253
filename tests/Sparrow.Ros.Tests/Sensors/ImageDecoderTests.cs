using OpenCvSharp;
using Sparrow.Images;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;
using Sparrow.Ros.Tests.Messages;

namespace Sparrow.Ros.Tests.Sensors;

public sealed class ImageDecoderTests : IDisposable
{
    private const int Width = 70, Height = 66;

    private readonly ImageDecoder decoder = new();
    private readonly GreyBuffer grey = new();

    /// <summary>An encoding, and its samples in order: for a mosaic those of two rows, else those of two pixels.</summary>
    public static TheoryData<string, string, int> Encodings { get; } = new()
    {
        { "mono8", "Y", 8 }, { "8UC1", "Y", 8 }, { "mono16", "Y", 16 }, { "16UC1", "Y", 16 }, { "mono16", "Y", 10 }, { "mono16", "Y", 12 },
        { "rgb8", "RGB", 8 }, { "bgr8", "BGR", 8 }, { "rgba8", "RGBA", 8 }, { "bgra8", "BGRA", 8 }, { "rgb16", "RGB", 16 },
        { "yuv422", "UY", 8 }, { "uyvy", "UY", 8 }, { "yuv422_yuy2", "YU", 8 }, { "yuyv", "YU", 8 },
        { "bayer_rggb8", "RGGB", 8 }, { "bayer_bggr8", "BGGR", 8 }, { "bayer_gbrg8", "GBRG", 8 }, { "bayer_grbg8", "GRBG", 8 },
        { "bayer_rggb16", "RGGB", 16 }, { "bayer_bggr16", "BGGR", 12 }, { "bayer_gbrg16", "GBRG", 10 }, { "bayer_grbg16", "GRBG", 16 },
    };

    public void Dispose() => decoder.Dispose();

    [Theory]
    [MemberData(nameof(Encodings))]
    public void EveryEncodingGivesTheSameGrey(string encoding, string samples, int bits)
    {
        foreach ((int padding, bool bigEndian) in ((int, bool)[])[(0, false), (7, false), (4, true)])
        {
            byte[] data = Encode(encoding, samples, bits, padding, bigEndian);

            DecodedImage header =
                decoder.Decode(RosTypes.Image, HandWritten.Image(Width, Height, encoding, data.Length / Height, data, bigEndian), grey);

            Assert.Equal(new DecodedImage(5_000_000_007, "camera", 1), header);
            AssertIsTheScene(grey.Image, tolerance: 1.1);
        }
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public void DecodingAllocatesNothingButOpenCvsWrapper(string encoding, string samples, int bits)
    {
        byte[] data = Encode(encoding, samples, bits, 0, false);
        byte[] message = HandWritten.Image(Width, Height, encoding, data.Length / Height, data);
        decoder.Decode(RosTypes.Image, message, grey);

        long before = GC.GetAllocatedBytesForCurrentThread();
        decoder.Decode(RosTypes.Image, message, grey);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, samples == "Y" ? 0 : 256);
    }

    [Theory]
    [InlineData("bgr8; jpeg compressed bgr8", "BGR", 8, ".jpg")]
    [InlineData("jpeg", "Y", 8, ".jpg")]
    [InlineData("mono16; png compressed ", "Y", 12, ".png")]
    [InlineData("bayer_grbg8; png compressed ", "GRBG", 8, ".png")]
    public void CompressedImagesGiveTheSameGrey(string format, string samples, int bits, string extension)
    {
        MatType type = bits > 8 ? MatType.CV_16UC1 : samples == "BGR" ? MatType.CV_8UC3 : MatType.CV_8UC1;
        using Mat image = Mat.FromPixelData(Height, Width, type, Encode(format, samples, bits, 0, false));

        decoder.Decode(RosTypes.CompressedImage, HandWritten.Compressed(1, format, image.ImEncode(extension)), grey);

        AssertIsTheScene(grey.Image, tolerance: 2.5);
    }

    [Theory]
    [InlineData("bayer_rggb8; jpeg compressed mono8")]
    [InlineData("bayer_rggb8; jpeg compressed bgr8")]
    public void AMosaicThatWasConvertedBeforeItWasCompressedKeepsItsDetail(string format)
    {
        byte[] pixels = new byte[Width * Height];
        new Random(1).NextBytes(pixels);
        using Mat image = Mat.FromPixelData(Height, Width, MatType.CV_8UC1, pixels);
        byte[] jpeg = image.ImEncode(".jpg", [(int)ImwriteFlags.JpegQuality, 100]);

        decoder.Decode(RosTypes.CompressedImage, HandWritten.Compressed(1, format, jpeg), grey);

        Assert.InRange(pixels.Zip(grey.Image.Bytes.ToArray(), (sent, read) => Math.Abs(sent - read)).Max(), 0, 2);
    }

    [Theory]
    [InlineData("nv12", 1.5, Width)]
    [InlineData("nv21", 1.5, Width * 3 / 2)]
    [InlineData("nv24", 3, Width)]
    [InlineData("nv24", 3, Width * 3)]
    public void PlanarImagesGiveTheirFirstPlane(string encoding, double planes, int step)
    {
        byte[] data = new byte[(int)(planes * Width * Height)];
        Encode(encoding, "Y", 8, 0, false).CopyTo(data, 0);

        decoder.Decode(RosTypes.Image, HandWritten.Image(Width, Height, encoding, step, data), grey);

        AssertIsTheScene(grey.Image, tolerance: 0.6);
    }

    [Fact]
    public void WhenMoreBitsShowTheGainMakesUpForIt()
    {
        (double Grey, double Gain) Decode(ushort value)
        {
            byte[] data = [.. Enumerable.Repeat(BitConverter.GetBytes(value), Width * Height).SelectMany(bytes => bytes)];
            double gain = decoder.Decode(RosTypes.Image, HandWritten.Image(Width, Height, "mono16", 2 * Width, data), grey).Gain;
            return (grey.Image.Words.Span[0], gain);
        }

        (double Grey, double Gain) dark = Decode(500), bright = Decode(4095), darkAgain = Decode(500);

        Assert.Equal(65535, bright.Grey);
        Assert.Equal(1, darkAgain.Grey / darkAgain.Gain / (dark.Grey / dark.Gain), 0.001);
    }

    [Theory]
    [InlineData(Width, Height, "32FC1", 4 * Width, "'32FC1' is not supported")]
    [InlineData(Width, Height, "rgb8", Width, "do not hold 70x66 pixels of rgb8")]
    [InlineData(Width, Height + 1, "mono8", Width, "do not hold")]
    [InlineData(Width, Height, "mono8", int.MaxValue, "do not hold")]
    [InlineData(0, 0, "mono8", 0, "outside the limits")]
    [InlineData(65536, 65536, "mono8", 65536, "outside the limits")]
    public void AnImageThatContradictsItselfIsRefusedWithTheCause(int width, int height, string encoding, int step, string cause)
    {
        byte[] message = HandWritten.Image(width, height, encoding, step, new byte[Width * Height]);

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => decoder.Decode(RosTypes.Image, message, grey)).Message);
    }

    /// <summary>Far more red than blue, so that swapped channels show, and smooth, so that demosaicing is exact.</summary>
    private static double Scene(char channel, int x, int y) => channel switch
    {
        'R' => 180 + x,
        'G' => 60 + x + y,
        'B' => 10 + y / 2.0,
        'Y' => 0.299 * Scene('R', x, y) + 0.587 * Scene('G', x, y) + 0.114 * Scene('B', x, y),
        _ => 3,
    };

    private static byte[] Encode(string encoding, string samples, int bits, int padding, bool bigEndian)
    {
        List<byte> data = [];
        for (int y = 0; y < Height; y++)
        {
            for (int x = 0; x < Width; x++)
            {
                foreach (char channel in encoding.StartsWith("bayer", StringComparison.Ordinal)
                    ? samples.Substring(y % 2 * 2 + x % 2, 1)
                    : samples)
                {
                    int value = (int)Math.Round(Scene(channel, x, y) / 255 * ((1 << bits) - 1));
                    data.AddRange(
                        bits == 8 ? [(byte)value] : bigEndian ? [(byte)(value >> 8), (byte)value] : [(byte)value, (byte)(value >> 8)]);
                }
            }

            data.AddRange(Enumerable.Repeat((byte)255, padding));
        }

        return [.. data];
    }

    private static void AssertIsTheScene(GreyImage image, double tolerance)
    {
        Assert.Equal((Width, Height), (image.Width, image.Height));
        for (int y = 1; y < Height - 1; y++)
        {
            for (int x = 1; x < Width - 1; x++)
            {
                Assert.Equal(
                    Scene('Y', x, y), image.IsWide ? image.Words.Span[y * Width + x] / 257.0 : image.Bytes.Span[y * Width + x], tolerance);
            }
        }
    }
}
