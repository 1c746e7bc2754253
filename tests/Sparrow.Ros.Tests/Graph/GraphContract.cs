using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Tests.Graph;

/// <summary>What the node needs of a host. Each host's tests derive from this, and use only standard message types.</summary>
public abstract class GraphContract : IDisposable
{
    private readonly NodeName first = new($"/contract_{Guid.NewGuid():N}", "talker");
    private readonly Lazy<(IGraph Talker, IGraph Listener)> graphs;
    private readonly CdrWriter cdr = new();

    protected GraphContract() => graphs = new(() => (Connect(first), Connect(first with { Name = "listener" })));

    private IGraph Talker => graphs.Value.Talker;

    private IGraph Listener => graphs.Value.Listener;

    private string Topic => first.Expand("topic");

    public void Dispose()
    {
        if (graphs.IsValueCreated)
        {
            Talker.Dispose();
            Listener.Dispose();
        }

        GC.SuppressFinalize(this);
    }

    [SkippableFact]
    public void ALargeImageArrivesWhole()
    {
        byte[] pixels = new byte[1441 * 1081], received = [];
        new Random(1).NextBytes(pixels);
        using IDisposable subscription =
            Listener.Subscribe(Topic, RosTypes.Image, new(1), message => received = ImageMessage.Read(message, new()).Data.ToArray());
        IPublisher publisher = Talker.Advertise(Topic, RosTypes.Image, new(1));
        SpinUntil(() => publisher.Subscribers == 1);

        publisher.Publish(ImageMessage.From(7, "camera", new(1441, 1081, pixels)).Write(cdr));

        SpinUntil(() => received.Length > 0);
        Assert.True(pixels.AsSpan().SequenceEqual(received));
    }

    [SkippableFact]
    public void MessagesFromAnotherThreadArriveInOrder()
    {
        List<double> received = [];
        using IDisposable subscription =
            Listener.Subscribe(Topic, RosTypes.Float64, new(20), message => received.Add(new CdrReader(message).ReadDouble()));
        IPublisher publisher = Talker.Advertise(Topic, RosTypes.Float64, new(20));
        SpinUntil(() => publisher.Subscribers == 1);

        new Thread(() => Enumerable.Range(0, 20).ToList().ForEach(number => Publish(publisher, number))).Start();

        SpinUntil(() => received.Count == 20);
        Assert.Equal(Enumerable.Range(0, 20).Select(number => (double)number), received);
    }

    [SkippableFact]
    public void ALateSubscriberGetsWhatIsLatched()
    {
        IPublisher publisher = Talker.Advertise(Topic, RosTypes.Float64, new(1, Latched: true));
        Publish(publisher, 1);
        Publish(publisher, 2);
        List<double> received = [];

        using IDisposable subscription =
            Listener.Subscribe(
                Topic, RosTypes.Float64, new(5, Latched: true), message => received.Add(new CdrReader(message).ReadDouble()));

        SpinUntil(() => received.Count > 0);
        Assert.Equal([2], received);
    }

    [SkippableTheory]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void PublishersAreListedWithTypeAndQos(bool reliable, bool latched)
    {
        Assert.Empty(Listener.Publishers(Topic));

        Talker.Advertise(Topic, RosTypes.Float32, new(1, reliable, latched));

        SpinUntil(() => Listener.Publishers(Topic).Count > 0);
        Assert.Equal(new Endpoint(RosTypes.Float32, reliable, latched), Assert.Single(Listener.Publishers(Topic)));
    }

    [SkippableFact]
    public void ASubscriptionEndsWhenItIsDisposed()
    {
        IPublisher publisher = Talker.Advertise(Topic, RosTypes.Float64, new(1));
        IDisposable subscription = Listener.Subscribe(Topic, RosTypes.Float64, new(1), _ => Assert.Fail("The handler ran."));
        SpinUntil(() => publisher.Subscribers == 1);

        subscription.Dispose();
        Publish(publisher, 1);

        SpinUntil(() => publisher.Subscribers == 0);
    }

    [SkippableFact]
    public void AMatchedSubscriptionFindsTheTypeAndFollowsABestEffortPublisher()
    {
        double received = 0;
        MatchedSubscription subscription =
            new(Listener, Topic, ExposureMessage.Types, new(1), (type, message) => received = ExposureMessage.Read(type, message).Exposure);
        IPublisher publisher = Talker.Advertise(Topic, RosTypes.Float64, new(1, Reliable: false));

        SpinUntil(() =>
        {
            subscription.Refresh();
            Publish(publisher, 12.5);
            return received > 0;
        });

        Assert.Equal((RosTypes.Float64, 12.5), (subscription.Type, received));
    }

    /// <summary>Joins a graph that stays on this computer. May skip the test.</summary>
    private protected abstract IGraph Connect(NodeName name);

    private void Publish(IPublisher publisher, double value)
    {
        cdr.Restart().WriteDouble(value);
        publisher.Publish(cdr.Message);
    }

    private void SpinUntil(Func<bool> condition) => Patience.Until(condition, () =>
    {
        Talker.Spin(TimeSpan.Zero);
        Listener.Spin(TimeSpan.FromMilliseconds(5));
    });
}
