using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Tests.Sensors;

public class WheelLogTests
{
    private const long Millisecond = 1_000_000;
    private readonly WheelLog log = new(new(), new());

    [Theory]
    [InlineData(199_990, 0.05)]
    [InlineData(200_050, 0.05)]
    [InlineData(201_000, null)]
    [InlineData(1_000, null)]
    public void InterpolatesAndLooksOnlyALittleBeyondWhatItHolds(int milliseconds, double? expected)
    {
        for (int time = 0; time <= 200_000; time += 20)
        {
            Add(time, time / 1000.0);
        }

        Assert.Equal(expected, Travel(milliseconds - 50, milliseconds));
    }

    [Fact]
    public void KnowsNothingAcrossASilence()
    {
        Add(0, 0);
        Add(2000, 1);

        Assert.Null(Travel(900, 1000));
    }

    [Fact]
    public void AResetIsNoMotionAndNonsenseIsIgnored()
    {
        Add(0, 30);
        Add(20, 0);
        Add(30, double.NaN);
        Add(10, 0.5);
        Add(40, 0.02);

        Assert.Null(Travel(10, 30));
        Assert.Equal(0.01, Travel(20, 30));
    }

    [Fact]
    public void ARobotThatIsFastFromTheStartIsFollowedFromItsSecondStep()
    {
        for (int reading = 0; reading < 4; reading++)
        {
            Add(100 * reading, 2 * reading);
        }

        Assert.Null(Travel(0, 100));
        Assert.Equal(4, Travel(100, 300));
    }

    [Fact]
    public void ReadingsInABurstDoNotThrowItOff()
    {
        Add(0, 0);
        Add(39, 0.02);
        Add(40, 0.04);

        Assert.Equal(0.06, Travel(0, 60));
    }

    [Fact]
    public void SeldomReadingsHaveALargerError()
    {
        Add(0, 0);
        Add(20, 0.02);
        Add(40, 0.04);
        Add(1040, 1.04);

        double? Error(int from) => log.Between(from * Millisecond, (from + 10) * Millisecond)?.LinearError;
        Assert.True(Error(500) > 100 * Error(25));
    }

    private void Add(int milliseconds, double x) => log.Add(milliseconds * Millisecond, new(Rotation.Identity, new(x, 0, 0)));

    private double? Travel(int from, int to) =>
        log.Between(from * Millisecond, to * Millisecond) is { } motion ? Math.Round(motion.Step.Linear.X, 6) : null;
}
