using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Tests.Sensors;

public class WheelLogTests
{
    private const long Millisecond = 1_000_000;
    private readonly WheelLog log = new(new());

    [Theory]
    [InlineData(99_990, 99.99)]
    [InlineData(100_050, 100.05)]
    [InlineData(101_000, null)]
    [InlineData(1_000, null)]
    public void InterpolatesAndLooksOnlyALittleBeyondWhatItHolds(int milliseconds, double? expected)
    {
        for (int time = 0; time <= 100_000; time += 20)
        {
            Add(time, time / 1000.0);
        }

        Assert.Equal(expected, X(milliseconds));
    }

    [Fact]
    public void KnowsNothingAcrossASilence()
    {
        Add(0, 0);
        Add(2000, 1);

        Assert.Null(X(1000));
    }

    [Fact]
    public void AResetOfTheWheelOdometryIsNoMotionAndNonsenseIsIgnored()
    {
        Add(0, 30);
        Add(20, 0);
        Add(30, double.NaN);
        Add(10, 0.5);
        Add(40, 0.02);

        Assert.Equal(30.01, X(30));
    }

    [Fact]
    public void ReadingsInABurstDoNotThrowItOff()
    {
        Add(0, 0);
        Add(39, 0.02);
        Add(40, 0.04);

        Assert.Equal(0.06, X(60));
    }

    private void Add(int milliseconds, double x) => log.Add(milliseconds * Millisecond, new(Rotation.Identity, new(x, 0, 0)));

    private double? X(int milliseconds) => log.At(milliseconds * Millisecond) is { } pose ? Math.Round(pose.Translation.X, 6) : null;
}
