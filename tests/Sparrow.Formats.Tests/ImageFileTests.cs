using System.Buffers.Binary;
using Sparrow.Formats.Images;
using Sparrow.Images;

namespace Sparrow.Formats.Tests;

public class ImageFileTests : FileTest
{
    public static TheoryData<string> Extensions => [".png", ".jpg", ".bmp", ".pgm", ".tif"];

    [Theory]
    [MemberData(nameof(Extensions))]
    public void EveryFormatIsDecoded(string extension)
    {
        GreyImage image = new ImageFileDecoder().Decode(Plain(77, extension, width: 81, height: 65), "image");

        Assert.Equal((81, 65), (image.Width, image.Height));
        Assert.Equal([77], image.Bytes.ToArray().Distinct());
    }

    [Theory]
    [MemberData(nameof(Extensions))]
    public void ATruncatedFileIsRefused(string extension) =>
        AssertRefused(() => new ImageFileDecoder().Decode(Plain(77, extension, 640, 480).AsSpan()[..^200], "cut"), "cut", "truncated");

    [Theory]
    [MemberData(nameof(Extensions))]
    public void AnImageOverTheLimitIsRefused(string extension) =>
        AssertRefused(() => new ImageFileDecoder().Decode(Plain(77, extension, width: 8200), "wide"), "8200x64", "8192");

    [Fact]
    public void AClaimedSizeIsRefusedBeforeDecoding()
    {
        byte[] png = Plain(0);
        BinaryPrimitives.WriteInt32BigEndian(png.AsSpan(16), 30_000);
        BinaryPrimitives.WriteInt32BigEndian(png.AsSpan(20), 30_000);

        AssertRefused(() => new ImageFileDecoder().Decode(png, "bomb"), "30000x30000");
    }

    [Theory]
    [MemberData(nameof(Extensions))]
    public void NoDamageCrashesTheHeaderReader(string extension)
    {
        Random random = new(1);
        byte[] file = Plain(77, extension);
        for (int trial = 0; trial < 2000; trial++)
        {
            byte[] damaged = file[..random.Next(1, file.Length + 1)];
            damaged[random.Next(Math.Min(damaged.Length, 120))] = (byte)random.Next(256);
            Assert.Null(Record.Exception(() => ImageHeader.Of(damaged)));
        }
    }
}
