using Sparrow.Geometry;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Tests.Messages;

public sealed class ImuMessageTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BothByteOrdersAreRead(bool bigEndian) =>
        Assert.Equal(new(5_000_000_007, "imu", new(1, 2, 3), new(4, 5, 6)), ImuMessage.Read(Message(bigEndian, 0.01, 0), new()));

    [Fact]
    public void WhatIsMarkedAbsentIsNotRead()
    {
        Assert.Equal(default, ImuMessage.Read(Message(false, 0, forceVariance: -1), new()).SpecificForce);
        Assert.Contains(
            "no angular velocity",
            Assert.Throws<InvalidDataException>(() => ImuMessage.Read(Message(false, turnVariance: -1, 0), new())).Message);
    }

    [Fact]
    public void AnyReadingComesBackAsWritten()
    {
        Random random = new(9);
        Vector3d Vector() => new(random.NextDouble() - 0.5, -1, 1e6 * random.NextDouble());
        for (int trial = 0; trial < 200; trial++)
        {
            ImuMessage sent = new(random.NextInt64(-1L << 60, 1L << 60), new('f', random.Next(20)), Vector(), Vector());

            Assert.Equal(sent, ImuMessage.Read(sent.Write(new()), new()));
        }
    }

    [Fact]
    public void TheMountIsFoundWithOrWithoutARobot()
    {
        TransformTree tree = new();
        Pose baseFromImu = new(Rotation.Identity, new(0, 0, 1));
        tree.Add(new TransformMessage(0, "base", "imu", baseFromImu).Write(new()));

        Assert.Equal(baseFromImu.Inverse() * Pose.BodyFromOptical, tree.ImuFromCamera("imu", cameraFrame: "base", "base"));
        Assert.Equal(baseFromImu.Inverse(), tree.ImuFromCamera("imu", cameraFrame: "base", "another_base"));
        Assert.Null(tree.ImuFromCamera("imu", "optical", "base"));
        Assert.Null(tree.ImuFromCamera("", "", "base"));
    }

    private static byte[] Message(bool bigEndian, double turnVariance, double forceVariance)
    {
        static object[] Covariance(double first) => [first, .. Enumerable.Repeat(0.0, 8)];
        return HandWritten.Message(
            bigEndian,
            [
                5, 7, "imu", 0.0, 0.0, 0.0, 1.0, .. Covariance(-1),
                1.0, 2.0, 3.0, .. Covariance(turnVariance), 4.0, 5.0, 6.0, .. Covariance(forceVariance),
            ]);
    }
}
