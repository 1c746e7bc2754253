using System.Globalization;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Tests.Graph;

namespace Sparrow.Rcl.Tests;

public sealed class RclGraphTests : GraphContract
{
    private readonly NodeName node = new($"/rcl_{Guid.NewGuid():N}", "node");

    [Fact]
    public void ATypeThatIsNotInstalledIsAWarningThatNamesItsPackage()
    {
        using IGraph graph = Connect(node);

        using IDisposable subscription = graph.Subscribe("/exposure", "absent_msgs/msg/Metadata", new(1), _ => { });

        Assert.Contains("install the package absent_msgs", graph.Transport.Warning);
    }

    [Fact]
    public void TheSocketsGetAsLargeABufferAsTheSystemAllows()
    {
        long allowed = long.Parse(File.ReadAllText("/proc/sys/net/core/rmem_max"), CultureInfo.InvariantCulture);

        using IGraph graph = Connect(node);

        Assert.InRange(graph.Transport.ReceiveBuffer, Math.Min(allowed, 16 << 20), allowed);
    }

    [Fact]
    public void OnlyPublishedTopicsAreSuggested()
    {
        using IGraph graph = Connect(node);
        using IDisposable subscription = graph.Subscribe(node.Expand("wanted"), RosTypes.Image, new(1), _ => { });
        graph.Advertise(node.Expand("published"), RosTypes.Image, new(1));

        Patience.Until(() => graph.TopicsOf(RosTypes.Image).Contains(node.Expand("published")));

        Assert.DoesNotContain(node.Expand("wanted"), graph.TopicsOf(RosTypes.Image));
    }

    private protected override IGraph Connect(NodeName name) => new RclGraph(name);
}
