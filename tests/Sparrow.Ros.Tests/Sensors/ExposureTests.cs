using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;
using Sparrow.Ros.Tests.Messages;

namespace Sparrow.Ros.Tests.Sensors;

public sealed class ExposureTests
{
    private const long Stamp = 12_000_000_345, Period = 33_000_000;

    private readonly ExposurePairer pairer = new();

    [Theory]
    [InlineData(5000, 0, false, 5)]
    [InlineData(5000, 20, true, 50)]
    [InlineData(40, 6.0206, false, 0.08)]
    [InlineData(0, 0, false, 0)]
    [InlineData(5000, float.NaN, false, 0)]
    public void FlirGivesMicrosecondsAndDecibels(int microseconds, float decibels, bool bigEndian, double expected) =>
        AssertReads(RosTypes.FlirMetadata, HandWritten.Flir(Stamp, microseconds, decibels, bigEndian), Stamp, expected);

    [Theory]
    [InlineData("""{"frame_number":7,"clock_domain":"global_time","actual_exposure":8500,"gain_level":32}""", 17)]
    [InlineData("""{"gain_level": "16", "actual_exposure": "8500"}""", 8.5)]
    [InlineData("""{"actual_exposure":8500}""", 8.5)]
    [InlineData("""{"frame_number":7,"gain_level":16}""", 0)]
    [InlineData("{}", 0)]
    [InlineData("""{"actual_exposure":8500,"gain_level":16,"auto_exposure":1}""", 8.5)]
    [InlineData("""{"actual_exposure":166,"gain_level":16,"auto_exposure":1,"saturation":64}""", 0)]
    [InlineData("""{"actual_exposure":166,"gain_level":16,"auto_exposure":0,"saturation":64}""", 0.166)]
    public void RealSenseGivesJsonWhoseKeysMayBeAbsent(string json, double expected) =>
        AssertReads(RosTypes.RealSenseMetadata, HandWritten.RealSense(Stamp, json), Stamp, expected);

    [Theory]
    [InlineData("AnalogueGain 2.000000 ColourGains [1.5,2.0] DigitalGain 1.500000 ExposureTime 10000", 30)]
    [InlineData("ExposureTime 10000 AnalogueGain 1,5", 15)]
    [InlineData("ExposureTime 10000", 10)]
    [InlineData("Lux 400 ExposureTime unknown", 0)]
    public void LibcameraGivesStrings(string pairs, double expected) =>
        AssertReads(RosTypes.Diagnostics, HandWritten.Libcamera(Stamp, pairs.Split(' '), bigEndian: true), Stamp, expected);

    [Fact]
    public void APlainNumberHasNoStamp()
    {
        AssertReads(RosTypes.Float32, HandWritten.Message(false, 2.5f), 0, 2.5);
        AssertReads(RosTypes.Float64, HandWritten.Message(true, 0.004), 0, 0.004);
        AssertReads(RosTypes.Float64, HandWritten.Message(false, -1.0), 0, 0);
    }

    [Fact]
    public void WhatPlayWritesIsReadBack() =>
        AssertReads(RosTypes.Diagnostics, new ExposureMessage(Stamp, 0.0314).Write(new(), "camera").ToArray(), Stamp, 0.0314);

    [Fact]
    public void WithNoSourceNothingIsWaitedFor() => Assert.Equal((false, 0), (pairer.ShouldWait(Stamp), pairer.Take(Stamp)));

    [Fact]
    public void AMessageThatFollowsItsImageIsWaitedFor()
    {
        pairer.Add(new(Stamp, 1));
        pairer.Take(Stamp);

        Assert.True(pairer.ShouldWait(Stamp + Period));
        pairer.Add(new(Stamp + Period, 500));

        Assert.Equal((false, 500), (pairer.ShouldWait(Stamp + Period), pairer.Take(Stamp + Period)));
    }

    [Fact]
    public void MessagesThatRunAheadAreFoundByStamp()
    {
        Enumerable.Range(0, 5).ToList().ForEach(frame => pairer.Add(new(Stamp + frame * Period, frame + 1)));

        Assert.Equal([2, 4, 0], [pairer.Take(Stamp + Period), pairer.Take(Stamp + 3 * Period + 1000), pairer.Take(Stamp + Period / 2)]);
    }

    [Fact]
    public void ASourceThatStopsIsSoonNoLongerWaitedForAndIsTakenUpAgain()
    {
        pairer.Add(new(Stamp, 1));
        pairer.Take(Stamp);

        (bool Waited, double Exposure)[] after =
            [.. Enumerable.Range(1, 10).Select(frame => (pairer.ShouldWait(Stamp + frame * Period), pairer.Take(Stamp + frame * Period)))];
        pairer.Add(new(Stamp + 10 * Period, 2));

        Assert.InRange(after.Count(frame => frame.Waited), 1, 3);
        Assert.All(after, frame => Assert.Equal(0, frame.Exposure));
        Assert.True(pairer.ShouldWait(Stamp + 11 * Period));
    }

    [Theory]
    [InlineData(Period / 2, 5)]
    [InlineData(-Period, 0)]
    public void ASourceThatNeverFitsOrHoldsNothingCostsNoLatency(long offset, double exposure)
    {
        int waits = 0;
        for (long stamp = Stamp; stamp < Stamp + 20 * Period; stamp += Period)
        {
            pairer.Add(new(stamp + offset, exposure));
            waits += pairer.ShouldWait(stamp) ? 1 : 0;
            Assert.Equal(0, pairer.Take(stamp));
        }

        Assert.InRange(waits, 0, 3);
    }

    [Theory]
    [InlineData(2, 7)]
    [InlineData(20, 0)]
    public void TheLatestNumberAppliesUnlessItWasAStreamThatHasStopped(int messages, double expected)
    {
        double last = 0;
        for (int frame = 0; frame < 100; frame++)
        {
            if (frame < messages)
            {
                pairer.Add(new(0, frame == messages - 1 ? 7 : 3));
            }

            Assert.False(pairer.ShouldWait(Stamp + frame * Period));
            last = pairer.Take(Stamp + frame * Period);
        }

        Assert.Equal(expected, last);
    }

    private static void AssertReads(string type, byte[] message, long stamp, double exposure)
    {
        ExposureMessage read = ExposureMessage.Read(type, message);
        Assert.Equal(stamp, read.Stamp);
        Assert.Equal(exposure, read.Exposure, 1e-5);
    }
}
