using Sparrow.Geometry;
using Sparrow.Ros.Bags;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Tests.Bags;

public sealed class StampOrderTests
{
    private const long Millisecond = 1_000_000;

    [Fact]
    public void MessagesThatCameLateByAnyFewPlacesAreSorted()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Random random = new(seed);
            long[] stamps = [.. Enumerable.Range(1, 1000).Select(index => 5 * index * Millisecond)];

            Assert.Equal(stamps, Sort(stamps.OrderBy(stamp => stamp + random.Next(400) * Millisecond)));
        }
    }

    [Theory]
    [InlineData("5000 5100 5200 100 200")]
    [InlineData("100 200 99000 300 400")]
    [InlineData("100 0 200 0 0")]
    public void AClockThatWasSetBackAWildStampAndNoStampStayInPlace(string milliseconds)
    {
        long[] stamps = [.. milliseconds.Split().Select(stamp => long.Parse(stamp, null) * Millisecond)];

        Assert.Equal(stamps, Sort(stamps));
    }

    /// <summary>All messages come in the same memory, as they do from a file.</summary>
    private static long[] Sort(IEnumerable<long> stamps)
    {
        byte[] memory = new byte[1000];
        BagMessage Message(long stamp)
        {
            new OdometryMessage(stamp, "odom", "base_link", Pose.Identity).Write(new()).CopyTo(memory);
            return new(0, memory);
        }

        return [.. StampOrder.Sort(stamps.Select(Message)).Select(message => OdometryMessage.Read(message.Data, new()).Stamp)];
    }
}
