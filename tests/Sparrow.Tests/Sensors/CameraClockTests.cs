using Sparrow.Sensors;

namespace Sparrow.Tests.Sensors;

public class CameraClockTests
{
    [Theory]
    [InlineData(20, 0.01, 0)]
    [InlineData(30, 0.003, 0.3)]
    [InlineData(30, 0.003, 0.005)]
    [InlineData(60, 0.002, 0.05)]
    [InlineData(30, 0, 0.4)]
    public void TheJitterIsMeasuredAndTakenOutThoughFramesAreDropped(double rate, double jitter, double dropped)
    {
        Random random = new(1);
        CameraClock clock = new();
        List<double> errors = [];
        ClockFit fit = default;
        for (int frame = 0; frame < 600; frame++)
        {
            double late = jitter * Math.Sqrt(12) * (random.NextDouble() - 0.5);
            if (random.NextDouble() >= dropped)
            {
                fit = clock.Add(1_700_000_000_000_000_000 + Stamps.Nanoseconds(frame / rate + late));
                errors.Add(late - fit.Scatter);
            }
        }

        Assert.Equal(jitter, fit.Jitter, 0.1 * jitter + 1e-6);
        Assert.InRange(Math.Sqrt(errors.Skip(100).Average(error => error * error)), 0, 0.2 * jitter + 1e-6);
    }

    [Theory]
    [MemberData(nameof(ImuLogTests.Seeds), MemberType = typeof(ImuLogTests))]
    public void WhateverTheStampsAreTheirTimesRise(int seed)
    {
        Random random = new(seed);
        CameraClock clock = new();
        long stamp = 0;
        double last = double.NegativeInfinity;
        for (int frame = 0; frame < 400; frame++)
        {
            stamp += 1 + (random.Next(20) == 0 ? random.NextInt64(5_000_000_000) : random.NextInt64(40_000_000) + seed * 10_000_000);
            double time = Stamps.Seconds(stamp) - clock.Add(stamp).Scatter;
            Assert.True(time > last);
            last = time;
        }
    }
}
