using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;
using Sparrow.Ros.Tests.Messages;

namespace Sparrow.Ros.Tests.Sensors;

public sealed class UnreadFormatTests
{
    [Theory]
    [InlineData("h264", "0000000167", "are H.264 video")]
    [InlineData("hevc_nvenc", "0000000140", "are H.265 video")]
    [InlineData("", "0000000167", "are H.264 or H.265 video")]
    [InlineData("AV1", "12000A0B", "are AV1 video")]
    [InlineData("zstd", "28B52FFD", "are packed with zstd")]
    [InlineData("jpeg", "12345678", "is not a PNG, JPEG")]
    public void AnImageThatIsNotDecodedIsRefusedByItsName(string format, string data, string cause)
    {
        using ImageDecoder decoder = new();
        byte[] message = HandWritten.Compressed(1, format, Convert.FromHexString(data));

        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => decoder.Decode(RosTypes.CompressedImage, message, new())).Message);
    }
}
