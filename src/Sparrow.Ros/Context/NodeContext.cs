using Microsoft.Extensions.Logging;
using Sparrow.Ros.Graph;

namespace Sparrow.Ros.Context;

/// <summary>What all parts of a node have in common: its graph, names, log, clock and settings.</summary>
internal sealed class NodeContext
{
    private volatile NodeSettings settings;

    public NodeContext(IGraph graph, RosArguments arguments, Action<string> print)
    {
        Graph = graph;
        Arguments = arguments;
        Log = new NodeLog(graph, arguments, print);
        Clock = new(graph, arguments.Resolve("/clock"));
        settings = new(arguments.ReadParameters(Log.ImplausibleInput));
    }

    public IGraph Graph { get; }

    public RosArguments Arguments { get; }

    public ILogger Log { get; }

    public NodeClock Clock { get; }

    public NodeSettings Settings
    {
        get => settings;
        set => settings = value;
    }

    public TopicWriter Advertise(string name, string type, Qos qos) => new(Graph, Arguments.Resolve(name), type, qos);

    public void Serve(string name, string type, ServiceHandler handler) => Graph.Serve(Arguments.Resolve(name), type, handler);
}
