using Sparrow.Formats;
using Sparrow.Formats.Text;
using Sparrow.Ros.Bags;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Tests.Bags;

/// <summary>The test bags of rosbag2 itself.</summary>
public sealed class SampleBagTests
{
    [SkippableTheory]
    [InlineData("talker_mcap")]
    [InlineData("talker_sqlite3")]
    [InlineData("wbag_mcap")]
    [InlineData("cdr_test_mcap")]
    [InlineData("cdr_test_sqlite3")]
    [InlineData("empty_bag_sqlite3")]
    public void TopicsAndCountsAreThoseOfTheMetadata(string name)
    {
        string path = Folders.Shared($"samples/bags/{name}");
        Dictionary<BagTopic, long> stated = YamlReader.Read(TextFile.Read($"{path}/metadata.yaml"))
            .Require("rosbag2_bagfile_information").Require("topics_with_message_count").Items
            .Select(item => (Topic: item.Require("topic_metadata"), Count: (long)item.Require("message_count").Number()))
            .Where(item => item.Count > 0)
            .ToDictionary(item => new BagTopic(item.Topic.Require("name").Scalar!, item.Topic.Require("type").Scalar!), item => item.Count);

        using Bag bag = new(path, Assert.Fail);

        Assert.Equal(stated, bag.Counts);
        Assert.All(stated, topic => Assert.Equal(topic.Value, bag.Read(topic.Key).Count()));
    }

    [SkippableTheory]
    [InlineData("talker_mcap")]
    [InlineData("talker_sqlite3")]
    public void MessagesComeWholeAndInOrder(string name)
    {
        using Bag bag = new(Folders.Shared($"samples/bags/{name}"), Assert.Fail);

        IEnumerable<string> said = bag.Read(new("/topic", "std_msgs/msg/String")).Select(message =>
            new CdrReader(message.Data).ReadString());

        Assert.Equal(Enumerable.Range(0, 10).Select(count => $"Hello, world! {count}"), said);
    }

    [SkippableTheory]
    [InlineData("talker_mcap", "has no images; its topics are /rosout, /topic")]
    [InlineData("empty_bag_sqlite3", "has no messages")]
    public void ABagWithoutImagesSaysWhatItHas(string name, string cause)
    {
        string path = Folders.Shared($"samples/bags/{name}");

        Assert.Equal($"{path}: {cause}", Assert.Throws<InputException>(() => new BagRecording(path, [], "base_link", Assert.Fail)).Message);
    }
}
