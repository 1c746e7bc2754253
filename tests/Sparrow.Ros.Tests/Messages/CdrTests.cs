using Sparrow.Geometry;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Tests.Messages;

public sealed class CdrTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void FieldsAreAlignedAndReadInEitherByteOrder(bool bigEndian)
    {
        CdrReader reader =
            new(HandWritten.Message(bigEndian, (byte)7, 1.5, "größe", (short)-2, 1L << 40, true, 2.5f, new byte[] { 1, 2, 3 }));

        Assert.Equal(((byte)7, 1.5, "größe", (short)-2), (reader.ReadByte(), reader.ReadDouble(), reader.ReadString(), reader.ReadInt16()));
        Assert.Equal((1L << 40, true, 2.5f), (reader.ReadInt64(), reader.ReadBool(), reader.ReadSingle()));
        Assert.Equal([1, 2, 3], reader.ReadBytes().ToArray());
        Assert.True(reader.Rest.IsEmpty);
    }

    [Fact]
    public void OdometryIsWrittenFieldByFieldAsRosDefinesIt()
    {
        Covariance pose = default, velocity = default;
        pose[35] = 0.25;
        velocity[0] = 0.5;
        OdometryMessage message = new(3_000_000_004, "odom", "base", new(new(0, 0, 1, 0), new(1, 2, 3)));

        byte[] written = message.Write(new(), pose, new Twist(new(4, 5, 6), new(7, 8, 9)), velocity).ToArray();

        double[] numbers = [1, 2, 3, 0, 0, 1, 0, .. new double[35], 0.25, 4, 5, 6, 7, 8, 9, 0.5, .. new double[35]];
        Assert.Equal(HandWritten.Message(false, 3, 4, "odom", "base", numbers), written);
        Assert.Equal(message, OdometryMessage.Read(written, new()));
    }

    [Fact]
    public void EveryStampSurvives()
    {
        Random random = new(1);
        for (int trial = 0; trial < 1000; trial++)
        {
            long stamp = random.NextInt64(int.MinValue * CommonFields.Second, int.MaxValue * CommonFields.Second);
            CdrWriter writer = new();
            writer.WriteStamp(stamp);
            CdrReader reader = new(writer.Message);
            Assert.Equal(stamp, reader.ReadStamp());
        }
    }

    [Fact]
    public void WhatIsOverALimitIsRefused()
    {
        byte[] huge = new byte[CdrReader.MaxMessageSize + 1];
        byte[] longText = HandWritten.Message(false, new string('x', CdrReader.MaxStringSize));

        Assert.Contains("limit of 64 MiB", Assert.Throws<InvalidDataException>(() => new CdrReader(huge).ReadByte()).Message);
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => new CdrReader(longText).ReadString()).Message);
        Assert.Contains(
            "cut short", Assert.Throws<InvalidDataException>(() => new CdrReader(HandWritten.Message(false, -1)).ReadStrings(10)).Message);
        Assert.Contains("not plain CDR", Assert.Throws<InvalidDataException>(() => new CdrReader([0, 7, 0, 0, 1]).ReadByte()).Message);
    }

    [Theory]
    [InlineData(double.NaN, 1)]
    [InlineData(0, 0)]
    [InlineData(0, double.PositiveInfinity)]
    public void APoseThatIsNoPoseIsRefused(double x, double w)
    {
        double[] pose = [x, 0, 0, 0, 0, 0, w];

        Assert.Throws<InvalidDataException>(() => OdometryMessage.Read(HandWritten.Message(false, 0, 0, "odom", "base", pose), new()));
    }
}
