using Sparrow.Ros.Inputs;

namespace Sparrow.Ros.Tests.Inputs;

public sealed class StampGuardTests
{
    private const long Millisecond = 1_000_000;

    private readonly StampGuard guard = new();

    /// <summary>Stamps are in milliseconds, frame n arrives at 9000 + n, and -1 is a frame that is counted out.</summary>
    [Theory]
    [InlineData("100 200 200 190 300", "100 200 -1 -1 300", 0)]
    [InlineData("0 100 200", "0 100 200", 0)]
    [InlineData("5000 0 5100", "5000 -1 5100", 0)]
    [InlineData("0 0 0", "0 9001 9002", 0)]
    [InlineData("7 7 7 7 7 7 7 7 7 7 7", "7 -1 -1 -1 -1 -1 -1 -1 -1 9009 9010", 0)]
    [InlineData("6 7 7 7 7 7 7 7 7 7 7 8", "6 7 -1 -1 -1 -1 -1 -1 -1 -1 -1 8", 0)]
    [InlineData("4000 5000 1000 1100", "4000 5000 1000 1100", 1)]
    [InlineData("0 900 0 100", "0 900 -1 100", 1)]
    [InlineData("1000 99000 1100", "1000 99000 1100", 1)]
    public void StampsRiseWithinAnEpoch(string stamps, string expected, int epochs)
    {
        long?[] accepted = [.. stamps.Split(' ').Select(
            (stamp, frame) => guard.Accept(long.Parse(stamp, null) * Millisecond, (9000 + frame) * Millisecond) / Millisecond)];

        Assert.Equal(expected, string.Join(' ', accepted.Select(stamp => stamp ?? -1)));
        Assert.Equal((epochs, accepted.Count(stamp => stamp is null)), (guard.Epoch, guard.Refused));
    }

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(10, 0.1)]
    [InlineData(3, 0.333)]
    public void GapsShowLostFramesButJitterAndPausesDoNot(int loseEvery, double expected)
    {
        Random random = new(4);
        foreach (int frame in Enumerable.Range(1, 120).Where(frame => frame % loseEvery != 0))
        {
            guard.Accept((33 * frame + random.Next(8) + (frame > 60 ? 5000 : 0)) * Millisecond, 0);
        }

        Assert.Equal(expected, guard.MissingShare, 0.03);
    }
}
