using Sparrow.Formats.Recordings;

namespace Sparrow.Formats.Tests;

public sealed class SideStreamTests
{
    private const long Tenth = 100_000_000;

    [Fact]
    public void AMessageWithoutAStampIsDueOnceItWasRecorded()
    {
        using SideStream<char> topic = new([(1 * Tenth, 0, 'a'), (2 * Tenth, 0, 'b'), (3 * Tenth, 0, 'c')]);

        Assert.Equal("ab", string.Concat(topic.UpTo(2 * Tenth, 77)));
        Assert.Equal("c", string.Concat(topic.UpTo(9 * Tenth, 78)));
    }

    [Fact]
    public void ItStaysInStepWhenStampsStartAgain()
    {
        (long Time, long Stamp, int Index)[] messages =
            [.. Enumerable.Range(0, 60).Select(index => (index * Tenth, (1 + index % 30) * Tenth, index))];
        using SideStream<int> topic = new(messages);

        Assert.All(messages, image => Assert.Equal([image.Index], topic.UpTo(image.Time, image.Stamp)));
    }
}
